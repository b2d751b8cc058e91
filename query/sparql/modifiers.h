#pragma once

#include "query/sparql/reader.h"

namespace stoa::sparql {

// A SELECT clause. The other forms of query have an empty one.
struct Selection {
  struct Item {
    Variable variable;
    size_t offset;
    std::optional<QueryExpression> expression;
  };

  std::vector<Item> items;
  std::optional<size_t> star;  // its offset
  bool distinct = false;
  bool projects = false;  // whether this is a SELECT at all
  std::vector<QueryAggregate> aggregates;
};

// Reads all that may follow the WHERE clause, and applies it and the selection to `pattern`, as in sections
// 18.2.4 and 18.2.5. Returns the selected variables.
std::vector<Variable> read_modifiers(Reader& in, Selection selection, Pattern& pattern);

}  // namespace stoa::sparql
