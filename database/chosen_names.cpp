#include "database/chosen_names.h"

#include "core/hash_tables.h"
#include "parallel/join/equality.h"
#include "query/algebra/basic_patterns.h"
#include "storage/relation/collector.h"

namespace stoa {

RunPtr choose_names(const Store& store) {
  const Dictionary& dictionary = *store.dictionary;
  const auto rank_of = [&](TermId name) {
    const std::string_view key = dictionary.key(name);
    return std::tuple(is_symbol(key), is_blank(key), is_literal(key), is_iri(key) ? iri_of(key) : key);
  };
  HashMap<TermId, TermId> best;
  Equality(store).aliases().for_each_row([&](std::span<const TermId> row) {
    TermId& name = best.try_emplace(row[0], row[0]).first->second;
    if (rank_of(row[1]) < rank_of(name)) name = row[1];
  });
  Collector chosen(2, store.tuning);
  for (const auto& [representative, name] : best) chosen.lane().add_pair(representative, name);
  return chosen.finish();
}

void use_chosen_names(Query& query, const Relation& chosen, const Store& store) {
  const Equality equality(store);
  const auto rename = [&](std::string& key) {
    if (!is_iri(key) && !is_blank(key)) return;
    const TermId representative = equality.canonical(store.dictionary->find(key));
    chosen.for_each_match({0, 1}, {&representative, 1}, store.tuning,
                          [&](std::span<const TermId> row) { key = store.dictionary->key(row[1]); });
  };
  for_each_pattern(query.pattern, [&](Pattern& pattern) {
    for (std::vector<std::string>& row : pattern.rows) std::ranges::for_each(row, rename);
    for_each_expression(pattern, [&](QueryExpression& expression) { rename(expression.term.key); });
  });
  for_each_default_graph_pattern(query.pattern, [&](Pattern& basic) {
    for (PathPattern& path : basic.paths) {
      rename(path.subject.key);
      rename(path.object.key);
    }
  });
  for (QueryTerm& term : query.described) rename(term.key);
}

}  // namespace stoa
