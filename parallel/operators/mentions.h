#pragma once

#include "storage/store.h"

namespace stoa {

// Whether more searches will follow, so that an index is worth building.
enum class Searches : uint8_t { once, recurring };

// The rows that have one of the terms in any column.
RunPtr rows_with_any(const Relation& relation, const Relation& terms, const Store& store,
                     Searches searches = Searches::once);

// The rows that start with a row of `prefixes`.
RunPtr rows_starting_with(const Relation& relation, const Relation& prefixes, const Store& store);

}  // namespace stoa
