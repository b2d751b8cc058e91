#pragma once

#include <absl/functional/function_ref.h>

#include "shacl/shapes.h"

namespace stoa::shacl {

// Gives a node its id as a shape.
using ShapeNaming = absl::FunctionRef<ShapeId(TermId)>;

// Adds those of SHACL Core that the shape's node has.
void add_core_constraints(Shape& shape, const ShapesGraph& graph, ShapeNaming id_of);

}  // namespace stoa::shacl
