#pragma once

#include <span>
#include <vector>

#include "parallel/join/conjunction.h"
#include "storage/directory/symbols.h"
#include "storage/store.h"

namespace stoa {

// The reasoner's own predicate that rules derive for equality. kAliasSymbol has the classes that result.
inline constexpr std::string_view kEqualSymbol = "#equal";

// In the copy of a store that answers with one name for each class: its representative, and that name.
inline constexpr std::string_view kChosenSymbol = "#chosen";

// Reads the equality classes from the alias relation.
class Equality {
 public:
  Equality(Relation aliases, const Tuning& tuning) : aliases_(std::move(aliases)), tuning_(&tuning) {}
  explicit Equality(const Store& store)
      : Equality(store.facts({store.dictionary->find(kAliasSymbol), 2}), store.tuning) {}

  const Relation& aliases() const { return aliases_; }
  bool trivial() const { return aliases_.empty(); }

  // These replace each name with its class's representative.
  void canonicalise(std::span<TermId> names) const;
  TermId canonical(TermId name) const;
  Term canonical(Term term) const { return term.is_variable ? term : Term::constant(canonical(term.value)); }
  RunPtr canonical(RunPtr rows) const;

  // Makes a conjunction over representatives give every name: for its output, filters and resources, and for
  // all its variables if it is counted.
  void answer_with_names(Conjunction& conjunction) const;

  // From now on, answer_with_names() gives only these, if there are any.
  void choose_names(Relation chosen) { chosen_ = std::move(chosen); }

  size_t class_size(TermId representative) const;
  // The representative comes first.
  std::vector<TermId> names_of(TermId representative) const;
  // The chosen one alone, if there is one.
  std::vector<TermId> shown_names_of(TermId representative) const;

 private:
  Relation aliases_;
  Relation chosen_{2};
  const Tuning* tuning_;
};

}  // namespace stoa
