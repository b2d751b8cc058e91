#include "link/measures/characters.h"

#include <algorithm>
#include <bit>

#include "core/unicode.h"

namespace stoa::link {
namespace {

// The positions of each character among at most 64.
class Positions {
 public:
  explicit Positions(Text block) : block_(block) {
    for (size_t i = 0; i < block.size(); ++i) table_[block[i] % table_.size()] |= uint64_t{1} << i;
    is_exact_ = std::ranges::all_of(block, [](char32_t c) { return c < kTableSize; });
  }
  ~Positions() {
    for (const char32_t c : block_) table_[c % table_.size()] = 0;
  }
  Positions(const Positions&) = delete;
  Positions& operator=(const Positions&) = delete;

  uint64_t of(char32_t c) const {
    uint64_t bits = table_[c % table_.size()];
    if (is_exact_) return c < kTableSize ? bits : 0;
    for (uint64_t rest = bits; rest != 0; rest &= rest - 1) {
      if (block_[static_cast<size_t>(std::countr_zero(rest))] != c) bits ^= rest & -rest;
    }
    return bits;
  }

 private:
  static constexpr size_t kTableSize = 256;
  static inline thread_local std::array<uint64_t, kTableSize> table_{};

  Text block_;
  bool is_exact_;
};

}  // namespace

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

size_t edit_distance(Text a, Text b) {
  const auto same_start = static_cast<size_t>(std::ranges::mismatch(a, b).in1 - a.begin());
  a = a.subspan(same_start);
  b = b.subspan(same_start);
  while (!a.empty() && !b.empty() && a.back() == b.back()) {
    a = a.first(a.size() - 1);
    b = b.first(b.size() - 1);
  }
  // By how much each cell of the table's last row so far exceeds the one to its left.
  thread_local std::vector<int8_t> steps;
  steps.assign(b.size(), 1);
  for (size_t start = 0; start < a.size(); start += 64) {
    const Text block = a.subspan(start, std::min<size_t>(64, a.size() - start));
    const Positions positions(block);
    const size_t last = block.size() - 1;
    uint64_t rises = ~uint64_t{0};
    uint64_t falls = 0;
    for (size_t j = 0; j < b.size(); ++j) {
      const uint64_t fell = steps[j] < 0 ? 1 : 0;
      const uint64_t rose = steps[j] > 0 ? 1 : 0;
      const uint64_t equal = positions.of(b[j]);
      const uint64_t vertical = equal | falls;
      const uint64_t horizontal = ((((equal | fell) & rises) + rises) ^ rises) | equal | fell;
      const uint64_t more = falls | ~(horizontal | rises);
      const uint64_t less = rises & horizontal;
      steps[j] = static_cast<int8_t>(((more >> last) & 1U) - ((less >> last) & 1U));
      rises = (less << 1U | fell) | ~(vertical | more << 1U | rose);
      falls = (more << 1U | rose) & vertical;
    }
  }
  auto distance = static_cast<ptrdiff_t>(a.size());
  for (const int8_t step : steps) distance += step;
  return static_cast<size_t>(distance);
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
