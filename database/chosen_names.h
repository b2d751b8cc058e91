#pragma once

#include "query/algebra/algebra.h"
#include "storage/store.h"

namespace stoa {

// For each class of equal names, a row of its representative and the name that is to stand for it: the least
// IRI, or else the least other term that may be shown.
RunPtr choose_names(const Store& store);

// Puts the chosen names in the place of the query's other names for the same, so that they match its answers.
void use_chosen_names(Query& query, const Relation& chosen, const Store& store);

}  // namespace stoa
