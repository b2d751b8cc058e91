#pragma once

#include "database/case_watch.h"
#include "database/class_audit.h"
#include "database/rule_sources.h"
#include "database/source_keeper.h"
#include "database/spill.h"
#include "parallel/fixpoint/engine.h"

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

  SourceList& sources() { return keeper_.list(); }

  // A path is a file or a folder. With a `spill`, input that does not fit in memory is applied a slice at a
  // time, and the rest is returned. Then the store's tables are new, and keys that were taken from its
  // dictionary are no longer valid.
  Inputs read(const std::vector<std::string>& paths, ChangeOptions options, Direction direction,
              Spill* spill = nullptr);
  void apply_files(Inputs inputs, Direction direction);
  // Facts that come from no file. The change may have no rules.
  void apply(Change change);

  // The rules that the last change has taken up. There must have been one.
  const Program& program() const { return engine_.value().program(); }

  // Only the final state must be consistent, if the database refuses contradictions.
  ChangeSummary finish();

 private:
  ChangeReport carry_out(SourceKeeper::Plan plan);
  ChangeReport reason(SourceKeeper::Plan plan, Monitor& monitor);
  void end_engine();
  ChangeReport run_engine(const Change& change, const std::vector<Rule>& kept, Monitor& monitor);
  void reason_by_cases();
  CaseState search_until_closed(ClassAudit* audit);
  void change_case_rows(const Change& change);
  void end_slice(const std::function<Inputs()>& take, Direction direction, Spill& spill);
  void warn_of_new_sources(const Inputs& inputs);
  void warn_of_graphs(const FactSet& added);
  void update_findings();
  void note_recomputed(const ChangeReport& report);

  Store& store_;
  Monitor& monitor_;
  Catalog catalog_;
  SourceKeeper keeper_;
  std::optional<uint64_t> max_facts_;
  std::optional<double> search_seconds_;
  uint64_t derived_before_;
  std::string why_anew_;
  bool stale_;
  bool was_empty_;
  bool warned_of_graphs_ = false;
  // Whether the catalog's findings may be out of date.
  bool has_stale_coverage_ = false;
  bool may_have_contradictions_;
  Prefixes prefixes_before_;
  ChangeSummary summary_;
  // Of the slices so far, which count as one change with the last.
  std::vector<FactSet> slice_imports_;
  uint64_t slice_derived_ = 0;
  std::unique_ptr<CaseWatch> case_watch_;  // since the last search by cases
  std::vector<UserRule> new_rules_;
  std::optional<Contradiction> case_contradiction_;
  // Those of the last change.
  std::unique_ptr<DatabaseSources> rule_sources_;
  std::optional<Engine> engine_;
};

// A transaction that loads or removes these files and folders.
ChangeSummary update_store(const std::vector<std::string>& paths, const ChangeOptions& options,
                           Direction direction, Store& store, Monitor& monitor, Spill* spill = nullptr);

ChangeSummary drop_sources(const std::vector<std::string>& names, const ChangeOptions& options, Store& store,
                           Monitor& monitor);

EngineOptions engine_options(ChaseVariant chase, std::optional<uint64_t> max_facts);

// All but the size on disk.
Statistics statistics_of(const Store& store);

}  // namespace stoa
