#pragma once

#include "link/matching.h"

namespace stoa::link {

inline constexpr size_t kNeighbours = 12;

// For each of some sources, up to kNeighbours links to its nearest targets, the best first.
using Neighbours = std::vector<std::vector<Link>>;

// Those links that keep_one_to_one() keeps.
std::vector<Link> assignment_of(const Neighbours& neighbours);

// Sets the task's threshold, and whether its links are one to one.
void choose_threshold(const Neighbours& neighbours, Task& task);

}  // namespace stoa::link
