#pragma once

#include "core/edit_distance.h"
#include "link/measures/token_sets.h"

namespace stoa::link {

using Text = std::span<const char32_t>;

// Each value, decoded.
Lists<char32_t> characters_of(const Column& column);

// A code for each character, which tells a character's first occurrence from its second, and so on.
void add_occurrences(Text text, std::vector<uint64_t>& codes);

double jaro_similarity(Text a, Text b);

}  // namespace stoa::link
