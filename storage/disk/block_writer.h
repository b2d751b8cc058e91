#pragma once

#include <deque>

#include "core/hash_tables.h"
#include "core/monitor.h"
#include "storage/dictionary/dictionary.h"
#include "storage/disk/block_store.h"
#include "storage/encoding/column_codec.h"

namespace stoa {

// Gives new runs their ids, cuts them and the term pages into tasks of similar size, and encodes the runs.
class BlockWriter {
 public:
  BlockWriter(const Tuning& tuning, uint64_t next_run_id, Monitor& monitor)
      : tuning_(tuning), next_run_id_(next_run_id), monitor_(monitor) {}

  // Passes over a run that is stored, or has been added.
  void add(const Run& run, size_t block_rows);
  void add(std::vector<EncodedPage> pages);

  // What has been added since the last plan, in rows.
  size_t work() const { return work_; }
  // Cuts that into tasks, each with keys above those of the one before, and returns their number.
  size_t plan();
  void write(size_t task, BlockStore::Put put);

  // These require that all has been written.
  BlockSource::Identity locate(const Run& run) const;
  uint64_t next_run_id() const { return next_run_id_; }
  uint64_t term_bytes() const { return term_bytes_; }

 private:
  struct NewRun {
    NewRun(const Run* rows, uint64_t number, size_t block) : run(rows), id(number), block_rows(block) {}
    const Run* run;
    uint64_t id;
    size_t block_rows;
    std::atomic<uint64_t> bytes = 0;
  };

  // A block of a run, all of a closure, or else a term page.
  struct Item {
    NewRun* run;
    size_t number;
  };

  using Group = std::vector<Item>;                                   // what one thread encodes at a time
  using Encoded = std::vector<std::pair<std::string, std::string>>;  // keys and blocks

  Encoded encode(const Group& group);
  void encode_graph(NewRun& added, Encoded& out);
  void encode_block(NewRun& added, size_t block, BlockEncoder& encoder, Encoded& out);

  Tuning tuning_;
  uint64_t next_run_id_;
  Monitor& monitor_;
  std::deque<NewRun> runs_;
  HashMap<const Run*, const NewRun*> places_;
  std::vector<EncodedPage> pages_;
  size_t planned_runs_ = 0;
  size_t planned_pages_ = 0;
  size_t work_ = 0;
  std::vector<std::vector<Group>> tasks_;
  std::atomic<uint64_t> term_bytes_ = 0;
};

}  // namespace stoa
