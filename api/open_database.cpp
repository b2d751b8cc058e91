#include "api/open_database.h"

#include <fmt/core.h>

#include "api/operation.h"
#include "core/interruption.h"
#include "core/memory.h"
#include "database/prefixes.h"
#include "query/patch.h"

namespace stoa {
namespace {

void end_patch(TextOutput& patch, const Review& review, Monitor& monitor) {
  try {
    patch.write(kPatchEnd);
    patch.close();
  } catch (const Fault& fault) {
    if (review.is_trial) throw;
    monitor.warn(fmt::format("{}; the change itself is stored", fault.what()));
  }
}

Folder::Access folder_access(Database::Access access) {
  if (access == Database::Access::read) return Folder::Access::read;
  return access == Database::Access::write ? Folder::Access::write : Folder::Access::create;
}

}  // namespace

OpenDatabase::OpenDatabase(const std::string& path, Database::Access access, Settings settings)
    : settings_(std::move(settings)) {
  run_operation(settings_, [&](Monitor&) {
    blocks_ = std::make_shared<BlockStore>(path, folder_access(access));
    store();
  });
}

OpenDatabase::~OpenDatabase() {
  if (phase_ == Phase::changed) abandon(*current_);
}

void OpenDatabase::start_from(std::unique_ptr<Snapshot> snapshot) {
  take_current();
  stored_terms_ = snapshot->store().dictionary->size();
  current_ = std::move(snapshot);
}

std::unique_ptr<Snapshot> OpenDatabase::take_current() {
  class_tree_.reset();
  entailed_ = {};
  return std::move(current_);
}

ClassTree& OpenDatabase::class_tree(Monitor& monitor) {
  Store& stored = store();
  if (!class_tree_) class_tree_ = std::make_unique<ClassTree>(stored, entailed_, monitor);
  return *class_tree_;
}

Store& OpenDatabase::store() {
  if (!current_) start_from(std::make_unique<Snapshot>(blocks_, kDefaultTuning));
  return current_->store();
}

Prefixes OpenDatabase::prefixes() { return stored_prefixes(store()); }

QueryStore OpenDatabase::store_for(Query& query, const QueryOptions& options, Monitor& monitor) {
  Store& stored = store();
  return {query, QueryStore::facts_for(options), stored, entailed_, monitor};
}

// A writer deletes the blocks that its changes replace, and a reader keeps its files open.
std::unique_ptr<Snapshot> OpenDatabase::lasting_snapshot() const {
  if (!blocks_->folder().writable()) return std::make_unique<Snapshot>(blocks_, kDefaultTuning);
  return std::make_unique<Snapshot>(
      std::make_shared<BlockStore>(blocks_->folder().path(), Folder::Access::read), kDefaultTuning);
}

void OpenDatabase::abandon(Snapshot& snapshot) {
  const Uninterruptible section;
  snapshot.abandon();
  if (phase_ != Phase::single_changes) phase_ = Phase::failed;
}

void OpenDatabase::drop_current() {
  if (phase_ == Phase::changed) abandon(*current_);
  take_current();
}

void OpenDatabase::forget_computed_terms() {
  if (blocks_->folder().writable() && phase_ != Phase::changed) take_current();
}

// An interruption may leave what the snapshot caches half made, so the next call starts from the disk.
void OpenDatabase::read(absl::FunctionRef<void(Monitor&)> work) {
  run_operation(settings_, [&](Monitor& monitor) {
    try {
      work(monitor);
    } catch (const Cancelled&) {
      drop_current();
      throw;
    } catch (const MemoryShortage&) {
      drop_current();
      throw;
    }
  });
}

void OpenDatabase::require_writer() const {
  if (!blocks_->folder().writable()) throw Fault("the database is open for reading only", FaultKind::usage);
  if (phase_ == Phase::failed)
    throw Fault("a call has failed since the transaction began, so its changes are undone; roll it back",
                FaultKind::usage);
}

ChangeSummary OpenDatabase::change(const Review& review,
                                   absl::FunctionRef<ChangeSummary(Snapshot&, Monitor&)> work) {
  ChangeSummary summary;
  run_operation(settings_, [&](Monitor& monitor) {
    require_writer();
    const bool commits = phase_ == Phase::single_changes;
    if (!commits && (review.patch || review.is_trial))
      throw Fault("a change within a transaction can have no patch, and be no trial", FaultKind::usage);
    if (phase_ != Phase::changed) blocks_->recover();
    // The change works on a snapshot of its own, so a failure leaves nothing to undo.
    store();
    std::unique_ptr<Snapshot> snapshot = take_current();
    const std::unique_ptr<TextOutput> patch = review.patch ? open_output(*review.patch) : nullptr;
    try {
      std::optional<Store> before = patch ? std::optional(snapshot->store()) : std::nullopt;
      summary = work(*snapshot, monitor);
      if (before) {
        write_patch(*before, snapshot->store(), *patch, monitor);
        patch->flush();
        before.reset();
      }
      if (commits && !review.is_trial) snapshot->commit(monitor);
      if (!commits) pass_point_of_no_return();
    } catch (...) {
      abandon(*snapshot);
      throw;
    }
    if (review.is_trial) abandon(*snapshot);
    if (patch) end_patch(*patch, review, monitor);
    if (!commits) {
      start_from(std::move(snapshot));
      phase_ = Phase::changed;
    }
    summary.timing.phases = phase_times(monitor);
    summary.database.bytes_on_disk = blocks_->folder().bytes_on_disk();
  });
  return summary;
}

void OpenDatabase::begin() {
  run_operation(settings_, [&](Monitor&) {
    require_writer();
    if (phase_ != Phase::single_changes) throw Fault("a transaction has begun already", FaultKind::usage);
    phase_ = Phase::begun;
  });
}

void OpenDatabase::commit() {
  run_operation(settings_, [&](Monitor& monitor) {
    require_writer();
    if (phase_ == Phase::single_changes) throw Fault("no transaction has begun", FaultKind::usage);
    if (phase_ == Phase::changed) {
      const std::unique_ptr<Snapshot> snapshot = take_current();
      try {
        snapshot->commit(monitor);
      } catch (...) {
        abandon(*snapshot);
        throw;
      }
    }
    phase_ = Phase::single_changes;
  });
}

void OpenDatabase::rollback() {
  if (phase_ == Phase::changed) drop_current();
  phase_ = Phase::single_changes;
}

void OpenDatabase::refresh() {
  read([&](Monitor&) {
    if (blocks_->folder().writable() || blocks_->is_current()) return;
    auto blocks = std::make_shared<BlockStore>(blocks_->folder().path(), Folder::Access::read);
    start_from(std::make_unique<Snapshot>(blocks, kDefaultTuning));
    blocks_ = std::move(blocks);
  });
}

}  // namespace stoa
