#pragma once

#include <cstdint>
#include <string_view>

#include "loaders/text/text_output.h"

// Synthetic pathways in the shape of Reactome's BioPAX Level 3 exports. They have no biological meaning.
namespace stoa {

inline constexpr std::string_view kBiopaxNamespace = "http://www.biopax.org/release/biopax-level3.owl#";

// N-Triples. A top-level pathway links only to those before it, so a larger scale extends a smaller.
void generate_reactome(uint64_t pathways, uint64_t seed, TextOutput& output);

// A Horn ontology of the vocabulary that the data uses, as N-Triples.
void generate_reactome_ontology(TextOutput& output);

}  // namespace stoa
