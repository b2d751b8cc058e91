#pragma once

#include <vector>

#include "parallel/join/conjunction.h"

namespace stoa {

// On a cycle of four variables or more, every order of the goals lists all paths through a hub, which are the
// square of its degree. But hubs are few, and where a variable is one hub, the cycle is a path.
//
// This returns conjunctions that together have the matches of the whole: one for each variable and each of
// its hubs, and one without hubs. It returns none unless they should take less than `work`, in rows handled.
// Requires a conjunction that is not counted.
std::vector<Conjunction> split_on_hubs(const Conjunction& whole, double work, const Tuning& tuning);

// Replaces the goals at each loose end of such a path by the terms that they allow for the next variable,
// until it meets the output. No step then has more rows than a goal. Requires a conjunction from above.
Conjunction without_loose_ends(Conjunction path, Dictionary& dictionary, const Tuning& tuning);

}  // namespace stoa
