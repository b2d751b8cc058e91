#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "core/rule.h"

// Queries as every front end hands them over. Terms are keys, so a query can be parsed without a database.
namespace stoa {

struct QueryTerm {
  std::string key;  // empty for a variable
  Variable variable = 0;

  bool is_variable() const { return key.empty(); }
};

using TriplePattern = std::array<QueryTerm, 3>;

struct Query {
  enum class Form { select, ask };

  Form form = Form::select;
  std::vector<std::string> variables;  // names without the ?; a blank node's starts with _:
  std::vector<TriplePattern> pattern;
  std::vector<Variable> projection;
  bool distinct = false;
  uint64_t offset = 0;
  std::optional<uint64_t> limit;
};

}  // namespace stoa
