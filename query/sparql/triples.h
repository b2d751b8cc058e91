#pragma once

#include "query/sparql/reader.h"

namespace stoa::sparql {

// What a template may hold. It has no paths, and its blank nodes are keys, not variables.
struct TemplateRules {
  std::string_view clause;  // for errors
  bool variables = true;
  bool blank_nodes = true;
};

// Adds one subject's triples and paths to `basic`. `block` identifies the basic graph pattern.
void read_triples(Reader& in, size_t block, Pattern& basic);

// Triples with dots between them, up to a '}' or GRAPH.
std::vector<TriplePattern> read_template(Reader& in, const TemplateRules& rules);

}  // namespace stoa::sparql
