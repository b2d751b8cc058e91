#pragma once

#include <optional>

#include "parallel/join/conjunction.h"

namespace stoa {

// Where only comparisons tie two parts of a conjunction together, as in `STR(?x) = STR(?y)` or
// `?t >= ?from, ?t < ?to`, a join would test every pair of their rows. This sorts one part by its values and
// returns a goal with the pairs that may pass, or fail with a type error. The conditions must still be
// tested.
//
// None if there are no such parts, or if most pairs are left.
std::optional<Goal> pairs_by_value(const Conjunction& conjunction, Dictionary& dictionary,
                                   const Tuning& tuning);

}  // namespace stoa
