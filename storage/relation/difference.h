#pragma once

#include "storage/relation/relation.h"

namespace stoa {

struct Difference {
  RunPtr only_first;
  RunPtr only_second;
};

// In one pass over both, which is quickest where they are mostly the same.
Difference compare_runs(const Run& first, const Run& second, const Tuning& tuning);

// It reads only the segments that they do not share.
Difference compare_relations(const Relation& first, const Relation& second, const Tuning& tuning);

}  // namespace stoa
