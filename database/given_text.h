#pragma once

#include "database/inputs.h"

namespace stoa {

// The facts and rules of a document in a program's memory, as if an update had stated them. The store keeps
// its prefixes.
Inputs read_given_text(std::string_view text, const ChangeOptions& options, TextTarget target,
                       uint64_t blank_scope, Store& store, Monitor& monitor);

// A transaction that loads it.
ChangeSummary apply_given_text(std::string_view text, const ChangeOptions& options, TextTarget target,
                               Store& store, Monitor& monitor);

}  // namespace stoa
