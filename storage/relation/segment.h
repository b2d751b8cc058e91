#pragma once

#include <absl/container/inlined_vector.h>
#include <absl/functional/function_ref.h>

#include <memory>
#include <mutex>
#include <vector>

#include <optional>
#include "core/tuning.h"
#include "storage/relation/run.h"

namespace stoa {

// A relation's columns in the order in which a run holds them.
using Order = absl::InlinedVector<uint32_t, 4>;

Order natural_order(uint32_t arity);

// An immutable set of rows, as one run for each column order that something has asked for.
class Segment {
 public:
  // `natural` has the columns in their own order. A stored segment comes with its other runs and fan-outs.
  explicit Segment(RunPtr natural, const std::vector<std::pair<Order, RunPtr>>& others = {},
                   std::vector<float> fan_outs = {});
  ~Segment();

  uint32_t arity() const { return natural_->arity(); }
  size_t size() const { return natural_->size(); }
  const RunPtr& natural() const { return natural_; }

  // Sorts the rows anew on the first request for an order. Threads that ask meanwhile help.
  const Run& in_order(const Order& order, const Tuning& tuning) const;

  // The orders at hand, the natural one first.
  std::vector<Order> orders() const;

  // One of those whose first column is this.
  std::optional<Order> order_starting_with(uint32_t column) const;

  // The runs in other orders than the natural one that are stored, or have been asked for.
  std::vector<std::pair<Order, RunPtr>> others_in_use() const;

  // A column's terms by their values, which only a higher layer knows. It is made on the first request, and
  // never stored.
  const Run& value_index(uint32_t column, absl::FunctionRef<RunPtr()> make) const;
  bool has_value_index(uint32_t column) const;
  // Counts values that were read for want of such an index, and returns their total.
  size_t count_value_reads(size_t reads) const { return value_reads_ += reads; }

  // Drops the decoded blocks of its stored runs. Requires that nothing reads them meanwhile.
  void unload() const;

  // How many rows share a random row's value in this column: an estimate that, unlike the mean, shows skew.
  float fan_out(uint32_t column) const;

  // Whether its first column is known to have no literal. Only who has the dictionary can tell it so.
  bool starts_with_resources() const { return starts_with_resources_.load(std::memory_order_relaxed); }
  void note_starts_with_resources() const { starts_with_resources_.store(true, std::memory_order_relaxed); }

 private:
  struct Sorted;

  RunPtr natural_;
  mutable std::mutex mutex_;
  mutable std::vector<std::unique_ptr<Sorted>> others_;
  mutable std::vector<std::unique_ptr<Sorted>> value_indexes_;  // by column
  mutable std::atomic<size_t> value_reads_ = 0;
  mutable std::vector<float> fan_outs_;
  mutable std::atomic<bool> starts_with_resources_ = false;
};

using SegmentPtr = std::shared_ptr<const Segment>;

// The union, in the orders that the largest has in use. Requires that they have no row in common. The later
// ones are merged first, so they should be the smaller.
//
// It leaves each of them with its natural order alone. So unless something else holds a segment, its memory
// for one order is free again before the next is merged.
SegmentPtr merge_segments(std::span<SegmentPtr* const> segments, const Tuning& tuning);

}  // namespace stoa
