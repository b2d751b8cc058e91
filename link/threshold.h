#pragma once

#include "link/matching.h"

namespace stoa::link {

inline constexpr size_t kNeighbours = 12;

// For each of some sources, up to kNeighbours links to its nearest targets, the best first.
using Neighbours = std::vector<std::vector<Link>>;

// Those links that keep_one_to_one() keeps.
std::vector<Link> assignment_of(const Neighbours& neighbours);

// Sets the task's threshold and limits. Returns why they are doubtful, or nothing. The examples are right
// links of sources that have neighbours here.
std::string choose_threshold(const Neighbours& neighbours, size_t targets,
                             std::span<const std::pair<Item, Item>> examples, Task& task);

}  // namespace stoa::link
