#pragma once

#include <absl/functional/function_ref.h>

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "core/fault.h"
#include "storage/folder.h"

namespace rocksdb {
class DB;
}

namespace stoa {

// The blocks of a database, in RocksDB. Nothing else in Stoa knows RocksDB.
// A reader sees the blocks as they were when it opened, whatever a writer does afterwards.
class BlockStore {
 public:
  using Put = absl::FunctionRef<void(const std::string& key, const std::string& value)>;

  struct KeyRange {
    std::string begin;
    std::string end;
  };

  // One atomic change. Each of `tasks` calls of `write` puts ascending keys, all below the next task's.
  struct Change {
    size_t tasks;
    absl::FunctionRef<void(size_t task, Put)> write;
    bool bulk;                      // as SST files written in parallel, rather than through the log
    std::vector<KeyRange> garbage;  // deleted along with the commit
    // Called once all tasks are done. Putting this value commits the change. Without a key, the blocks
    // are only written, for a later change to commit.
    std::string commit_key;
    absl::FunctionRef<std::string()> commit_value;
  };

  BlockStore(const std::filesystem::path& path, Folder::Access access);
  ~BlockStore();

  const Folder& folder() const { return folder_; }

  // `what` names the block in an error.
  std::optional<std::string> get(const std::string& key, std::string_view what) const;
  Fault damaged(std::string_view what, std::string_view cause) const;

  void apply(const Change& change);

  // Deletes what a writer that died before its commit has left in `range`.
  void sweep(const KeyRange& range);

  // Likewise, and frees the space at once.
  void discard(const KeyRange& range);

  // Merges small files, and rewrites all once most bytes on disk are garbage.
  void tidy(uint64_t live_bytes);

 private:
  void open_for_reading();
  void ingest(const Change& change);

  Folder folder_;
  std::unique_ptr<rocksdb::DB> db_;
};

}  // namespace stoa
