#include "link/measures/characters.h"

#include <algorithm>

#include "core/unicode.h"

namespace stoa::link {

Lists<char32_t> characters_of(const Column& column) {
  Lists<char32_t> texts;
  size_t count = 0;
  for (Item item = 0; item < column.values(); ++item) count += column[item].size();
  texts.members.reserve(count);
  for (Item item = 0; item < column.values(); ++item) {
    const std::string_view value = column[item];
    for (size_t at = 0; at < value.size();) texts.members.push_back(next_character(value, at));
    texts.ends.push_back(texts.members.size());
  }
  return texts;
}

void add_occurrences(Text text, std::vector<uint64_t>& codes) {
  // Characters that share a counter are one character to a filter, which only lets more through.
  std::array<uint32_t, 128> seen{};
  for (const char32_t c : text)
    codes.push_back(uint64_t{seen[c % seen.size()]++} * seen.size() + c % seen.size());
}

double jaro_similarity(Text a, Text b) {
  const size_t reach = std::max<size_t>(std::max(a.size(), b.size()) / 2, 1) - 1;
  thread_local std::vector<uint8_t> is_taken;
  thread_local std::vector<char32_t> matched;
  is_taken.assign(b.size(), 0);
  matched.clear();
  for (size_t i = 0; i < a.size(); ++i) {
    for (size_t j = i - std::min(i, reach); j < std::min(b.size(), i + reach + 1); ++j) {
      if (is_taken[j] != 0 || a[i] != b[j]) continue;
      is_taken[j] = 1;
      matched.push_back(a[i]);
      break;
    }
  }
  if (matched.empty()) return 0;
  size_t misplaced = 0;
  for (size_t j = 0, next = 0; j < b.size(); ++j)
    misplaced += is_taken[j] != 0 && b[j] != matched[next++] ? 1 : 0;
  const size_t transpositions = misplaced / 2;
  const auto matches = static_cast<double>(matched.size());
  return (matches / static_cast<double>(a.size()) + matches / static_cast<double>(b.size()) + 1 -
          static_cast<double>(transpositions) / matches) /
         3;
}

}  // namespace stoa::link
