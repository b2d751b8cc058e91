#pragma once

#include "link/disjointness.h"
#include "link/scorer.h"

namespace stoa::link {

struct Link {
  Item source;
  Item target;
  double score;
};

struct Matching {
  std::vector<Link> links;  // by source, then by target
  uint64_t compared = 0;    // pairs
};

// All pairs that reach the task's threshold and may be one individual, within its limits.
Matching find_links(const Task& task, const Sides& sides, Disjointness& disjointness, Monitor& monitor);

// The best first. Ties are in order of the entities.
void sort_by_score(std::vector<Link>& links);
// Keeps the first links of each entity at this end.
void keep_first(std::vector<Link>& links, Item Link::*end, size_t most);
// Takes the best link whose ends are both free, again and again. They stay sorted by score.
void keep_one_to_one(std::vector<Link>& links);

}  // namespace stoa::link
