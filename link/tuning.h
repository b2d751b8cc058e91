#pragma once

#include "link/comparison.h"

namespace stoa::link {

// Fills in the task's rule, threshold and limits from the data alone. docs/linking.md has the method.
void choose_rule(Task& task, const Sides& sides);

}  // namespace stoa::link
