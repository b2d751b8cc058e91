#pragma once

#include <cstdint>
#include <string_view>

#include "loaders/text/text_output.h"

// The Lehigh University Benchmark (Guo, Pan and Heflin), from its published profile.
namespace stoa {

inline constexpr std::string_view kLubmNamespace = "http://swat.cse.lehigh.edu/onto/univ-bench.owl#";

// N-Triples. A university's data depends on its number and the seed alone, so a larger scale extends a
// smaller.
void generate_lubm(uint64_t universities, uint64_t seed, TextOutput& output);

// The ontology's logical axioms, as N-Triples.
void generate_lubm_ontology(TextOutput& output);

}  // namespace stoa
