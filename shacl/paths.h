#pragma once

#include <absl/functional/function_ref.h>

#include "query/algebra/algebra.h"
#include "shacl/shapes_graph.h"

namespace stoa::shacl {

// `owner` has the path as its value.
Path read_path(TermId node, TermId owner, const ShapesGraph& graph);

// In SPARQL's syntax. `spell` gets each property's key.
std::string spell_path(const Path& path, absl::FunctionRef<std::string(const std::string&)> spell);

// The triples that a path is written in, one after another. Requires that read_path() takes it.
Terms triples_of_path(TermId node, const ShapesGraph& graph);

}  // namespace stoa::shacl
