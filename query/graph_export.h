#pragma once

#include "core/monitor.h"
#include "core/prefixes.h"
#include "loaders/formats.h"
#include "loaders/text/text_output.h"
#include "query/stored_triples.h"
#include "storage/store.h"

namespace stoa {

enum class TripleOrder { any, sorted };

// Writes the store's triples in one of GraphWriter's formats. Named graphs that the format cannot hold, and
// facts that are no triples, are left out with a warning.
void export_graph(Store& store, FactKinds kinds, Format format, TextOutput& output, Monitor& monitor,
                  const Prefixes& prefixes = {}, TripleOrder order = TripleOrder::any);

}  // namespace stoa
