#pragma once

#include <map>

#include "parallel/join/join.h"
#include "storage/store.h"

namespace stoa {

enum class FactKinds { all, told, inferred };

// Gives the triples of the default graph under all their names, on any thread: a column each for subject,
// predicate and object. A row whose object is kNoTerm is none.
void for_each_triple(Store& store, FactKinds kinds, RowSink sink);

// Only those that these stored facts stand for.
void for_each_triple_of(const std::map<Predicate, Relation>& facts, Store& store, RowSink sink);

// The same for rows of the named graphs' table, with the graph as a fourth column.
void for_each_quad_of(const Relation& quads, Store& store, RowSink sink);

}  // namespace stoa
