#pragma once

#include "stoa/database.h"
#include "storage/store.h"

namespace stoa {

// Those of the rule files in their order, and then the ontology's by their matches.
std::vector<RuleSummary> summarise_rules(Database::Rules which, Store& store);

}  // namespace stoa
