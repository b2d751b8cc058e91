#include "storage/relation/paged_rows.h"

#include <algorithm>

#include "core/assert.h"
#include "storage/relation/collector.h"
#include "storage/relation/stretches.h"

namespace stoa {
namespace {

struct PagedStretch {
  uint32_t page;
  Stretch stretch;
};

RunPtr unite_stretches(std::span<const PagedStretch> parts, const Tuning& tuning) {
  Collector rows(parts[0].stretch.run->arity(), tuning, Overflow::spill);
  for (const auto& [page, stretch] : parts) {
    Pins pins;
    rows.add(stretch.run->columns_of(stretch.rows, pins), stretch.rows.size());
  }
  return rows.finish();
}

}  // namespace

std::vector<PageOfRows> pages_of(const Run& run) {
  constexpr size_t kRowsAtOnce = 1024;
  if (run.arity() == 0) return std::vector<PageOfRows>(run.size(), {0, run.rows()});
  std::vector<PageOfRows> pages;
  for (Row row = 0; row < run.size();) {
    Pins pins;
    const auto end = static_cast<Row>(std::min(row + kRowsAtOnce, run.size()));
    run.load({row, end}, pins);
    const TermId* terms = run.column(0);
    while (row < end) {
      const uint32_t page = terms[row] >> kPageOfRowsShift;
      if (pages.empty() || pages.back().page != page) pages.push_back({page, {row, row}});
      const auto is_on_page = [page](TermId term) { return term >> kPageOfRowsShift == page; };
      pages.back().rows.end = row =
          static_cast<Row>(std::partition_point(terms + row, terms + end, is_on_page) - terms);
    }
  }
  return pages;
}

RowRange rows_on_page(const Run& run, uint32_t page) {
  if (run.arity() == 0) return page == 0 ? run.rows() : RowRange();
  const TermId first = page << kPageOfRowsShift;
  const TermId last = first + ((1U << kPageOfRowsShift) - 1);
  Pins pins;
  return {run.lower_bound({&first, 1}), run.equal_range({&last, 1}, pins).end};
}

RunPtr select_rows(const RunPtr& run, std::span<const RowRange> ranges, const Tuning& tuning) {
  std::vector<Stretch> stretches;
  size_t rows = 0;
  for (const RowRange range : ranges) {
    stretches.push_back({run.get(), range});
    rows += range.size();
  }
  return rows == run->size() ? run : join_stretches(run->arity(), stretches, tuning);
}

RunPtr unite_by_pages(std::span<const RunPtr> runs, std::span<const std::vector<PageOfRows>> pages,
                      const Tuning& tuning) {
  STOA_ASSERT(!runs.empty() && runs.size() == pages.size());
  if (runs.size() == 1) return runs[0];
  std::vector<PagedStretch> all;
  size_t rows = 0;
  for (size_t i = 0; i < runs.size(); ++i) {
    for (const auto& [page, range] : pages[i]) all.push_back({page, {runs[i].get(), range}});
    rows += runs[i]->size();
  }
  std::ranges::sort(all, {}, &PagedStretch::page);

  std::vector<Stretch> stretches;
  std::vector<std::pair<size_t, std::span<const PagedStretch>>> shared;  // with their places among those
  size_t shared_rows = 0;
  for (auto first = all.begin(); first != all.end();) {
    const auto end =
        std::find_if(first, all.end(), [&](const PagedStretch& s) { return s.page != first->page; });
    if (end - first > 1) {
      shared.emplace_back(stretches.size(), std::span(first, end));
      for (const PagedStretch& part : shared.back().second) shared_rows += part.stretch.rows.size();
    }
    stretches.push_back(first->stretch);
    first = end;
  }
  if (2 * shared_rows > rows) return unite_runs(runs[0]->arity(), runs, tuning);
  std::vector<RunPtr> united(shared.size());
  const auto unite_page = [&](size_t i) {
    united[i] = unite_stretches(shared[i].second, tuning);
    stretches[shared[i].first] = {united[i].get(), united[i]->rows()};
  };
  for_each_task(shared.size(), unite_page, shared_rows > tuning.task_rows);
  return join_stretches(runs[0]->arity(), stretches, tuning);
}

}  // namespace stoa
