#pragma once

#include <optional>
#include <set>
#include <string>

#include "tests/support/chase_query.h"
#include "tests/support/chase_structure.h"

namespace stoa::testing::dl {

// What a bounded chase found. All of it is entailed.
struct Entailed {
  bool contradiction = false;
  // Empty after a contradiction.
  std::set<std::string> lines;
  // The chase ended, with a model or a contradiction: nothing else is entailed.
  bool exact = false;
  // It is exact, or went deep and its last levels added nothing. Otherwise test for containment only.
  bool stable = false;

  // The lines as TrialDatabase::select gives them.
  std::string brief() const;
};

// The restricted chase with equality, straight from the first-order semantics. Each level gives a successor
// of its own to every element that lacks one, until there are `levels` or the structure is full.
class Chase {
 public:
  explicit Chase(const Ontology& ontology, int levels = 12) : Chase(ontology, Concept{}, levels) {}

  // "i0 type C1", "i0 p2 i1", and "i0 sameAs i1" for two names, both ways round.
  Entailed assertions() const;
  // A line such as "i0 i2" for each solution; the empty line if a query without variables holds.
  Entailed answers(const ConjunctiveQuery& query) const;
  // The classes, such as "C1", that contain class `number`, itself included. A contradiction if it is empty.
  static Entailed subsumers(const Ontology& ontology, int number, int levels = 12);

 private:
  // An unnamed element is in `probe`.
  Chase(const Ontology& ontology, const Concept& probe, int levels);
  template <class Read>
  Entailed compared(Read read) const;

  Structure last_;
  std::optional<Structure> earlier_;
  size_t probe_ = 0;
  bool ended_ = false;
};

}  // namespace stoa::testing::dl
