#pragma once

#include "parallel/fixpoint/program.h"
#include "query/wording.h"

namespace stoa {

// The matches of one constraint, or the pairs of different literals that one rule equates.
struct Breach {
  enum class Kind { constraint, clash };

  Kind kind;
  const Rule* rule;           // null for the clashes that only follow from others
  std::vector<Term> columns;  // what each column of `rows` stands for in the rule
  Relation rows;              // of a clash, each starts with the two literals
};

// Without the violations of the ontology in which one of the `explained` terms has a part.
std::vector<Breach> find_breaches(Store& store, const Program& program,
                                  const HashSet<TermId>& explained = {});

struct Premises {
  std::vector<Atom> holding, absent;
};

// The rule's body with the values of one row, less what only serves the reasoner. A fact that was loaded
// under other names has those, and is followed by their equalities.
Premises premises_of(const Breach& breach, std::span<const TermId> row, const Wording& wording, Store& store);

// The two literals at the start of the row, in the order of their keys.
std::array<TermId, 2> literals_in_order(std::span<const TermId> row, const Dictionary& dictionary);

}  // namespace stoa
