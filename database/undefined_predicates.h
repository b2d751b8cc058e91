#pragma once

#include <set>

#include "core/monitor.h"
#include "loaders/rls/rule_file.h"
#include "parallel/fixpoint/program.h"
#include "storage/store.h"

namespace stoa {

// Warns of each predicate in the bodies of these rules that has no fact, no rule of the program and no
// import, and that no triple mentions either.
void warn_of_undefined_predicates(const std::vector<UserRule>& rules, const std::set<TermId>& imported,
                                  const Program& program, Store& store, Monitor& monitor);

}  // namespace stoa
