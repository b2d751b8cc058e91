#pragma once

#include "owl/horn/class_names.h"

namespace stoa::horn {

// Ties each class expression's class to what it is made of, in the directions that the axioms need. What is
// beyond Horn becomes a gap.
void add_definitions(const Ontology& ontology, DataRanges& ranges, ClassNames& names, Draft& draft);

}  // namespace stoa::horn
