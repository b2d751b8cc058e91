#pragma once

#include "query/sparql/reader.h"

namespace stoa::sparql {

// An aggregate is added to `aggregates`, and its result's variable takes its place. Where that is null,
// aggregates are refused.
QueryExpression read_expression(Reader& in, std::vector<QueryAggregate>* aggregates);

// An expression in brackets, or a call; nothing if neither starts here.
std::optional<QueryExpression> read_constraint(Reader& in, std::vector<QueryAggregate>* aggregates);

inline QueryExpression value_of(Variable variable) { return {QueryExpression::Kind::term, {"", variable}}; }

inline bool is_variable(const QueryExpression& expression) {
  return expression.kind == QueryExpression::Kind::term && expression.term.is_variable();
}

}  // namespace stoa::sparql
