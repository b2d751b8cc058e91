#pragma once

#include <filesystem>
#include <memory>
#include <vector>

#include "core/monitor.h"
#include "storage/block_store.h"
#include "storage/store.h"

namespace stoa {

// One committed version of a database as a Store, and the way to commit the next.
// Opening reads the manifest alone; the store reads each block when it is first needed.
class Snapshot {
 public:
  Snapshot(std::shared_ptr<BlockStore> blocks, const Tuning& tuning);

  Store& store() { return store_; }
  const Store& store() const { return store_; }

  // Writes what the store has gained, and commits it whole or not at all. The snapshot is spent afterwards.
  void commit(Monitor& monitor);

 private:
  std::shared_ptr<BlockStore> blocks_;
  Store store_;
  uint64_t next_run_id_ = 1;
  uint64_t term_bytes_ = 0;
  std::vector<uint64_t> run_ids_;
};

}  // namespace stoa
