#pragma once

#include "loaders/rls/rule_file.h"
#include "shacl/shapes.h"

namespace stoa::shacl {

// The sh:rule values of the shapes, as rules of a rule file. Throws for one that those cannot say.
std::vector<UserRule> translate_rules(const Shapes& shapes, const ShapesGraph& graph);

}  // namespace stoa::shacl
