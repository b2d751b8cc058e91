#pragma once

#include <array>
#include <cstdint>
#include <string_view>

#include "loaders/text/text_output.h"

// Synthetic data with the vocabulary, IRIs and distributions of the University Ontology Benchmark (Ma et
// al.).
namespace stoa {

inline constexpr std::string_view kUobmNamespace = "http://semantics.crl.ibm.com/univ-bench-dl.owl#";

struct UobmField {
  std::string_view name;
  std::array<std::string_view, 10> subjects;
};

// What students major in. The misspellings are the vocabulary's.
inline constexpr std::array<UobmField, 4> kUobmFields{
    {{"Engineering",
      {"Aeronautical_Engineering", "Biomedical_Engineering", "Chemical_Engineering", "Civil_Engineering",
       "Computer_Engineering", "Electrical_Engineering", "Industry_Engineering",
       "Materical_Science_Engineering", "Mechanical_Engineering", "Petroleuml_Engineering"}},
     {"FineArts",
      {"Architecture", "Asian_Arts", "Drama", "Latin_Arts", "Media_Arts_And_ciences", "Medieval_Arts",
       "Modern_Arts", "Musics", "Performing_Arts", "Theatre_and_Dance"}},
     {"HumanitiesAndSocial",
      {"Anthropology", "Economics", "English", "History", "Humanities", "Linguistics", "Modern_Languages",
       "Philosophy", "Psychology", "Religions"}},
     {"Science",
      {"Astronomy", "Biology", "Chemistry", "Computer_Science", "Geosciences", "Marine_Science",
       "Materials_Science", "Mathematics", "Physics", "Statistics"}}}};

// N-Triples. A university links only to itself and the one before it, so a larger scale extends a smaller.
void generate_uobm(uint64_t universities, uint64_t seed, TextOutput& output);

// A Horn ontology of that vocabulary, as N-Triples.
void generate_uobm_ontology(TextOutput& output);

}  // namespace stoa
