#pragma once

#include <span>

#include "storage/store.h"

namespace stoa {

// What it takes to split some equality classes into their names.
struct Dissolution {
  // The classes that have these names.
  Dissolution(std::span<const TermId> members, const Store& store);

  // Whether one of the names is a class or a property, or so many facts have them that deriving all anew is
  // no slower.
  bool is_sweeping(const Store& store) const;

  Relation names{1};  // with the representatives
  FactSet facts;      // that mention the classes
};

}  // namespace stoa
