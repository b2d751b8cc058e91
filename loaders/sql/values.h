#pragma once

#include <string>
#include <string_view>

// SQL's values as the natural RDF literals of R2RML, section 10.2.
namespace stoa::sql {

enum class Type { null, text, integer, decimal, real, boolean, binary, date, time, timestamp };

struct Value {
  Type type = Type::null;
  std::string_view text;  // the lexical form
};

// A bare IRI; empty for text.
std::string_view datatype_of(Type type);

// From the text that a database gives, or the bytes of a binary. The result may lie in `spare`. What its type
// cannot have, such as the date 0000-00-00, stays text.
Value natural_value(Type type, std::string_view raw, std::string& spare);

}  // namespace stoa::sql
