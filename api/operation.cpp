#include "api/operation.h"

#include <fmt/core.h>

#include <filesystem>

#include "loaders/rls/rule_file.h"
#include "loaders/rls/spelling.h"

namespace stoa {
namespace {

constexpr size_t kExamples = 3;

// The constraint's body with the values of one violation.
std::string violation(const Rule& rule, std::span<const TermId> row, const Dictionary& dictionary) {
  std::string text;
  for (const std::vector<Atom>* atoms : {&rule.body, &rule.negated}) {
    for (Atom atom : *atoms) {
      for (size_t c = 0; c < row.size(); ++c)
        std::ranges::replace(atom.terms, rule.head[0].terms[c], Term::constant(row[c]));
      text.append(text.empty() ? "" : ", ")
          .append(atoms == &rule.negated ? "~" : "")
          .append(spell(atom, dictionary, "_"));
    }
  }
  return text;
}

template <class Describe>
void add_contradiction(std::vector<Contradiction>& all, std::string cause, const Relation& rows,
                       Describe describe_row) {
  Contradiction found{std::move(cause)};
  std::set<std::string> examples;  // the least, so that they do not depend on ids
  rows.for_each_row([&](std::span<const TermId> row) {
    constexpr uint64_t kMostConsidered = 10000;
    const std::optional<std::string> example = describe_row(row, found.count < kMostConsidered);
    if (!example) return;
    ++found.count;
    if (!example->empty()) examples.insert(*example);
    if (examples.size() > kExamples) examples.erase(std::prev(examples.end()));
  });
  found.examples.assign(examples.begin(), examples.end());
  if (found.count != 0) all.push_back(std::move(found));
}

}  // namespace

void run_operation(const Settings& settings, absl::FunctionRef<void(Monitor&)> work) {
  try {
    Monitor monitor(settings.on_warning, settings.on_progress);
    with_threads(settings.threads, [&] { work(monitor); });
  } catch (const Fault& fault) {
    throw Error(static_cast<Error::Kind>(fault.kind()), fault.what());
  } catch (const std::bad_alloc&) {
    throw Error(Error::Kind::limit, "out of memory");
  } catch (const std::filesystem::filesystem_error& error) {
    throw Error(Error::Kind::input, fmt::format("{}: {}", error.path1().string(), error.code().message()));
  }
}

void write_output(const Output& output, absl::FunctionRef<void(TextOutput&)> write) {
  const auto text =
      output.write ? std::make_unique<TextOutput>(output.write) : std::make_unique<TextOutput>(output.path);
  write(*text);
  text->close();
}

void write_text(std::string_view text, const Output& output) {
  run_operation({.threads = 1},
                [&](Monitor&) { write_output(output, [&](TextOutput& out) { out.write(text); }); });
}

EngineOptions engine_options(ChaseVariant chase, std::optional<uint64_t> max_facts) {
  return {chase == ChaseVariant::skolem ? ChaseKind::skolem : ChaseKind::restricted,
          max_facts.value_or(EngineOptions().most_facts)};
}

std::vector<PhaseTime> phase_times(Monitor& monitor) {
  std::vector<PhaseTime> times;
  for (const Monitor::Phase& phase : monitor.finish())
    times.push_back({phase.name, phase.seconds, phase.cpu_seconds});
  return times;
}

std::vector<RuleTime> rule_times(const Program& program, const Dictionary& dictionary) {
  constexpr size_t kSlowest = 100;
  std::vector<const ActiveRule*> rules;
  for (const ActiveRule& active : program.rules()) {
    if (active.seconds > 0) rules.push_back(&active);
  }
  std::ranges::sort(rules, std::greater(), &ActiveRule::seconds);
  rules.resize(std::min(rules.size(), kSlowest));
  std::vector<RuleTime> times;
  for (const ActiveRule* active : rules) {
    const Rule& rule = active->rule;
    std::string name = spell(rule.origin);
    if (rule.origin.place.file.empty())
      name += fmt::format(": {} :- {}", spell(rule.head[0], dictionary), spell(rule.body[0], dictionary));
    times.push_back({name, active->seconds});
  }
  return times;
}

FactCounts count_facts(const Store& store) {
  FactCounts counts;
  for (const auto& [predicate, table] : store.tables) {
    counts.loaded += table.told.size();
    if (table.all.empty() || is_symbol(store.dictionary->key(predicate.name))) continue;
    counts.derived += table.all.size() - std::min(table.all.size(), table.told.size());
  }
  return counts;
}

std::vector<Contradiction> find_contradictions(const Store& store, const Program& program) {
  const Dictionary& dictionary = *store.dictionary;
  std::vector<Contradiction> all;
  for (const ActiveRule& active : program.rules()) {
    const Relation violations = store.facts(active.head());
    if (violations.empty() || !dictionary.key(active.head().name).starts_with(kFalseSymbol)) continue;
    add_contradiction(all, spell(active.rule.origin), violations,
                      [&](std::span<const TermId> row, bool wanted) {
                        return std::optional(wanted ? violation(active.rule, row, dictionary) : "");
                      });
  }
  std::string cause = "literals with different values are derived to be equal, by";
  for (const ActiveRule* writer : program.writers(program.equal()))
    cause += "\n    " + spell(writer->rule.origin);
  const Relation equal = store.facts(program.equal());
  add_contradiction(all, cause, equal, [&](std::span<const TermId> row, bool) -> std::optional<std::string> {
    if (row[0] == row[1] || (row[0] > row[1] && equal.contains(std::array{row[1], row[0]})))
      return std::nullopt;
    const auto [first, second] = std::minmax({spell(row[0], dictionary), spell(row[1], dictionary)});
    return fmt::format("{} = {}", first, second);
  });
  return all;
}

std::string describe(const std::vector<Contradiction>& contradictions) {
  std::string text;
  for (const auto& [cause, count, examples] : contradictions) {
    text += fmt::format("{}contradiction: {}", text.empty() ? "" : "\n", cause);
    for (const std::string& example : examples) text += "\n  because of " + example;
    if (count > std::max<size_t>(examples.size(), 1))
      text += fmt::format("\n  and in {} more way(s)", count - examples.size());
  }
  return text;
}

uint64_t total_bytes(const std::vector<std::string>& paths) {
  uint64_t total = 0;
  for (const std::string& path : paths) {
    std::error_code error;
    total += std::filesystem::file_size(path, error);
    if (error) return 0;
  }
  return total;
}

}  // namespace stoa
