#pragma once

#include <cstddef>
#include <utility>

#include "tests/support/random_horn.h"

namespace stoa::testing::dl {

// Drops every item without which `holds` stays true.
template <class Item, class Holds>
std::vector<Item> shrunk(std::vector<Item> items, Holds holds) {
  for (size_t i = items.size(); i-- > 0;) {
    std::vector<Item> fewer = items;
    fewer.erase(fewer.begin() + static_cast<ptrdiff_t>(i));
    if (holds(fewer)) items = std::move(fewer);
  }
  return items;
}

// In a random ontology, most consequences have a short proof or several, which hides a missing rule. This one
// has a consequence that needs unnamed individuals and every axiom; each round looks for a longer such proof.
Ontology intricate_ontology(unsigned seed, Fragment fragment, int rounds = 16);

}  // namespace stoa::testing::dl
