#include "parallel/operators/mentions.h"

#include "parallel/join/join.h"

namespace stoa {

RunPtr rows_with_any(const Relation& relation, const Relation& terms, const Store& store, Searches searches) {
  Collector rows(relation.arity(), store.tuning);
  for (uint32_t column = 0; column < relation.arity() && !terms.empty(); ++column) {
    Conjunction search = Conjunction::scan(relation);
    search.goals.emplace_back(terms, std::vector{Term::variable(column)});
    search.recurring = searches == Searches::recurring;
    Join(std::move(search), *store.dictionary, store.tuning).run(rows);
  }
  return rows.finish();
}

RunPtr rows_starting_with(const Relation& relation, const Relation& prefixes, const Store& store) {
  Conjunction search = Conjunction::scan(relation);
  search.goals.emplace_back(prefixes,
                            std::vector(search.output.begin(), search.output.begin() + prefixes.arity()));
  return Join(std::move(search), *store.dictionary, store.tuning).collect();
}

}  // namespace stoa
