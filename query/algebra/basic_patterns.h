#pragma once

#include <absl/functional/function_ref.h>

#include "query/algebra/algebra.h"

namespace stoa {

// Visits the basic patterns that match the default graph, also under EXISTS. `visit` may change their
// triples.
void for_each_default_graph_pattern(Pattern& pattern, absl::FunctionRef<void(Pattern&)> visit);

// The same for those of all graphs.
void for_each_basic_pattern(Pattern& pattern, absl::FunctionRef<void(Pattern&)> visit);

// Visits each pattern after those within it, also under EXISTS.
void for_each_pattern(Pattern& pattern, absl::FunctionRef<void(Pattern&)> visit);

// Visits the expressions of the pattern itself, and their arguments at any depth.
void for_each_expression(Pattern& pattern, absl::FunctionRef<void(QueryExpression&)> visit);

}  // namespace stoa
