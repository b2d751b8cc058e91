#pragma once

#include "core/rule.h"

namespace stoa::horn {

// Drops each rule whose head the others derive from its body, the last rules first, and from a body of
// several classes those that follow from the rest. Requires rules with one head atom. Facts stay.
//
// The work is bounded for each rule, so a few that are implied may stay.
void drop_implied_rules(std::vector<Rule>& rules);

}  // namespace stoa::horn
