#include "api/nrql/evaluation.h"

#include <fmt/core.h>

#include "api/nrql/changes.h"
#include "core/vocabulary.h"
#include "query/graph_view.h"

namespace stoa::nrql {

std::string Evaluation::add_table(const Relation& rows) {
  std::string key = symbol_key(fmt::format("nrql {}", tables_++));
  set_table({view.dictionary->intern(key), rows.arity()}, rows, view);
  return key;
}

Pattern Evaluation::lookup(const Relation& rows, std::span<const QueryTerm> terms) {
  const std::string key = add_table(rows);
  return terms.size() == 1 ? triple_pattern(terms[0], rdf::kType, {key})
                           : triple_pattern(terms[0], key, terms[1]);
}

std::vector<std::string> some_names(const Relation& individuals, size_t most, const Evaluation& evaluation) {
  const GraphView graph(evaluation.view, evaluation.told_only);
  const RunPtr rows = individuals.to_run(evaluation.view.tuning);
  std::vector<std::string> keys;
  for (Row row = 0; row < rows->size() && keys.size() < most; ++row) {
    TermId individual = kNoTerm;
    rows->copy_row(row, &individual);
    for (const TermId name : graph.names_of(individual))
      keys.emplace_back(evaluation.view.dictionary->key(name));
  }
  keys.resize(std::min(keys.size(), most));
  return keys;
}

}  // namespace stoa::nrql
