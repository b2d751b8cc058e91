#pragma once

#include <array>
#include <cstdint>
#include <string_view>

#include "loaders/text/text_output.h"

// Synthetic protein entries in the shape of UniProt's RDF. They have no biological meaning.
namespace stoa {

inline constexpr std::string_view kUniprotNamespace = "http://purl.uniprot.org/core/";

struct UniprotAnnotation {
  std::string_view kind;  // the class, less _Annotation
  size_t in_four_entries;
  bool located;  // it is about a range of the sequence
  bool commented;
  size_t most_substitutions = 0;
};

inline constexpr std::array<UniprotAnnotation, 25> kUniprotAnnotations{
    {{"Beta_Strand", 22, true, false},
     {"Chain", 4, true, true},
     {"Cross-link", 4, true, true},
     {"Disulfide_Bond", 6, true, false},
     {"Domain_Extent", 2, true, true},
     {"Glycosylation", 9, true, true},
     {"Helix", 7, true, false},
     {"Modified_Residue", 16, true, true},
     {"Motif", 6, true, true},
     {"Mutagenesis", 51, true, true, 4},
     {"Natural_Variant", 3, true, true, 1},
     {"Region", 1, true, true},
     {"Sequence_Conflict", 4, true, false, 1},
     {"Signal_Peptide", 4, true, false},
     {"Site", 10, true, true},
     {"Topological_Domain", 4, true, true},
     {"Transmembrane", 2, true, true},
     {"Turn", 5, true, false},
     {"Disease", 1, false, true},
     {"Domain", 6, false, true},
     {"Function", 5, false, true},
     {"PTM", 5, false, true},
     {"Similarity", 6, false, true},
     {"Subunit", 2, false, true},
     {"Tissue_Specificity", 4, false, true}}};

// N-Triples. An entry links only to those before it, so a larger scale extends a smaller.
void generate_uniprot(uint64_t entries, uint64_t seed, TextOutput& output);

// A Horn ontology of the core vocabulary that the data uses, as N-Triples.
void generate_uniprot_ontology(TextOutput& output);

}  // namespace stoa
