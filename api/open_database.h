#pragma once

#include <absl/functional/function_ref.h>

#include <memory>

#include "database/class_tree.h"
#include "database/query_store.h"
#include "stoa/database.h"
#include "storage/disk/snapshot.h"

namespace stoa {

// What a Database holds: its files, the version that its calls see, and any changes that wait for a commit.
class OpenDatabase {
 public:
  OpenDatabase(const std::string& path, Database::Access access, Settings settings);
  ~OpenDatabase();
  OpenDatabase(const OpenDatabase&) = delete;
  OpenDatabase& operator=(const OpenDatabase&) = delete;

  const Settings& settings() const { return settings_; }
  void set_cancellation(Cancellation cancellation) { settings_.cancellation = std::move(cancellation); }
  const std::shared_ptr<BlockStore>& blocks() const { return blocks_; }

  // Each of these is one operation.
  void read(absl::FunctionRef<void(Monitor&)> work);
  ChangeSummary change(const Review& review, absl::FunctionRef<ChangeSummary(Snapshot&, Monitor&)> work);
  void begin();
  void commit();
  void rollback();
  void refresh();

  // These are for within an operation.
  Store& store();
  Prefixes prefixes();
  QueryStore store_for(Query& query, const QueryOptions& options, Monitor& monitor);
  ClassTree& class_tree(Monitor& monitor);
  // Without those that reading has computed.
  uint64_t stored_terms() const { return stored_terms_; }
  // One that no later call disturbs.
  std::unique_ptr<Snapshot> lasting_snapshot() const;

  // Keeps the terms that reading has made out of a writer's next commit, unless changes are waiting.
  void forget_computed_terms();

 private:
  enum class Phase {
    single_changes,  // each is committed
    begun,
    changed,  // `current_` has changes that are not committed
    failed    // those are lost, and rollback() is due
  };

  void start_from(std::unique_ptr<Snapshot> snapshot);
  // Forgets all that was worked out about it.
  std::unique_ptr<Snapshot> take_current();
  void require_writer() const;
  void abandon(Snapshot& snapshot);
  void drop_current();

  Settings settings_;
  std::shared_ptr<BlockStore> blocks_;
  std::unique_ptr<Snapshot> current_;  // null until it is needed after a change
  // These three are of that version.
  EntailedSchema entailed_;
  std::unique_ptr<ClassTree> class_tree_;
  uint64_t stored_terms_ = 0;
  Phase phase_ = Phase::single_changes;
};

struct Database::State : OpenDatabase {
  using OpenDatabase::OpenDatabase;
};

}  // namespace stoa
