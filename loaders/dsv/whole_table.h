#pragma once

#include <absl/functional/function_ref.h>

#include <span>

#include "loaders/text/text_input.h"

namespace stoa {

// Visits the rows of a table in order, from its header on, but for those whose cells are all empty. The file
// shows its layout, as find_layout() says. The visitor returns what is wrong with a row, or nothing.
void read_whole_table(TextInput& input, Monitor& monitor,
                      absl::FunctionRef<std::string(std::span<const std::string_view>)> visit,
                      bool may_have_title = true);

}  // namespace stoa
