#pragma once

#include <string>
#include <vector>

#include "api/catalog.h"

namespace stoa {

struct Inputs {
  FactSet facts;
  std::vector<UserRule> rules;
};

enum class Direction { load, remove };

// Reads a change's files, in parallel, and keeps the catalog's blank-node scopes and the store's prefixes up
// to date.
Inputs read_inputs(const std::vector<std::string>& files, const ChangeOptions& options, Direction direction,
                   Catalog& catalog, Store& store, Monitor& monitor);

}  // namespace stoa
