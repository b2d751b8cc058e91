#include "storage/relation/difference.h"

#include <algorithm>
#include <compare>

#include "core/assert.h"
#include "storage/relation/collector.h"

namespace stoa {
namespace {

// Some rows of a run, which are used up from the front.
class RowQueue {
 public:
  RowQueue(const Run& run, RowRange rows) : columns_(run.columns_of(rows, pins_)), size_(rows.size()) {}

  size_t size() const { return size_; }

  size_t same_rows(const RowQueue& other) const {
    // A bound, or a long first column would be compared anew after each difference in the second.
    constexpr size_t kMostAtOnce = 64;
    size_t same = std::min({size_, other.size_, kMostAtOnce});
    for (size_t c = 0; c < columns_.size(); ++c) {
      if (std::equal(columns_[c], columns_[c] + same, other.columns_[c])) continue;
      same = static_cast<size_t>(std::mismatch(columns_[c], columns_[c] + same, other.columns_[c]).first -
                                 columns_[c]);
    }
    return same;
  }

  // Requires first rows that differ.
  bool comes_before(const RowQueue& other) const {
    size_t c = 0;
    while (*columns_[c] == *other.columns_[c]) ++c;
    return *columns_[c] < *other.columns_[c];
  }

  void skip(size_t rows) {
    for (const TermId*& column : columns_) column += rows;
    size_ -= rows;
  }

  void move_to(Collector& out, size_t rows) {
    if (rows != 0) out.add(columns_, rows);
    skip(rows);
  }

 private:
  Pins pins_;
  std::vector<const TermId*> columns_;
  size_t size_;
};

// The rows that `relation` may have and `other` lack.
void add_suspects(const Relation& relation, const Relation& other, std::vector<RunPtr>& suspects) {
  for (const Part& part : relation.parts()) {
    const auto twin = std::ranges::find(other.parts(), part.rows, &Part::rows);
    if (twin == other.parts().end()) {
      suspects.push_back(part.rows->natural());
      continue;
    }
    for (const SegmentPtr& dead : twin->dead) {
      if (std::ranges::count(part.dead, dead) == 0) suspects.push_back(dead->natural());
    }
  }
}

RunPtr only_in(const Relation& relation, const Relation& other, const Tuning& tuning) {
  std::vector<RunPtr> suspects;
  add_suspects(relation, other, suspects);
  for (RunPtr& rows : suspects)
    rows = intersect_known(*subtract_known(*rows, other, tuning), relation, tuning);
  return unite_runs(relation.arity(), suspects, tuning);
}

}  // namespace

Difference compare_runs(const Run& first, const Run& second, const Tuning& tuning) {
  STOA_ASSERT(first.arity() == second.arity());
  if (first.size() < second.size()) {
    Difference swapped = compare_runs(second, first, tuning);
    return {std::move(swapped.only_second), std::move(swapped.only_first)};
  }
  Collector only_first(first.arity(), tuning, Overflow::spill);
  Collector only_second(first.arity(), tuning, Overflow::spill);
  const auto rows_before = [&](size_t row) {
    if (row == 0 || row == first.size()) return row == 0 ? Row{0} : second.rows().end;
    Pins pins;
    std::vector<TermId> key;
    for (const TermId* column : first.columns_of({static_cast<Row>(row), static_cast<Row>(row + 1)}, pins))
      key.push_back(*column);
    return second.lower_bound(key);
  };
  for_each_range(first.size(), tuning.task_rows, [&](size_t begin, size_t end) {
    RowQueue left(first, {static_cast<Row>(begin), static_cast<Row>(end)});
    RowQueue right(second, {rows_before(begin), rows_before(end)});
    while (left.size() != 0 && right.size() != 0) {
      if (const size_t same = left.same_rows(right); same != 0) {
        left.skip(same);
        right.skip(same);
      } else if (left.comes_before(right)) {
        left.move_to(only_first, 1);
      } else {
        right.move_to(only_second, 1);
      }
    }
    left.move_to(only_first, left.size());
    right.move_to(only_second, right.size());
  });
  return {only_first.finish(), only_second.finish()};
}

Difference compare_relations(const Relation& first, const Relation& second, const Tuning& tuning) {
  STOA_ASSERT(first.arity() == second.arity());
  return {only_in(first, second, tuning), only_in(second, first, tuning)};
}

}  // namespace stoa
