#pragma once

#include <absl/functional/function_ref.h>

#include "loaders/text/chunks.h"

namespace stoa {

// Like parse_in_chunks, for a format whose lines each stand alone. `parse` returns false if no more is
// wanted.
//
// Each thread takes long stretches of a plain file, and waits for no other. What is near in the file so gets
// near ids, as on one thread, and the facts come nearly sorted.
void parse_lines(TextInput& input, absl::FunctionRef<bool(const Chunk&)> parse, const Tuning& tuning,
                 bool in_order);

}  // namespace stoa
