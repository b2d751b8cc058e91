#pragma once

#include "core/monitor.h"
#include "core/prefixes.h"
#include "loaders/formats.h"
#include "loaders/text/text_output.h"
#include "storage/store.h"

namespace stoa {

enum class FactKinds { all, told, inferred };

// Writes the store's triples as N-Triples, N-Quads, Turtle or TriG. What the format cannot hold is left out
// with a warning.
void export_graph(Store& store, FactKinds kinds, Format format, TextOutput& output, Monitor& monitor,
                  const Prefixes& prefixes = {});

}  // namespace stoa
