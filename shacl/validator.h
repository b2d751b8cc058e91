#pragma once

#include "shacl/checks.h"

namespace stoa::shacl {

struct Validation {
  uint64_t targeted_shapes = 0;
  uint64_t focus_nodes = 0;            // added up over those
  std::vector<Violations> violations;  // none of them is empty
};

// Shapes that refer to one another get their greatest fixpoint: a node conforms unless there is a reason why
// not.
Validation validate(const Shapes& shapes, DataGraph& data, Monitor& monitor);

}  // namespace stoa::shacl
