#include "parallel/operators/congruence.h"

#include <numeric>

#include "core/assert.h"
#include "core/interruption.h"
#include "storage/relation/collector.h"

namespace stoa {
namespace {

bool holds(const Atom& ground, const Store& store) {
  const Equality equality(store);
  std::vector<TermId> row;
  for (const Term term : ground.terms) row.push_back(equality.canonical(term.value));
  return store.facts(ground.predicate).contains(row);
}

// The number of a dependency, and the terms of a key.
using Signature = absl::InlinedVector<TermId, 4>;

struct Entry {
  Signature signature;
  TermId value;
};

std::vector<Entry> entries_of(std::span<const FunctionalDependency> dependencies, const Store& store) {
  std::vector<Entry> entries;
  for (uint32_t number = 0; number < dependencies.size(); ++number) {
    const FunctionalDependency& dependency = dependencies[number];
    store.facts(dependency.predicate).for_each_row([&](std::span<const TermId> row) {
      Entry& entry = entries.emplace_back(Entry{{number}, row[dependency.value_column]});
      for (uint32_t column = 0; column < row.size(); ++column) {
        if (column != dependency.value_column) entry.signature.push_back(row[column]);
      }
    });
  }
  return entries;
}

}  // namespace

std::optional<FunctionalDependency> dependency_of(const Rule& rule, const Store& store) {
  STOA_ASSERT(rule.head[0].terms.size() == 2);
  if (!rule.conditions.empty() || !rule.negated.empty() || !rule.existential.empty()) return std::nullopt;
  std::vector<const Atom*> open;
  for (const Atom& atom : rule.body) {
    const size_t variables = variables_of(atom.terms).size();
    if (variables == 0 ? !holds(atom, store) : variables != atom.terms.size()) return std::nullopt;
    if (variables != 0) open.push_back(&atom);
  }
  if (open.size() != 2 || open[0]->predicate != open[1]->predicate) return std::nullopt;

  const auto [first, second] = std::ranges::mismatch(open[0]->terms, open[1]->terms);
  if (first == open[0]->terms.end() || !std::equal(first + 1, open[0]->terms.end(), second + 1) ||
      !std::ranges::is_permutation(rule.head[0].terms, std::array{*first, *second}))
    return std::nullopt;
  return FunctionalDependency{open[0]->predicate, static_cast<uint32_t>(first - open[0]->terms.begin())};
}

RunPtr close_under(std::span<const FunctionalDependency> dependencies, const Store& store, Classes& classes) {
  std::vector<Entry> entries = entries_of(dependencies, store);
  HashMap<TermId, absl::InlinedVector<size_t, 2>> uses;  // the entries whose key has a name of each class
  for (size_t i = 0; i < entries.size(); ++i) {
    for (const TermId term : std::span(entries[i].signature).subspan(1))
      uses[classes.root(term)].push_back(i);
  }
  std::vector<size_t> due(entries.size());
  std::iota(due.begin(), due.end(), 0);
  HashMap<Signature, TermId> values;
  Collector equalities(2, store.tuning);
  while (!due.empty()) {
    if (due.size() % store.tuning.batch_rows == 0) stop_if_interrupted();
    Entry& entry = entries[due.back()];
    due.pop_back();
    for (TermId& term : std::span(entry.signature).subspan(1)) term = classes.root(term);
    const TermId other = values.try_emplace(entry.signature, entry.value).first->second;
    const TermId replaced = classes.join(other, entry.value);
    if (replaced == kNoTerm) continue;
    equalities.lane().add_pair(other, entry.value);
    const auto moved = uses.extract(replaced);
    if (moved.empty()) continue;
    auto& kept = uses[classes.root(replaced)];
    kept.insert(kept.end(), moved.mapped().begin(), moved.mapped().end());
    due.insert(due.end(), moved.mapped().begin(), moved.mapped().end());
  }
  return equalities.finish();
}

}  // namespace stoa
