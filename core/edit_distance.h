#pragma once

#include <cstddef>
#include <span>

namespace stoa {

// Levenshtein's, 64 cells at a time, by the algorithm of Myers (1999).
size_t edit_distance(std::span<const char32_t> a, std::span<const char32_t> b);

}  // namespace stoa
