#pragma once

#include <span>
#include <vector>

#include "core/tuning.h"
#include "storage/relation/run.h"

// A run, cut where its first term passes a multiple of 512. The terms of such a page were mostly first seen
// together.
namespace stoa {

inline constexpr unsigned kPageOfRowsShift = 9;

struct PageOfRows {
  uint32_t page;
  RowRange rows;
};

// In order, and without the empty ones. The row of a run without columns is on page 0.
std::vector<PageOfRows> pages_of(const Run& run);
RowRange rows_on_page(const Run& run, uint32_t page);

// Requires that the ranges ascend.
RunPtr select_rows(const RunPtr& run, std::span<const RowRange> ranges, const Tuning& tuning);

// What unite_runs() gives, but a page that only one of the runs has is just copied. `pages` has those of each
// run.
RunPtr unite_by_pages(std::span<const RunPtr> runs, std::span<const std::vector<PageOfRows>> pages,
                      const Tuning& tuning);

}  // namespace stoa
