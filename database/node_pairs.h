#pragma once

#include "database/inputs.h"

// A replacement keeps the blank nodes of a file's old version where it can. The store remembers which node
// stands for which of the new version's, so that a later load or removal of that version finds them.
namespace stoa {

// For a source that is being replaced.
void keep_old_blank_nodes(SourceInput& input, Store& store);
// For any other.
void recall_blank_nodes(SourceInput& input, const Store& store);
void forget_node_pairs(SourceId source, Store& store);

}  // namespace stoa
