#include "tests/support/programs.h"

#include <cstdlib>

#include "loaders/rls/exports.h"
#include "loaders/rls/spelling.h"

namespace stoa::testing {
namespace {

std::vector<Rule> parts_of(const RuleFile& file) {
  std::vector<Rule> parts;
  for (const UserRule& rule : file.rules) parts.insert(parts.end(), rule.rules.begin(), rule.rules.end());
  return parts;
}

}  // namespace

std::string text_of(const std::set<NaiveAtom>& facts, const std::vector<NaiveRule>& rules) {
  std::string text;
  for (const NaiveAtom& fact : facts) text += text_of(fact) + " .\n";
  for (const NaiveRule& rule : rules) text += text_of(rule);
  return text;
}

Model model_of(Store& store) {
  Model model;
  std::mutex mutex;
  for (const auto& entry : store.tables) {
    const std::string name = spell(entry.first.name, *store.dictionary);
    if (name[0] != 'p') continue;
    for_each_named_fact(entry.first, store, [&](Columns columns, size_t count) {
      const std::lock_guard lock(mutex);
      for (size_t row = 0; row < count; ++row) {
        Tuple terms;
        for (const TermId* column : columns) terms.push_back(spell(column[row], *store.dictionary));
        if (!model[name].insert(terms).second) model["stored twice"].insert({name});
      }
      return true;
    });
  }
  return model;
}

LoadedProgram::LoadedProgram(const std::string& text, const Tuning& tuning) : store{tuning} {
  FactCollector collector(store.tuning);
  rules = parts_of(parse_rules(text, {"test.rls", 1}, {}, *store.dictionary, {&collector}));
  facts = collector.finish();
}

std::vector<Rule> LoadedProgram::parse(const std::string& text) {
  return parts_of(parse_rules(text, {"more.rls", 1}, {}, *store.dictionary));
}

void LoadedProgram::run(EngineOptions options, std::vector<RuleSource*> sources) {
  engine = std::make_unique<Engine>(store, rules, std::move(sources), options, monitor);
  engine->apply({facts});
}

unsigned seeds(unsigned usual) {
  const char* factor = std::getenv("STOA_TEST_SEEDS");
  return factor == nullptr ? usual : usual * static_cast<unsigned>(std::stoul(factor));
}

}  // namespace stoa::testing
