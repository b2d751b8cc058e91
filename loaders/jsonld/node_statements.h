#pragma once

#include "loaders/jsonld/expansion.h"
#include "loaders/statements.h"

namespace stoa::jsonld {

// Gives the statements of expanded nodes: "JSON-LD 1.1 Processing Algorithms and API", section 8.1, without
// a map of nodes in between. `place` is where they are in the document, and names those that have no label.
void add_statements(const Items& nodes, uint64_t place, Reading& reading, Documents& documents,
                    StatementBatch& batch);

}  // namespace stoa::jsonld
