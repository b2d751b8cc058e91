#pragma once

#include <map>
#include <set>
#include <vector>

#include "parallel/fixpoint/dissolution.h"
#include "parallel/fixpoint/fixpoint.h"

namespace stoa {

// Takes back what no longer follows after a change, by delete and rederive.
//
// It works one rank at a time, so that only facts that are really gone are passed upwards:
//   1. suspect every fact with a derivation, in the state before the change, that is now broken;
//   2. erase the suspects, and put back those that still follow in one step;
//   3. let the fixpoint derive the rest, along with whatever the change adds.
class Retraction {
 public:
  // Remembers the store as it is now as the state before the change.
  explicit Retraction(Fixpoint& fixpoint);

  // These facts are no longer told.
  void suspect(Predicate predicate, RunPtr rows);
  // The predicate loses just these facts, whatever its rules say.
  void settle(Predicate predicate, RunPtr lost);
  // This rule is no longer in the program.
  void suspect_consequences(const Rule& rule);

  // Each name of these classes stands for itself again, until rules make it equal to another.
  void dissolve(const Dissolution& dissolution);

  enum class Outcome {
    done,
    equality_in_doubt,  // all is done as if the doubtful() classes still held
    lower_chase_woken  // an existential rule of an earlier stratum must run again, and all that waited for it
  };

  // Requires that the strata below are complete, and that no classes have been joined since the change.
  Outcome run(uint32_t stratum);

  // The representatives of the classes that may have lost an equality.
  const std::vector<TermId>& doubtful() const { return doubtful_; }

  // The predicates that it has erased facts from.
  const std::set<Predicate>& shrunk() const { return shrunk_; }

  // Whether an existential rule has had to check all its matches again.
  bool woke_the_chase() const { return woke_the_chase_; }

 private:
  using Relations = std::map<Predicate, Relation>;
  using Rules = std::vector<ActiveRule*>;

  Relation old_facts(Predicate predicate) const;
  const Relation& gained(Predicate predicate);
  Relation lost(Predicate predicate) const;
  Relation changed_groups(const Rule& rule);

  void suspect_through(ActiveRule& active, const Relations& gone, bool first_pass,
                       std::vector<Fixpoint::Derivation>& out);
  void suspect_nulls(const ActiveRule& active, std::vector<Conjunction> bodies);
  std::set<Predicate> shaken_by(const Relations& gone, Rank rank) const;
  double work_to_derive(const std::set<Predicate>& predicates) const;
  Relations take_suspects(Rank rank, Relations& suspected);
  bool suspect_within(const Rules& rules, const Relations& gone, bool first_pass, double& work);
  bool is_read_above(Predicate predicate, Rank rank) const;
  Relations overdelete(Rank rank, const Rules& rules);
  RunPtr without_told(const Relation& all_told, RunPtr rows) const;
  RunPtr told_among(Predicate predicate, const Relation& rows) const;
  void erase(const Relations& suspects);
  void rederive(const Relations& erased, const Rules& rules);
  void note_losses(const Relations& erased, Rank rank);
  Outcome run_level(Rank rank, const Rules& rules);

  Fixpoint& fixpoint_;
  Store& store_;
  Program& program_;
  Equality equality_;  // as it was before the change
  Directory old_;
  std::map<Predicate, std::vector<RunPtr>> suspects_;
  std::set<Predicate> settled_;
  std::set<Predicate> shrunk_;
  std::set<Predicate> derived_anew_;  // all their facts are suspects
  Relations lost_;
  Relations gained_;
  std::vector<TermId> doubtful_;
  bool woke_the_chase_ = false;
};

}  // namespace stoa
