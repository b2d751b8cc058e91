#pragma once

#include "parallel/join/conjunction.h"
#include "storage/store.h"

namespace stoa {

// Whether the rule is `p(?x, ?z) :- p(?x, ?y), p(?y, ?z)`, with any ground atoms besides.
bool is_transitivity(const Rule& rule);

// The rows that the relation's transitive closure has and the relation lacks. The work is about the size of
// the closure for each edge that no other path makes redundant, where the general join is cubic.
RunPtr missing_from_closure(const Relation& relation, const Tuning& tuning);

// Takes the ways in which a transitivity rule can match something new. If joining them would cost more than
// closing the relation directly, puts one conjunction in their place that gives the whole closure.
void close_if_cheaper(std::vector<Conjunction>& variants, const Relation& relation, Store& store);

}  // namespace stoa
