#pragma once

#include "api/inputs.h"
#include "api/sources.h"

namespace stoa {

// Changes to a store and its catalog, in memory, that the caller commits as one. Each is reasoned over before
// the next. After a fault in apply(), the store must be dropped.
class Transaction {
 public:
  // Takes the remembered settings and `max_facts` from `options`.
  Transaction(const ChangeOptions& options, Store& store, Monitor& monitor);

  // Whether the derived facts wait for the first apply() to fit the settings.
  bool is_stale() const { return stale_; }
  uint64_t new_blank_scope() { return catalog_.next_scope++; }

  Inputs read(const std::vector<std::string>& files, const ChangeOptions& options, Direction direction);
  void apply_files(Inputs inputs, Direction direction);
  // `rules` are added to the stored ones, or removed from them.
  ChangeReport apply(Change change, const std::vector<UserRule>& rules = {},
                     Direction direction = Direction::load);

  // Only the final state must be consistent, if the database refuses contradictions.
  ChangeSummary finish();

 private:
  void note_recomputed(const ChangeReport& report);

  Store& store_;
  Monitor& monitor_;
  Catalog catalog_;
  std::optional<uint64_t> max_facts_;
  uint64_t derived_before_;
  std::string why_anew_;
  bool stale_;
  ChangeSummary summary_;
  // Those of the last change.
  std::optional<DatabaseSources> sources_;
  std::optional<Engine> engine_;
};

// A transaction that loads or removes these files.
ChangeSummary update_store(const std::vector<std::string>& files, const ChangeOptions& options,
                           Direction direction, Store& store, Monitor& monitor);

// All but the size on disk.
Statistics statistics_of(const Store& store);

}  // namespace stoa
