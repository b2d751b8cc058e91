#pragma once

#include <absl/functional/function_ref.h>

#include <span>

#include "loaders/text/text_input.h"

namespace stoa {

// Visits the rows of a table in order, but for those whose cells are all empty. The first line says whether
// tabs, commas or semicolons are between cells. Text that is not UTF-8 is read as Windows-1252, with a
// warning. The visitor returns what is wrong with a row, or nothing.
void read_whole_table(TextInput& input, Monitor& monitor,
                      absl::FunctionRef<std::string(std::span<const std::string_view>)> visit);

}  // namespace stoa
