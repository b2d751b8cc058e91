#pragma once

#include "storage/store.h"

namespace stoa {

// The rows that have one of the terms in any column.
RunPtr rows_with_any(const Relation& relation, const Relation& terms, const Store& store);

}  // namespace stoa
