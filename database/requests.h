#pragma once

#include "core/monitor.h"
#include "query/algebra/update.h"
#include "stoa/database.h"
#include "storage/store.h"

// A user's SPARQL text, parsed as the options say.
namespace stoa {

// A store gives its prefixes, and the nulls that parameters name. It may be null.
Query parse_query(std::string_view text, const QueryOptions& options, const Store* store);
Update parse_request(std::string_view text, const UpdateOptions& options, const Prefixes& known);

// Gives the warnings about a query's text, and about what it does not see of this store.
void warn_about(const Query& query, const QueryOptions& options, Store& store, Monitor& monitor);

}  // namespace stoa
