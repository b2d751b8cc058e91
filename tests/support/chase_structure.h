#pragma once

#include <array>
#include <bitset>
#include <vector>

#include "tests/support/random_horn.h"

namespace stoa::testing::dl {

constexpr size_t kElements = 256;
using Elements = std::bitset<kElements>;

template <class Visit>
void for_each(const Elements& elements, Visit visit) {
  for (size_t e = elements._Find_first(); e < kElements; e = elements._Find_next(e)) visit(e);
}

// A finite first-order structure that only grows, or shrinks by identifying elements.
struct Structure {
  Structure() { names.fill(kElements); }

  const Elements& successors(Role role, size_t from) const { return edges[row(role) + from]; }
  // The elements with a successor in `targets`.
  Elements before(Role role, const Elements& targets) const;
  // The concept is one that may stand on the left of an inclusion.
  Elements extension(const Concept& condition) const;

  // There must be room.
  size_t add_element();
  void include(Elements& set, const Elements& more);
  void relate(Role role, size_t from, const Elements& targets);
  // Makes one element of them all.
  void identify(const Elements& elements);

  static size_t row(Role role) { return static_cast<size_t>(2 * role.property + role.inverse) * kElements; }

  Elements domain;
  std::array<size_t, kIndividuals> names{};                      // kElements for one that does not occur
  std::vector<Elements> sets = std::vector<Elements>(kClasses);  // the classes, then the chase's own
  std::vector<Elements> edges = std::vector<Elements>(kElements * 2 * kProperties);
  std::vector<Elements> unequal = std::vector<Elements>(kElements);
  bool contradiction = false;
  size_t changes = 0;
};

}  // namespace stoa::testing::dl
