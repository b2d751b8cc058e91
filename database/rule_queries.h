#pragma once

#include "core/monitor.h"
#include "loaders/text/text_output.h"
#include "stoa/database.h"
#include "storage/store.h"

// Tables from predicates of any arity.
namespace stoa {

// The distinct answers to `?-` and a rule's body, in a format for solutions.
void answer_rule_query(std::string_view text, const QueryOptions& options, Store& store, TextOutput& output,
                       Monitor& monitor);

// The facts of `options.predicate`, in columns c1, c2 and so on.
void export_predicate(const ExportOptions& options, Store& store, TextOutput& output);

}  // namespace stoa
