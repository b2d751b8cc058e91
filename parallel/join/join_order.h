#pragma once

#include <vector>

#include "parallel/join/conjunction.h"

namespace stoa {

// The goals in the order of least estimated work, given the relations as they are now.
struct JoinOrder {
  struct Entry {
    size_t goal;
    double rows;  // that come out of this goal
    double work;  // of this goal, in rows handled
  };

  std::vector<Entry> entries;
  std::vector<double> distinct;  // values of each variable; 0 where no goal tells
};

// Tries every order of a few goals, and is greedy on many. Requires that no goal is empty.
JoinOrder choose_join_order(const Conjunction& conjunction, const Tuning& tuning);

}  // namespace stoa
