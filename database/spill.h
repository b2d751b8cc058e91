#pragma once

#include <atomic>
#include <functional>

#include "storage/disk/snapshot.h"

// How a change keeps within the memory budget. docs/memory.md has the whole picture.
namespace stoa {

// Says when a slice of input has filled its share of memory, and moves the store to disk.
class Spill {
 public:
  // Tests lower `most_batches`, the batches of statements in a slice.
  explicit Spill(Snapshot& snapshot, uint64_t most_batches = UINT64_MAX)
      : move_to_disk_([&snapshot](Monitor& monitor) { snapshot.checkpoint(monitor); }),
        dictionary_(snapshot.store().dictionary.get()),
        most_batches_(most_batches) {}
  // For a store without a database. Only its terms are moved, since its facts spill by themselves.
  explicit Spill(Store& store, uint64_t most_batches = UINT64_MAX);

  // From any thread, but not during checkpoint().
  bool is_due(uint64_t batches);
  // Whether to stop the parsers, for a slice or only to pack the terms that they have read. From any thread.
  bool wants_pause(uint64_t batches);
  // In a pause. Returns false, with nothing done, if a slice is due.
  bool pack_terms();
  // Whether what has been read leaves too little room to reason over it with its terms in memory.
  bool is_crowded() const;
  void checkpoint(Monitor& monitor);
  // The same, after a slice has been reasoned over. If that took nearly all memory, the next slice is
  // smaller.
  void end_slice(Monitor& monitor);

  uint64_t checkpoints() const { return checkpoints_; }

 private:
  bool has_taken(double share) const;

  std::function<void(Monitor&)> move_to_disk_;
  Dictionary* dictionary_;
  uint64_t most_batches_;
  std::atomic<bool> is_slice_due_ = false;
  std::atomic<uint64_t> floor_ = 0;  // the committed memory at the start of the slice; 0 before
  double reading_share_ = 1.0 / 3;   // of what is free then; sorting, reasoning and indexing need the rest
  uint64_t checkpoints_ = 0;
};

}  // namespace stoa
