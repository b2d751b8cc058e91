#pragma once

#include "core/monitor.h"
#include "loaders/text/text_output.h"
#include "storage/store.h"

namespace stoa {

// What a patch ends with, once its change is certain.
inline constexpr std::string_view kPatchEnd = "TC .\n";

// Writes what turns the export of one version into that of the next, as RDF Patch without its end. The two
// must share their dictionary. Facts that are no triples are left out with a warning.
void write_patch(Store& before, Store& after, TextOutput& output, Monitor& monitor);

}  // namespace stoa
