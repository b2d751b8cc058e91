#pragma once

#include "parallel/termination/tgd.h"
#include "parallel/termination/workspace.h"

namespace stoa {

struct EndlessChase {
  std::vector<Atom> data;
  Cycle cycle;
};

// Model-faithful cyclicity, or its restricted form, for one exact existential rule.
//
// Chases the rule's body with steps that are certain, until the rule matches again with a frontier variable's
// first value nested inside its new one. Putting the new values for the first then repeats those steps for
// ever. Finds nothing if an equality rule could apply, since merging terms can end a chase.
std::optional<EndlessChase> find_endless_chase(const Tgd& start, const Tgds& tgds, Predicate equal,
                                               ChaseKind kind, Workspace& workspace);

}  // namespace stoa
