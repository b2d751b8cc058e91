#pragma once

#include <span>
#include <string_view>

#include "core/value.h"

namespace stoa {

using Arguments = std::span<const Value>;

// A built-in function. `apply` requires defined arguments, as many as the bounds allow.
struct Function {
  static constexpr size_t kMany = ~size_t{0};

  std::string_view name;
  size_t min_arguments;
  size_t max_arguments;
  Value (*apply)(Arguments);
  bool is_test = false;  // it gives a boolean, so a call can stand alone in a body
};

// Case does not matter. Null if there is no such function.
const Function* find_function(std::string_view name);

// The tables that find_function() searches, besides its own of tests and conversions.
std::span<const Function> number_functions();
std::span<const Function> string_functions();

// Why `pattern` is no regular expression for REGEX; empty if it is one.
std::string regex_problem(const std::string& pattern);

}  // namespace stoa
