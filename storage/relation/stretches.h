#pragma once

#include <span>
#include <vector>

#include "core/tuning.h"
#include "storage/relation/run.h"

namespace stoa {

// Some rows of a run, which all get the `tags` before their own values.
struct Stretch {
  const Run* run;
  RowRange rows;
  std::span<const TermId> tags{};
};

// One run of them all, which is spilled if it does not fit. Requires that they ascend, and have this arity
// with their tags.
RunPtr join_stretches(uint32_t arity, std::span<const Stretch> stretches, const Tuning& tuning);

}  // namespace stoa
