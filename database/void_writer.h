#pragma once

#include "core/prefixes.h"
#include "loaders/formats.h"
#include "loaders/text/text_output.h"
#include "stoa/listings.h"

namespace stoa {

// In the Vocabulary of Interlinked Datasets. A link's object end is in the terms of its extension void-ext,
// and a named graph in those of SPARQL's service description.
void write_void(const Contents& contents, Format format, Prefixes prefixes, TextOutput& output);

}  // namespace stoa
