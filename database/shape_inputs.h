#pragma once

#include "database/inputs.h"

namespace stoa {

// A store that has these facts alone, as loaded ones, and the terms of `store`.
Store store_with(const FactSet& facts, const Store& store);

// For the inputs that have SHACL shapes. If the options ask for it, their SHACL rules join their rules. A
// load warns that it checks nothing.
void notice_shapes(Inputs& inputs, const ChangeOptions& options, Direction direction, const Store& store,
                   Monitor& monitor);

}  // namespace stoa
