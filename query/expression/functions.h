#pragma once

#include <span>

#include "core/xsd/regex.h"
#include "query/expression/expression.h"
#include "query/expression/operand.h"

namespace stoa {

struct Call {
  std::span<const Operand> arguments;  // decoded, and none is an error
  Scratch& scratch;
  ExpressionContext& context;
  uint64_t solution;
  const xsd::Regex* regex;  // for REGEX and REPLACE

  const Operand& operator[](size_t i) const { return arguments[i]; }
  size_t size() const { return arguments.size(); }
};

// A function of SPARQL 1.1, section 17.4, that is an error if any of its arguments is.
struct QueryFunction {
  static constexpr size_t kMany = ~size_t{0};

  std::string_view name;
  size_t min_arguments;
  size_t max_arguments;
  Operand (*apply)(const Call&);
  bool deterministic = true;
};

// Null if there is none.
const QueryFunction* find_query_function(std::string_view name);

// The table that it searches besides its own.
std::span<const QueryFunction> query_string_functions();

// Whether the datatype's IRI names a function.
bool is_cast(xsd::Type type);
// `datatype` is the IRI of `type`, and must outlive the result.
Operand cast(const Operand& operand, xsd::Type type, std::string_view datatype, Scratch& scratch);

}  // namespace stoa
