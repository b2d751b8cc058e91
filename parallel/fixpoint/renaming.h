#pragma once

#include <vector>

#include "core/hash_tables.h"
#include "parallel/fixpoint/fixpoint.h"
#include "parallel/operators/classes.h"

namespace stoa {

// Acts on derived equalities: joins the classes, and rewrites the facts of the smaller one, so that a name
// is rewritten at most log n times. A literal represents its class whatever the sizes. Literals with
// different values are never merged; their row in `equal` stays as it is, and is a contradiction.
class Renaming {
 public:
  explicit Renaming(Fixpoint& fixpoint) : fixpoint_(fixpoint) {}

  bool pending() const;

  // Returns whether any classes were joined.
  bool apply();

  // For when the classes have been dissolved.
  void forget() {
    rules_indexed_ = 0;
    rules_with_.clear();
  }

 private:
  // Rows of the old representative and the new.
  RunPtr join_classes(const Relation& equalities);
  void follow_cascade(Classes& classes);
  std::vector<std::pair<Predicate, RunPtr>> facts_with(const Relation& names) const;
  void update_aliases(const Run& renamed, const Relation& replaced);
  void rerun_rules_with_constants(const Run& renamed);

  Fixpoint& fixpoint_;
  Epoch seen_ = 0;
  size_t calls_ = 0;
  // In facts of a congruence closure: what the calls since the last one have cost, and when to look again.
  double work_ = 0;
  double work_for_a_closure_ = 0;
  size_t rules_indexed_ = 0;
  HashMap<TermId, std::vector<ActiveRule*>> rules_with_;  // by the representative of a constant
};

}  // namespace stoa
