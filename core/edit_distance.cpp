#include "core/edit_distance.h"

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <vector>

namespace stoa {
namespace {

// The positions of each character among at most 64.
class Positions {
 public:
  explicit Positions(std::span<const char32_t> block) : block_(block) {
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

  std::span<const char32_t> block_;
  bool is_exact_;
};

}  // namespace

size_t edit_distance(std::span<const char32_t> a, std::span<const char32_t> b) {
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
    const std::span<const char32_t> block = a.subspan(start, std::min<size_t>(64, a.size() - start));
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

}  // namespace stoa
