#pragma once

#include "loaders/statements.h"

namespace stoa {

// JSON-LD 1.1. The nodes of a document that is one array or one graph are read in parallel, unless
// `in_order`.
void read_jsonld(Reading& reading, StatementSink sink, bool in_order);

}  // namespace stoa
