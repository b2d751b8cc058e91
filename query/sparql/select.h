#pragma once

#include "query/sparql/reader.h"

namespace stoa::sparql {

// A whole query after its prologue, in any of the four forms.
Query read_query(Reader& in);

// From SELECT up to the closing brace.
Pattern read_subquery(Reader& in);

// Any number of `keyword` clauses: FROM, or an update's USING.
std::optional<Dataset> read_dataset(Reader& in, std::string_view keyword);

}  // namespace stoa::sparql
