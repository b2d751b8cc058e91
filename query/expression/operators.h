#pragma once

#include <compare>

#include "query/expression/operand.h"

// The operators of SPARQL 1.1, section 17.3, on decoded operands. None is an error.
namespace stoa {

std::optional<bool> effective_boolean(const Operand& operand);

// Requires two terms.
bool same_term(const Operand& a, const Operand& b);

// An error where two literals may be one value for all that Stoa knows.
std::optional<bool> equal_values(const Operand& a, const Operand& b);

// For < and its like. Only NaN is unordered.
std::optional<std::partial_ordering> compare_operands(const Operand& a, const Operand& b);

// `operation` is one of + - * /.
Operand calculate(char operation, const Operand& a, const Operand& b);

}  // namespace stoa
