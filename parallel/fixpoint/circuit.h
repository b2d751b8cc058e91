#pragma once

#include <optional>
#include <vector>

#include "parallel/fixpoint/program.h"
#include "parallel/join/equality.h"

namespace stoa {

// Recursive rules that a walk can bring to their fixpoint at once; see operators/closure.h. Each passes a key
// on from one body atom to its head, and the rest of its body says where the one other column moves:
//
//   leaves(?key, ?p) :- holds(?key, ?p), open(?p) .
//   holds(?key, ?q) :- leaves(?key, ?p), edge(?p, ?q) .
class Circuit {
 public:
  // Those that lead from the rule's head back to it, where that column of the head moves. Empty unless the
  // rule is among them.
  Circuit(ActiveRule& rule, uint32_t moving_column, const Program& program);

  std::vector<ActiveRule*> rules() const;
  // With those that the search for the circuit came upon.
  const std::vector<ActiveRule*>& rules_met() const { return met_; }

  // Whether other recursive rules add to its predicates, so that one walk will not end their recursion.
  bool is_fed(const Program& program) const;

  // All that the rules derive in any number of rounds and that the store lacks. None if a walk would cost
  // more than `work`, which is in rows of a join, or does not fit in memory.
  std::optional<FactSet> walk(Store& store, const Equality& equality, double work) const;

 private:
  struct Place {
    Predicate predicate;
    Order order;  // as in Walk::Place
  };

  struct Move {
    ActiveRule* rule;
    size_t atom;  // that has the key
    uint32_t from, to;
  };

  void follow_writers(const Program& program);
  void keep_what_is_reached();

  std::vector<Place> places_;  // the first is the rule's head
  std::vector<Move> moves_;
  std::vector<ActiveRule*> met_;
  bool is_transitive_ = false;  // its one rule has the head's own relation for edges
};

}  // namespace stoa
