#pragma once

#include "loaders/writers/graph_writer.h"
#include "shacl/validator.h"

namespace stoa::shacl {

// The standard validation report.
void write_report(const Validation& validation, const ShapesGraph& graph, Format format,
                  const Prefixes& prefixes, TextOutput& output);

// The columns of for_each_result(). A path that is no property is spelt as in SPARQL, and of several messages
// there is the first.
inline const std::vector<std::string> kResultColumns{"severity", "focus",     "path", "value",
                                                     "message",  "component", "shape"};

// On the calling thread, constraint by constraint.
void for_each_result(const Validation& validation, const ShapesGraph& graph, RowSink sink);

}  // namespace stoa::shacl
