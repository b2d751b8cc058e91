#pragma once

#include <array>
#include <mutex>
#include <vector>

#include "parallel/join/equality.h"

namespace stoa {

// A store's classes and properties, seen as the triples of the default graph.
class GraphView {
 public:
  // With `told_only`, the loaded facts as they were written.
  GraphView(const Store& store, bool told_only);

  const Equality& equality() const { return equality_; }

  // The key's representative; kNoTerm, which matches nothing, if the store lacks it.
  TermId constant(std::string_view key) const;

  // A variable predicate, or a variable class, makes a source of every relation that could match.
  Goal goal_for(const std::array<Term, 3>& triple) const;

  // The relations that hold triples, one for each class of equal names. Reads their names from the
  // dictionary.
  const std::vector<Predicate>& predicates() const;
  Relation facts(Predicate predicate) const;
  TermId type() const { return type_; }

 private:
  void list_predicates() const;
  void add_source(Goal& goal, Predicate predicate, std::array<Term, 3> triple) const;

  const Store& store_;
  bool told_only_;
  Equality equality_;
  TermId type_;
  mutable std::once_flag listed_;
  mutable std::vector<Predicate> predicates_;
};

}  // namespace stoa
