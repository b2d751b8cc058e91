#include "storage/relation/stretches.h"

#include <algorithm>

#include "core/assert.h"
#include "core/tasks.h"
#include "storage/relation/spilled_run.h"
#include "storage/spill/overflow.h"

namespace stoa {
namespace {

// What one task copies.
struct StretchGroup {
  std::vector<Stretch> stretches;
  size_t start = 0;  // in the whole
  size_t rows = 0;
};

std::vector<StretchGroup> in_groups(std::span<const Stretch> stretches, size_t most_rows) {
  std::vector<StretchGroup> groups(1);
  for (Stretch rest : stretches) {
    while (rest.rows.size() != 0) {
      if (groups.back().rows == most_rows) groups.push_back({.start = groups.back().start + most_rows});
      const auto taken = static_cast<Row>(std::min(rest.rows.size(), most_rows - groups.back().rows));
      groups.back().stretches.push_back({rest.run, {rest.rows.begin, rest.rows.begin + taken}, rest.tags});
      groups.back().rows += taken;
      rest.rows.begin += taken;
    }
  }
  return groups;
}

void copy_group(const StretchGroup& group, std::vector<TermId*> to) {
  for (const auto& [run, rows, tags] : group.stretches) {
    STOA_ASSERT(tags.size() + run->arity() == to.size());
    Pins pins;
    run->load(rows, pins);
    for (size_t c = 0; c < to.size(); ++c) {
      to[c] = c < tags.size() ? std::fill_n(to[c], rows.size(), tags[c])
                              : std::copy_n(run->column(c - tags.size()) + rows.begin, rows.size(), to[c]);
    }
  }
}

}  // namespace

RunPtr join_stretches(uint32_t arity, std::span<const Stretch> stretches, const Tuning& tuning) {
  const std::vector<StretchGroup> groups = in_groups(stretches, tuning.task_rows);
  const size_t size = groups.back().start + groups.back().rows;
  if (size != 0 && arity != 0 && must_spill(size * arity * sizeof(TermId))) {
    const auto make = [&](size_t i) -> RunPtr {
      const auto run = std::make_shared<Run>(arity, groups[i].rows);
      copy_group(groups[i], run->fill_at(0));
      return run;
    };
    return spill_stretches(arity, groups.size(), make, tuning);
  }
  const auto whole = std::make_shared<Run>(arity, size);
  for_each_task(groups.size(), [&](size_t i) { copy_group(groups[i], whole->fill_at(groups[i].start)); });
  return whole;
}

}  // namespace stoa
