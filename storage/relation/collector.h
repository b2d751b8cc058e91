#pragma once

#include <atomic>
#include <vector>

#include "core/tasks.h"
#include "core/tuning.h"
#include "storage/relation/packed_rows.h"
#include "storage/spill/overflow.h"

namespace stoa {

class Relation;

// Turns rows from any number of threads, in any order and with duplicates, into one run.
//
// Each thread sorts its rows a cache-sized piece at a time. finish() then cuts all pieces at the same keys,
// and sorts, deduplicates and subtracts in each key range independently. One that may spill does the same to
// a thread's pieces whenever memory fills, and in the end merges those runs on disk.
class Collector {
 public:
  // One thread's share.
  class Lane {
   public:
    explicit Lane(Collector& owner)
        : owner_(owner), arity_(owner.arity_), tuning_(owner.tuning_), open_(arity_) {}

    void add(Columns columns, size_t count) {
      if (open_.size() + count > tuning_.buffer_rows) seal();  // or its room would double for a few rows
      open_.append(columns, count);
      seal_if_full();
    }
    void add_single(TermId value) {
      open_.append_single(value);
      seal_if_full();
    }
    void add_pair(TermId first, TermId second) {
      open_.append_pair(first, second);
      seal_if_full();
    }

   private:
    friend class Collector;

    void seal_if_full() {
      if (open_.size() >= tuning_.buffer_rows) seal();
    }
    void seal();
    void spill();
    template <uint32_t kArity>
    void add_dense(Columns columns, size_t count);

    Collector& owner_;
    uint32_t arity_;
    const Tuning& tuning_;
    PackedRows open_;
    std::vector<PackedRows> pieces_;
    std::vector<RunPtr> spilled_;
    size_t held_ = 0;
    size_t held_distinct_ = 0;
    size_t rows_before_dense_ = 0;
    Buffer<uint64_t> dense_;  // each thread has bits of its own: atomic writes to shared ones cost more
  };

  Collector(uint32_t arity, const Tuning& tuning, Overflow overflow = Overflow::fail)
      : arity_(arity), tuning_(tuning), overflow_(overflow) {}

  // Says that about `rows` rows will come, nearly all with ids below `id_bound`. Where a bit for every
  // possible row is cheaper than sorting those, a thread uses one once it has had many. Requires that none
  // has come yet.
  void expect(double rows, TermId id_bound);

  Lane& lane() { return lanes_.local(*this); }
  void add(Columns columns, size_t count);
  void add(const Run& run);
  void add_row(std::span<const TermId> row);

  // The distinct rows, less those in `known`. The collector is spent afterwards.
  RunPtr finish(const Relation* known = nullptr);

 private:
  std::vector<PackedRows> take_dense_pieces();
  std::vector<PackedRows> take_pieces();
  bool must_spill(size_t bytes) const;

  uint32_t arity_;
  const Tuning& tuning_;
  Overflow overflow_;
  PerThread<Lane> lanes_;
  std::atomic<size_t> held_bytes_ = 0;  // in the lanes' pieces
  size_t dense_words_ = 0;              // for each lane; 0 if they use no bits
  TermId dense_bound_ = 0;              // a multiple of 64
};

// A run of these rows, which lie one after another in `values`.
RunPtr make_run(uint32_t arity, size_t rows, std::span<const TermId> values, const Tuning& tuning);

// The rows that any of these has.
RunPtr unite_runs(uint32_t arity, std::span<const RunPtr> runs, const Tuning& tuning);

// The distinct rows of `run`, with only these columns and in this order.
RunPtr project_run(const Run& run, std::span<const uint32_t> columns, const Tuning& tuning,
                   Overflow overflow = Overflow::fail);

}  // namespace stoa
