#pragma once

#include <map>
#include <set>
#include <vector>

#include "core/monitor.h"
#include "parallel/fixpoint/program.h"
#include "parallel/join/equality.h"
#include "parallel/join/join.h"

namespace stoa {

// What a join costs in a round, however little it finds, in rows of a large one.
inline double round_work(const Tuning& tuning) { return static_cast<double>(tuning.task_rows) / 16; }

// What becomes of the column orders that rules have sorted, once no rule is left that reads them. A store
// that will change again wants them.
enum class SpareOrders { kept, freed };

// Semi-naive evaluation of a program's Datalog rules over a store.
//
// Every run of facts carries the epoch in which it was added, and every rule the epoch up to which it has
// seen the facts. A rule's delta is the runs in between. A new rule has seen nothing, so it first runs over
// everything and then takes part in the rounds like any other.
class Fixpoint {
 public:
  // Work for one round: each conjunction's output rows are facts of its predicate.
  struct Derivation {
    Predicate predicate;
    Conjunction body;
    ActiveRule* rule;
  };

  Fixpoint(Store& store, Program& program, Monitor& monitor);

  Store& store() { return store_; }
  Program& program() { return program_; }
  Equality equality() const { return {store_.facts(alias_), store_.tuning}; }
  Predicate alias() const { return alias_; }
  Epoch epoch() const { return epoch_; }
  uint64_t rounds() const { return rounds_; }

  // Counts the rows that the rule loses to type errors.
  RuleErrors errors_of(const Rule& rule) { return {type_errors_, rule.origin}; }
  void warn_of_type_errors() const { type_errors_.report(monitor_, "gave a rule no result"); }

  // Stops with a limit fault once more facts than this have been derived.
  void limit_facts(uint64_t facts) { most_facts_ = facts; }

  void treat_spare_orders(SpareOrders treatment) { spare_orders_ = treatment; }

  // Stratifies the program anew, after rules were added.
  void reschedule();
  // Makes the rule run over all facts again.
  void rerun(ActiveRule& rule);

  // The lowest rank of a Datalog rule with work to do.
  std::optional<Rank> next_rank() const;
  // Applies all rules of that rank that have work, in parallel.
  void run_round();

  // The rule's body once for each way to match something that the rule has not seen. It has then seen all.
  std::vector<Conjunction> take_unseen(ActiveRule& rule, const std::vector<Term>& output);

  // The facts that these derive. None if that is expected to take more than `work`, in rows of a join;
  // otherwise `work` shrinks by it.
  std::optional<FactSet> evaluate_within(std::vector<Derivation> derivations, double& work);
  // Those that the store lacks.
  FactSet evaluate_new(std::vector<Derivation> derivations);

  // Adds facts as one new epoch, and wakes the rules that read them. Requires facts that are new.
  void insert(const FactSet& facts, bool derived = true);

  // Puts a superset in the place of the predicate's facts, as one new epoch. To the rules that read them, all
  // are new.
  void widen(Predicate predicate, SegmentPtr facts);

  // The predicates that have gained facts since the last call.
  std::set<Predicate> take_changed() { return std::exchange(changed_, {}); }

 private:
  struct Planned {
    Predicate predicate;
    ActiveRule* rule;
    std::optional<Join> join;
  };

  std::vector<Planned> plan(std::vector<Derivation> derivations);
  std::vector<Planned> plan_new(std::vector<Derivation> derivations);
  FactSet run(const std::vector<Planned>& planned, absl::FunctionRef<const Relation*(Predicate)> known);
  FactSet run_new(const std::vector<Planned>& planned);
  void wake(ActiveRule& rule);
  void announce(Predicate grown);
  void count_derived(size_t facts);
  std::vector<ActiveRule*> try_walk(ActiveRule& rule);
  void walk_instead(std::vector<Planned>& planned);
  void compact(Predicate predicate, Relation& relation) const;
  void free_spare_orders(const std::vector<ActiveRule*>& round);

  Store& store_;
  Program& program_;
  Monitor& monitor_;
  Predicate alias_;
  Epoch epoch_ = 0;
  uint64_t rounds_ = 0;
  uint64_t derived_ = 0;
  uint64_t most_facts_ = ~uint64_t{0};
  std::map<Rank, std::vector<ActiveRule*>> agenda_;
  std::set<Predicate> changed_;
  TypeErrors type_errors_;
  SpareOrders spare_orders_ = SpareOrders::kept;
  std::set<Predicate> read_in_rank_;
  std::set<Predicate> freed_;
};

}  // namespace stoa
