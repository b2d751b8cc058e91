#include "parallel/operators/mentions.h"

#include "parallel/join/join.h"

namespace stoa {

RunPtr rows_with_any(const Relation& relation, const Relation& terms, const Store& store) {
  Collector rows(relation.arity(), store.tuning);
  for (uint32_t column = 0; column < relation.arity() && !terms.empty(); ++column) {
    Conjunction search = Conjunction::scan(relation);
    search.goals.emplace_back(terms, std::vector{Term::variable(column)});
    Join(std::move(search), *store.dictionary, store.tuning).run(rows);
  }
  return rows.finish();
}

}  // namespace stoa
