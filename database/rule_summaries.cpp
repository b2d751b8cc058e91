#include "database/rule_summaries.h"

#include <fmt/core.h>

#include "database/prefixes.h"
#include "database/stored_program.h"
#include "loaders/rls/spelling.h"
#include "parallel/join/join.h"
#include "parallel/operators/rule_body.h"
#include "query/wording.h"

namespace stoa {
namespace {

class RuleMeter {
 public:
  explicit RuleMeter(Store& store) : store_(store), equality_(store) {}

  // `parts` are what the executor runs for one rule.
  void measure(std::span<const Rule> parts, RuleSummary& summary) const {
    const Timer timer(summary.seconds);
    // The others serve an aggregate or a negation.
    const auto has_own_body = [&](const Rule& part) {
      return !part.aggregate && !key_of(part.head[0]).starts_with("#matches ") &&
             (part.body.empty() || !key_of(part.body[0]).starts_with("##"));
    };
    const auto main = std::ranges::find_if(parts, has_own_body);
    if (main != parts.end()) summary.matches = count_matches(*main);

    std::map<Predicate, std::vector<RunPtr>> given;
    for (const Rule& part : parts) {
      for (const Atom& head : part.head) {
        if (!is_symbol(key_of(head))) given[head.predicate].push_back(facts_of(part, head));
      }
    }
    for (const auto& [predicate, runs] : given) {
      const Relation told = store_.told(predicate);
      const Relation loaded =
          equality_.trivial() ? told : Relation(equality_.canonical(told.to_run(store_.tuning)));
      summary.new_facts +=
          subtract_known(*unite_runs(predicate.arity, runs, store_.tuning), loaded, store_.tuning)->size();
    }
  }

 private:
  std::string_view key_of(const Atom& atom) const { return store_.dictionary->key(atom.predicate.name); }

  Conjunction body(const Rule& rule, const std::vector<Term>& output) const {
    return body_of(
        rule, output, [&](Predicate p) { return store_.facts(p); }, equality_);
  }

  uint64_t count_matches(const Rule& rule) const {
    Conjunction all = body(rule, {});
    all.counted = true;
    std::atomic<uint64_t> matches = 0;
    Join(std::move(all), *store_.dictionary, store_.tuning).run([&](Columns /*columns*/, size_t count) {
      matches += count;
      return true;
    });
    return matches;
  }

  // For an existential rule, the facts that satisfy its head.
  RunPtr facts_of(Rule rule, const Atom& head) const {
    if (!rule.existential.empty()) rule.body.insert(rule.body.end(), rule.head.begin(), rule.head.end());
    Collector facts(head.predicate.arity, store_.tuning, Overflow::spill);
    Join(body(rule, head.terms), *store_.dictionary, store_.tuning).run(facts);
    return facts.finish();
  }

  Store& store_;
  Equality equality_;
};

std::vector<RuleSummary> summarise_ontology_rules(const Catalog& catalog, Store& store) {
  const StoredProgram program(catalog, store);
  const Wording wording(store, program.get(), stored_prefixes(store));
  const RuleMeter meter(store);
  std::vector<RuleSummary> summaries;
  for (const ActiveRule& active : program.get().rules()) {
    const auto has_no_facts = [&](const Atom& atom) { return store.facts(atom.predicate).empty(); };
    if (!active.rule.origin.place.file.empty() || std::ranges::any_of(active.rule.body, has_no_facts))
      continue;
    RuleSummary summary;
    meter.measure({&active.rule, 1}, summary);
    if (summary.matches == 0) continue;
    summary.text = fmt::format("{}, for {}", wording.reason(active.rule), wording.name(active.head().name));
    summaries.push_back(std::move(summary));
  }
  std::ranges::sort(summaries, [](const RuleSummary& a, const RuleSummary& b) {
    return std::tie(b.matches, a.text) < std::tie(a.matches, b.text);
  });
  return summaries;
}

}  // namespace

std::vector<RuleSummary> summarise_rules(Database::Rules which, Store& store) {
  const Catalog catalog = read_catalog(store);
  const RuleMeter meter(store);
  std::vector<RuleSummary> summaries;
  for (const UserRule& rule : parse_stored_rules(catalog, *store.dictionary)) {
    const Place& place = rule.origin.place;
    RuleOrigin without_place;
    without_place.text = rule.origin.text;
    meter.measure(rule.rules,
                  summaries.emplace_back(RuleSummary{place.file, place.line, spell(without_place)}));
  }
  std::ranges::stable_sort(summaries, {}, [](const RuleSummary& s) { return std::tie(s.file, s.line); });
  if (which == Database::Rules::with_ontology)
    std::ranges::move(summarise_ontology_rules(catalog, store), std::back_inserter(summaries));
  return summaries;
}

}  // namespace stoa
