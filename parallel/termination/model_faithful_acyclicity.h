#pragma once

#include "parallel/termination/blocking.h"

namespace stoa {

// Runs the Skolem chase on the critical instance until a null has its own function symbol inside it, and
// returns the rules in between. Empty if the rules are model-faithful acyclic. With `blocking`, the chase
// leaves out blocked matches, which is the restricted criterion.
Cycle model_faithful_cycle(const Tgds& tgds, Blocking* blocking, Workspace& workspace);

}  // namespace stoa
