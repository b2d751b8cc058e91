#include "storage/relation/merge.h"

#include <array>
#include <functional>
#include <numeric>

#include "core/assert.h"
#include "core/tasks.h"
#include "storage/relation/external_merge.h"
#include "storage/spill/overflow.h"

namespace stoa {
namespace {

constexpr size_t kStretch = 16;

struct Side {
  std::vector<const TermId*> columns;
  size_t size;
};

void copy_rows(const Side& from, size_t begin, std::span<TermId* const> to, size_t at) {
  for (size_t c = 0; c < to.size(); ++c)
    std::copy(from.columns[c] + begin, from.columns[c] + from.size, to[c] + at);
}

// Up to four columns of so many bits compare as one number. Stretches from one side are copied; the rest has
// no branch.
template <size_t kArity, unsigned kBits = 32>
void merge_narrow(const Side& a, const Side& b, std::span<TermId* const> out, size_t& a_done,
                  size_t& b_done) {
  using Key = std::conditional_t<kArity * kBits <= 64, uint64_t, __uint128_t>;
  using Pointers = std::array<const TermId*, kArity>;
  constexpr uint64_t kMask = (uint64_t{1} << kBits) - 1;
  Pointers left;
  Pointers right;
  std::array<TermId*, kArity> to;
  std::ranges::copy(a.columns, left.begin());
  std::ranges::copy(b.columns, right.begin());
  std::ranges::copy(out, to.begin());
  const auto key = [](const Pointers& side, size_t row) {
    Key all = 0;
    for (const TermId* column : side) all = all << kBits | column[row];
    return all;
  };
  size_t i = 0;
  size_t j = 0;
  const auto copy_stretch = [&](const Pointers& side, size_t& row) {
    for (size_t c = 0; c < kArity; ++c) std::memcpy(to[c] + i + j, side[c] + row, kStretch * sizeof(TermId));
    row += kStretch;
  };
  while (i < a.size && j < b.size) {
    if (i + kStretch <= a.size && key(left, i + kStretch - 1) < key(right, j)) {
      copy_stretch(left, i);
    } else if (j + kStretch <= b.size && key(right, j + kStretch - 1) < key(left, i)) {
      copy_stretch(right, j);
    } else {
      for (size_t steps = std::min({kStretch, a.size - i, b.size - j}); steps != 0; --steps) {
        const Key x = key(left, i);
        const Key y = key(right, j);
        const bool from_a = x < y;
        const Key least = x ^ ((x ^ y) & (Key{from_a} - 1));
        for (size_t c = 0; c < kArity; ++c)
          to[c][i + j] = static_cast<TermId>(least >> kBits * (kArity - 1 - c) & kMask);
        i += static_cast<size_t>(from_a);
        j += static_cast<size_t>(!from_a);
      }
    }
  }
  a_done = i;
  b_done = j;
}

void merge_wide(const Side& a, const Side& b, std::span<TermId* const> out, size_t& i, size_t& j) {
  while (i < a.size && j < b.size) {
    size_t c = 0;
    while (c + 1 < out.size() && a.columns[c][i] == b.columns[c][j]) ++c;
    const bool from_a = a.columns[c][i] < b.columns[c][j];
    for (c = 0; c < out.size(); ++c) out[c][i + j] = from_a ? a.columns[c][i] : b.columns[c][j];
    ++(from_a ? i : j);
  }
}

bool fits_in(const Side& side, unsigned bits) {
  TermId used = 0;
  for (const TermId* column : side.columns)
    used = std::reduce(column, column + side.size, used, std::bit_or());
  return used >> bits == 0;
}

void merge_sides(const Side& a, const Side& b, std::span<TermId* const> out) {
  constexpr std::array kByArity{merge_wide, merge_narrow<1>, merge_narrow<2>, merge_narrow<3>,
                                merge_narrow<4>};
  constexpr unsigned kThird = 21;
  auto merge = out.size() < kByArity.size() ? kByArity[out.size()] : merge_wide;
  if (out.size() == 3 && fits_in(a, kThird) && fits_in(b, kThird)) merge = merge_narrow<3, kThird>;
  size_t i = 0;
  size_t j = 0;
  merge(a, b, out, i, j);
  copy_rows(a, i, out, i + j);
  copy_rows(b, j, out, a.size + j);
}

// Whether the row comes after the one before it.
bool ascends_at(const Run& run, size_t row) {
  for (size_t c = 0; c < run.arity(); ++c) {
    if (run.column(c)[row - 1] != run.column(c)[row]) return run.column(c)[row - 1] < run.column(c)[row];
  }
  return false;
}

// A large result fits into none of the holes that earlier merges have left. Those would stay resident beside
// it, and make the peak.
void make_room_for_result(size_t bytes) {
  constexpr size_t kLeastBytes = size_t{4} << 20;
  constexpr size_t kLeastShareOfAll = 16;
  if (bytes >= kLeastBytes && bytes * kLeastShareOfAll >= resident_memory()) release_free_memory();
}

}  // namespace

RunPtr merge_runs(const Run& a, const Run& b, const Tuning& tuning) {
  STOA_ASSERT(a.arity() == b.arity());
  if (a.size() < b.size()) return merge_runs(b, a, tuning);
  const size_t bytes = (a.size() + b.size()) * a.arity() * sizeof(TermId);
  if (must_spill(bytes)) return unite_on_disk(std::array{&a, &b}, nullptr, tuning);
  make_room_for_result(bytes);
  auto merged = std::make_shared<Run>(a.arity(), a.size() + b.size());
  const auto rows_of_b_before = [&](size_t row) {
    if (row == 0 || row == a.size()) return row == 0 ? Row{0} : b.rows().end;
    std::vector<TermId> key(a.arity());
    a.copy_row(static_cast<Row>(row), key.data());
    return b.lower_bound(key);
  };
  for_each_range(a.size(), tuning.task_rows, [&](size_t begin, size_t end) {
    const RowRange left{static_cast<Row>(begin), static_cast<Row>(end)};
    const RowRange right{rows_of_b_before(begin), rows_of_b_before(end)};
    Pins pins;
    merge_sides({a.columns_of(left, pins), left.size()}, {b.columns_of(right, pins), right.size()},
                merged->fill_at(begin + right.begin));
  });
  return merged;
}

RunPtr concatenate_runs(uint32_t arity, std::vector<RunPtr> runs, const Tuning& tuning) {
  std::vector<size_t> starts{0};
  for (const RunPtr& run : runs) starts.push_back(starts.back() + run->size());
  auto whole = std::make_shared<Run>(arity, starts.back());
  const auto copy = [&](size_t i) {
    copy_rows({runs[i]->columns_of(runs[i]->rows()), runs[i]->size()}, 0, whole->fill_at(starts[i]), 0);
    runs[i].reset();
  };
  for_each_task(runs.size(), copy, whole->size() > 2 * tuning.task_rows);
  for (const size_t start : starts)
    STOA_ASSERT(start == 0 || start == whole->size() || ascends_at(*whole, start));
  return whole;
}

}  // namespace stoa
