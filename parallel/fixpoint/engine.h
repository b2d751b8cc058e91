#pragma once

#include <memory>
#include <mutex>
#include <vector>

#include "parallel/fixpoint/chase.h"
#include "parallel/fixpoint/fixpoint.h"
#include "parallel/fixpoint/renaming.h"
#include "parallel/fixpoint/reserve.h"
#include "parallel/fixpoint/retraction.h"

namespace stoa {

struct Change {
  FactSet added;
  FactSet removed;  // before the additions
  std::vector<Rule> added_rules;
  std::vector<Rule> removed_rules;
  bool from_scratch = false;  // derive everything anew from the told facts
};

// Watches relations, and adds rules for what they hold while the fixpoint runs.
//
// A rule is never taken back during a change. One that rests on a fact has that fact as a ground atom in its
// body, so it stops applying, and its consequences are retracted, when the fact goes.
class RuleSource {
 public:
  struct Recalled {
    std::vector<Rule> kept;
    std::vector<Rule> withdrawn;  // the change removes them
  };

  virtual ~RuleSource() = default;
  virtual bool watches(Predicate predicate) const = 0;
  // Whether its rules rest on which names represent the terms of that predicate's facts.
  virtual bool takes_names_from(Predicate /*predicate*/) const { return false; }
  // Where it puts the rules that it does not give directly. An engine's sources share one.
  virtual Reserve* reserve() const { return nullptr; }
  // Whether to consult it only when the Datalog rules have nothing more to derive.
  virtual bool waits_for_rules() const { return false; }
  // Before each consultation, it may bring some of its rules to their fixpoint by other means than joins.
  // Returns whether it has.
  virtual bool take_shortcut(Fixpoint& /*fixpoint*/) { return false; }
  // The rules that the store calls for now. Those that the program has already may be left out.
  virtual std::vector<Rule> rules(Store& store, const Program& program) = 0;
  // The rules from which the stored facts were derived, before a change is applied to them.
  virtual Recalled recall(Store& store, const Program& program, const Change& /*change*/) {
    return {rules(store, program)};
  }
  // Once all sources are recalled: all that the change takes from some predicates, if it can work that out by
  // other means than their rules. What they keep must be closed under those.
  virtual FactSet settle(const Store& /*store*/, const Program& /*program*/, const Change& /*change*/) {
    return {};
  }
  // Called at the fixpoint.
  virtual void conclude(Store& /*store*/) {}
};

// What the sources know of a change beforehand.
struct Foreseen {
  std::vector<Rule> withdrawn;
  FactSet settled;
};

// Adds the rules that the sources keep to the program, as having seen all stored facts.
Foreseen recall_sources(const std::vector<RuleSource*>& sources, const Change& change, Store& store,
                        Program& program);

struct EngineOptions {
  ChaseKind chase = ChaseKind::restricted;
  uint64_t most_facts = ~uint64_t{0};
  SpareOrders spare_orders = SpareOrders::kept;
};

struct ChangeReport {
  uint64_t told_added = 0;
  uint64_t told_removed = 0;
  // Set where the work was not in proportion to the change.
  bool recomputed_all = false;
  bool recomputed_upper_strata = false;
  bool rechecked_nulls = false;
};

// Applies one change to a store, and brings the derived facts up to date.
class Engine {
 public:
  // The store must be closed under `rules` (those that stay), under the change's removed rules, and under
  // what the sources call for, unless the change is from scratch.
  Engine(Store& store, const std::vector<Rule>& rules, std::vector<RuleSource*> sources,
         const EngineOptions& options, Monitor& monitor);

  // Once for each engine.
  ChangeReport apply(const Change& change);

  // From any thread, until apply() reaches the fixpoint. The rule joins in after the current round.
  void add_rule(Rule rule);

  // It has the rules that the change could reach. After apply(), complete_program() adds all that can apply.
  const Program& program() const { return program_; }
  void complete_program();
  uint64_t rounds() const { return fixpoint_.rounds(); }

 private:
  ChangeReport maintain(const Change& change);
  void change_told(const Change& change);
  void restart_from(uint32_t stratum);
  bool take_added_rules();
  void note_changes();
  bool draw_on_reserve();
  bool consult_sources(bool idle);
  void accept_new_rules();
  void rename();
  void saturate(uint32_t stratum);
  bool can_carry_out(const Dissolution& dissolution) const;
  bool split_doubtful_classes();

  Store& store_;
  std::vector<RuleSource*> sources_;
  Reserve* reserve_;  // null if no source has one
  Program program_;
  Fixpoint fixpoint_;
  Chase chase_;
  Renaming renaming_;
  std::optional<Retraction> retraction_;  // while stored facts are being maintained
  ChangeReport report_;

  std::mutex inbox_mutex_;
  std::vector<Rule> inbox_;
  std::vector<bool> sources_due_;
  bool classes_grew_ = false;
  bool upper_strata_used_ = false;
  bool upper_strata_stale_ = false;
};

}  // namespace stoa
