#pragma once

#include "link/source.h"

namespace stoa::link {

// Entities that have much the same properties, such as a graph's persons, or its addresses.
struct Kind {
  std::string filters;  // SPARQL that keeps just them; empty if they are all
  std::vector<Item> entities;
};

// At least one, and each entity is in one. `variable` is that of the filters.
std::vector<Kind> kinds_of(Source& source, const std::string& variable);

}  // namespace stoa::link
