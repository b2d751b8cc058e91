#pragma once

#include <string_view>
#include <vector>

namespace stoa {

// Follows just enough of Turtle and TriG to know what is inside a string, an IRI, a comment or brackets.
// That tells where a file can be cut for parallel parsing, and finds what serd must not meet unprepared.
class TurtleScreen {
 public:
  struct Findings {
    size_t whole_statements = 0;  // bytes up to the last line end that lies between statements
    // Each statement that may hold a prefix or base declaration, as far as it is in these lines.
    std::vector<std::string_view> directives;
    // A bracket beyond the nesting limit, where serd would overflow the stack.
    const char* too_deep = nullptr;
    bool unnamed_nodes = false;  // a square or round bracket
    bool escaped_iris = false;
    std::vector<const char*> slips;       // characters in IRIs that serd refuses, and real files have
    std::vector<const char*> capitals;    // each B that starts a blank node's label
    std::vector<const char*> close_dots;  // each that ends a statement straight after an integer
  };

  // Requires whole lines, following those of the last call.
  Findings scan(std::string_view lines);

 private:
  const char* skip_long_string(const char* at, const char* end);

  char long_quote_ = 0;  // of the string that is open
  size_t depth_ = 0;
  bool between_statements_ = true;
  bool in_bare_directive_ = false;  // PREFIX and BASE end with their IRI, not with a dot
};

}  // namespace stoa
