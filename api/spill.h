#pragma once

#include "parallel/engine.h"
#include "storage/snapshot.h"

// How a change keeps within the memory budget. docs/memory.md has the whole picture.
namespace stoa {

// Says when a slice of input has filled its share of memory, and moves the store to disk.
class Spill {
 public:
  // Tests lower `most_batches`, the batches of statements in a slice.
  explicit Spill(Snapshot& snapshot, uint64_t most_batches = UINT64_MAX)
      : snapshot_(snapshot), most_batches_(most_batches) {}

  // From any thread, but not during checkpoint().
  bool is_due(uint64_t batches);
  void checkpoint(Monitor& monitor);

  uint64_t checkpoints() const { return checkpoints_; }

 private:
  Snapshot& snapshot_;
  uint64_t most_batches_;
  std::atomic<uint64_t> floor_ = 0;  // the resident size at the start of the slice
  uint64_t checkpoints_ = 0;
};

// Gives no rules. An engine consults it between rounds, when no join holds any rows; if memory is short then,
// it drops the decoded blocks of the stored runs.
class ColdRuns : public RuleSource {
 public:
  bool watches(Predicate /*predicate*/) const override { return true; }
  std::vector<Rule> rules(Store& store, const Program& program) override;
  Recalled recall(Store& /*store*/, const Program& /*program*/, const Change& /*change*/) override {
    return {};
  }

 private:
  Stopwatch since_look_;
};

}  // namespace stoa
