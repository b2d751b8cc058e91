#pragma once

#include "loaders/rls/expressions.h"

namespace stoa {

// Reads the statement after an '@' at `offset`, up to but not including its final dot, into `file`.
void parse_directive(Scanner& scanner, ExpressionParser& terms, const Dialect& dialect,
                     Dictionary& dictionary, size_t offset, RuleFile& file);

}  // namespace stoa
