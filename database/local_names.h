#pragma once

#include "stoa/browsing.h"
#include "storage/store.h"

namespace stoa {

// The text index has the local names of declared entities alone. This finds the others too.
std::vector<std::string> find_iris_named(std::string_view search, Sought sought, uint64_t most, Store& store);

}  // namespace stoa
