#pragma once

#include "core/monitor.h"
#include "loaders/formats.h"
#include "loaders/text/text_output.h"
#include "storage/store.h"

namespace stoa {

enum class FactKinds { all, told, inferred };

// Writes the store's triples, one a line, which is valid in all four formats: N-Triples, N-Quads, Turtle and
// TriG. What the format cannot hold is left out with a warning.
void export_graph(Store& store, FactKinds kinds, Format format, TextOutput& output, Monitor& monitor);

}  // namespace stoa
