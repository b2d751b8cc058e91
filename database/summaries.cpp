#include "database/summaries.h"

#include <algorithm>
#include <set>

#include "core/vocabulary.h"
#include "loaders/rls/spelling.h"
#include "parallel/operators/mentions.h"
#include "query/view/graph_view.h"

namespace stoa {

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
    if (rule.origin.place.file.empty()) {
      name += ": " + spell(rule.head[0], dictionary);
      if (!rule.body.empty()) name += " :- " + spell(rule.body[0], dictionary);
    }
    times.push_back({name, active->seconds});
  }
  return times;
}

FactCounts count_facts(const Store& store) {
  const TableCounts stored = store.counts();
  FactCounts counts{stored.loaded, stored.derived};
  const GraphView graph(store, false);
  // The stored counts take in facts that only witnesses have.
  std::set<Predicate> with_witnesses{{graph.constant(owl::kSameAs), 2}};
  if (!graph.nameless().empty()) {
    const std::vector<Predicate> tables =
        tables_that_may_have(graph.nameless(), store.tables, *store.dictionary, store.tuning);
    with_witnesses.insert(tables.begin(), tables.end());
  }
  for (const Predicate predicate : with_witnesses) {
    const Table* table = store.tables.lookup(predicate);
    if (table == nullptr || table->all.empty() || is_symbol(store.dictionary->key(predicate.name))) continue;
    const Relation facts = graph.facts(predicate);
    const size_t shown = facts.size() - rows_with_any(facts, graph.nameless(), store)->size();
    counts.derived -= counts_of(predicate, *table, *store.dictionary).derived;
    counts.derived += shown - std::min(shown, table->told.size());
  }
  return counts;
}

}  // namespace stoa
