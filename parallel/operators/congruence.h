#pragma once

#include <optional>
#include <span>

#include "parallel/operators/classes.h"

// Where each equality makes two keys equal, and so their values, rounds would find one equality at a time.
// Congruence closure finds them all in one pass.
namespace stoa {

// The rule `?y = ?z :- f(?k, ?y), f(?k, ?z)`, with a key of any columns.
struct FunctionalDependency {
  Predicate predicate;
  uint32_t value_column = 0;
};

// Requires a rule that derives equalities. None too while one of its ground atoms is false.
std::optional<FunctionalDependency> dependency_of(const Rule& rule, const Store& store);

// Joins classes until the facts satisfy the dependencies, but for clashes of literals. Returns an equality
// for each join, as its rule would derive it.
RunPtr close_under(std::span<const FunctionalDependency> dependencies, const Store& store, Classes& classes);

}  // namespace stoa
