#pragma once

#include <tbb/collaborative_call_once.h>

#include <array>
#include <mutex>
#include <optional>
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

  // A variable predicate, or a variable class, makes sources of the subject index, and of every relation that
  // could match and is not in it.
  Goal goal_for(const std::array<Term, 3>& triple) const;

  // The relations that hold triples, one for each class of equal names. Reads their names from the
  // dictionary.
  const std::vector<Predicate>& predicates() const;
  bool holds_triples(Predicate predicate) const;
  Relation facts(Predicate predicate) const;
  TermId type() const { return type_; }

  // A witness that a nominal pins down is in the relations like any name, and may be equal to names. These
  // are the ones that are equal to none.
  const Relation& nameless() const { return nameless_; }
  // How many names stand for the same as another.
  size_t merged_names() const { return equality_.aliases().size() + nameless_.size() - witnesses_.size(); }
  // The names of a representative that may be shown.
  std::vector<TermId> names_of(TermId representative) const;
  // Keeps these variables from pinned witnesses. Comes after Equality::answer_with_names.
  void hide_witnesses(Conjunction& conjunction, std::span<const Variable> variables) const;

 private:
  // Each triple is in one of the two.
  struct AllTriples {
    SubjectIndex index;
    std::vector<Predicate> others;
  };

  void find_witnesses();
  void list_predicates() const;
  const AllTriples& all_triples() const;
  AllTriples gather_triples() const;
  void add_sources(Goal& goal, const SubjectIndex& index, std::array<Term, 3> triple) const;
  void add_source(Goal& goal, Predicate predicate, std::array<Term, 3> triple) const;

  const Store& store_;
  bool told_only_;
  Equality equality_;
  TermId type_;
  Relation witnesses_{1};
  Relation nameless_{1};
  std::optional<std::pair<Predicate, Relation>> same_as_;  // less what only witnesses put there
  mutable std::once_flag listed_;
  mutable std::vector<Predicate> predicates_;
  mutable tbb::collaborative_once_flag gathered_;
  mutable AllTriples all_triples_;
};

}  // namespace stoa
