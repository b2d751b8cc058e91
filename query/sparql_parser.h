#pragma once

#include <string_view>

#include "query/algebra.h"

namespace stoa {

// Follows the grammar of SPARQL 1.1, one function a production. What is valid but not supported is refused by
// name.
Query parse_sparql(std::string_view text, const Place& start, const std::string& base);

// One triple in SPARQL's syntax, after any PREFIX declarations. Its blank nodes are labelled as results label
// them.
std::array<std::string, 3> parse_triple(std::string_view text, const Place& start, const std::string& base);

}  // namespace stoa
