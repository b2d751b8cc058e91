#pragma once

#include <map>
#include <string>
#include <vector>

#include "owl/rl_rules.h"

namespace stoa {

// How many axioms of each kind the profile's rules do not fully cover. Empty for Profile::none.
std::map<std::string, uint64_t> uncovered_axioms(const Store& store, Profile profile);

// The ontologies that `added` imports and the store lacks, as IRIs in angle brackets.
std::vector<std::string> missing_imports(const Store& store, const FactSet& added);

}  // namespace stoa
