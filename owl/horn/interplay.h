#pragma once

#include "owl/horn/data_ranges.h"
#include "owl/horn/draft.h"

namespace stoa::horn {

// The role that a property or an inverse property expression stands for.
Role role_of_node(TermId node, Draft& draft);

// Adds a gap for each axiom that is Horn, but that meets unnamed individuals or data values in a way that is
// not followed to the end.
void add_interplay_gaps(const Ontology& ontology, const DataRanges& ranges, Draft& draft);

}  // namespace stoa::horn
