#pragma once

#include <array>
#include <string_view>
#include <utility>

#include "core/rules/rule.h"
#include "storage/dictionary/dictionary.h"
#include "storage/relation/relation.h"

namespace stoa {

// One predicate's facts.
struct Table {
  explicit Table(uint32_t arity) : all(arity), told(arity) {}

  bool empty() const { return all.empty() && told.empty(); }

  Relation all;   // loaded and derived; of names that are equal, only the representative occurs
  Relation told;  // loaded, as they were written
};

using TableEntry = std::pair<const Predicate, Table>;

// Starts the names of the tables that say which source has stated what.
inline constexpr std::string_view kSourceSymbol = "#source ";
// The told rows of the tables whose names start so are no loaded facts: a search has found them.
inline constexpr std::string_view kCasesSymbol = "#cases ";

// Whether the told rows of a table with this name are no facts at all, and not all their columns terms.
inline bool is_about_sources(std::string_view key) {
  return key.starts_with(kSourceSymbol) || key.starts_with("#view ");  // format 1 has a table for each view
}

// Whether a predicate's facts are triples of the default graph. Those with a bare name are a rule file's own.
bool is_graph_predicate(Predicate predicate, const Dictionary& dictionary);

// Sums over tables. Each page of the directory is stored with its own, so a total reads no page.
struct TableCounts {
  uint64_t facts = 0;    // the rows of `all`
  uint64_t loaded = 0;   // the rows of `told`, but for those about sources
  uint64_t derived = 0;  // the rows that `all` has more than `told`, but for the reasoner's own predicates

  // These count tables whose `all` has rows.
  uint64_t classes = 0;        // that an IRI names
  uint64_t properties = 0;     // likewise
  uint64_t vocabulary = 0;     // those of the two whose IRI is under http://www.w3.org/
  uint64_t unindexed = 0;      // of the default graph, that a subject index leaves out
  uint64_t outside_graph = 0;  // that are not of the default graph

  TableCounts& operator+=(const TableCounts& other);
  TableCounts& operator-=(const TableCounts& other);
  bool operator==(const TableCounts&) const = default;
};

using TableCount = uint64_t TableCounts::*;

// In the order in which they are stored.
inline constexpr std::array<TableCount, 8> kTableCounts{
    &TableCounts::facts,      &TableCounts::loaded,     &TableCounts::derived,   &TableCounts::classes,
    &TableCounts::properties, &TableCounts::vocabulary, &TableCounts::unindexed, &TableCounts::outside_graph};

TableCounts counts_of(Predicate predicate, const Table& table, const Dictionary& dictionary);

// Part of the storage format.
inline constexpr size_t kMostIndexedRows = 1024;

// Whether a subject index holds these facts: those of a small class, or of a small property that is an IRI
// other than rdf:type.
bool is_indexed(Predicate predicate, const Relation& facts, const Dictionary& dictionary);

}  // namespace stoa
