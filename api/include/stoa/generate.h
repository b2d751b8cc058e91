#pragma once

#include <optional>

#include "stoa/common.h"

namespace stoa {

struct GenerateOptions {
  std::string benchmark = "lubm";  // or uobm, reactome or uniprot
  uint64_t scale = 1;  // universities; top-level pathways for reactome; protein entries for uniprot
  uint64_t seed = 0;
  std::optional<Output> ontology;
};

// N-Triples that depend on the options alone, not on the machine or the number of threads.
void generate(const GenerateOptions& options, const Output& data, const Settings& settings = {});

}  // namespace stoa
