#pragma once

#include "parallel/termination/blocking.h"

namespace stoa {

// A cycle of existential variables, where the nulls of each can reach every occurrence of a frontier variable
// of the next one's rule. Empty if the rules are jointly acyclic; with `blocking`, in the restricted sense.
Cycle joint_cycle(const Tgds& tgds, Blocking* blocking, Workspace& workspace);

}  // namespace stoa
