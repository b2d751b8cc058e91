#include "storage/directory/table.h"

#include <algorithm>

#include "core/iri.h"
#include "core/vocabulary.h"

namespace stoa {

bool is_graph_predicate(Predicate predicate, const Dictionary& dictionary) {
  if (predicate.arity != 1 && predicate.arity != 2) return false;
  const std::string_view key = dictionary.key(predicate.name);
  return is_iri(key) ? is_absolute_iri(iri_of(key)) : !is_symbol(key);
}

bool is_indexed(Predicate predicate, const Relation& facts, const Dictionary& dictionary) {
  if (facts.empty() || facts.size() > kMostIndexedRows || !is_graph_predicate(predicate, dictionary))
    return false;
  const std::string_view key = dictionary.key(predicate.name);
  return predicate.arity == 1 || (is_iri(key) && key != rdf::kType);
}

TableCounts& TableCounts::operator+=(const TableCounts& other) {
  for (const TableCount count : kTableCounts) this->*count += other.*count;
  return *this;
}

TableCounts& TableCounts::operator-=(const TableCounts& other) {
  for (const TableCount count : kTableCounts) this->*count -= other.*count;
  return *this;
}

TableCounts counts_of(Predicate predicate, const Table& table, const Dictionary& dictionary) {
  TableCounts counts;
  if (table.empty()) return counts;
  const std::string_view key = dictionary.key(predicate.name);
  counts.facts = table.all.size();
  if (!is_about_sources(key) && !key.starts_with(kCasesSymbol)) counts.loaded = table.told.size();
  if (!is_symbol(key)) counts.derived = table.all.size() - std::min(table.all.size(), table.told.size());
  if (table.all.empty()) return counts;
  if (!is_graph_predicate(predicate, dictionary)) {
    counts.outside_graph = 1;
    return counts;
  }

  if (!is_indexed(predicate, table.all, dictionary)) counts.unindexed = 1;
  if (!is_iri(key)) return counts;
  (predicate.arity == 1 ? counts.classes : counts.properties) = 1;
  if (iri_of(key).starts_with("http://www.w3.org/")) counts.vocabulary = 1;
  return counts;
}

}  // namespace stoa
