#pragma once

#include "query/sparql/reader.h"

namespace stoa::sparql {

// A group graph pattern with its braces, translated as in section 18.2.2.
Pattern read_group(Reader& in);

// What follows VALUES.
Pattern read_values(Reader& in);

// These put an operator on top of `pattern`.
Pattern& wrap(Pattern& pattern, Pattern::Kind kind);
void join(Pattern& pattern, Pattern other);
void extend(Pattern& pattern, Variable variable, QueryExpression expression);

}  // namespace stoa::sparql
