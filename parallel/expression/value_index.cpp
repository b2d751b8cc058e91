#include "parallel/expression/value_index.h"

#include <array>
#include <bit>

#include "core/assert.h"
#include "storage/relation/collector.h"
#include "storage/relation/seek.h"

namespace stoa {
namespace {

constexpr unsigned kFamilyBits = 4;
constexpr unsigned kSizeBits = 64 - kFamilyBits;

std::array<TermId, 2> halves_of(ValueKey key) {
  return {static_cast<TermId>(key >> 32U), static_cast<TermId>(key)};
}

// In an order that starts with the column, a term's repeats follow it, and are decoded once.
RunPtr sort_by_value(const Segment& segment, uint32_t column, const Dictionary& dictionary,
                     const Tuning& tuning) {
  const std::optional<Order> sorted = segment.order_starting_with(column);
  const Run& rows = sorted ? segment.in_order(*sorted, tuning) : *segment.natural();
  const uint32_t position = sorted ? 0 : column;
  Collector index(3, tuning);
  for_each_range(rows.size(), tuning.task_rows, [&](size_t begin, size_t end) {
    Pins of_rows;
    Pins of_terms;
    const TermId* terms =
        rows.columns_of({static_cast<Row>(begin), static_cast<Row>(end)}, of_rows)[position];
    std::array<std::vector<TermId>, 3> entries;
    for (size_t i = 0; i < end - begin; ++i) {
      if (i != 0 && terms[i] == terms[i - 1]) continue;
      of_terms.trim();
      const ValueKey key =
          dictionary.is_literal(terms[i])
              ? value_key(SortKey(dictionary.value(terms[i], of_terms), {}, terms[i]).outline())
              : 0;
      entries[0].push_back(halves_of(key)[0]);
      entries[1].push_back(halves_of(key)[1]);
      entries[2].push_back(terms[i]);
    }
    index.add(std::array<const TermId*, 3>{entries[0].data(), entries[1].data(), entries[2].data()},
              entries[2].size());
  });
  return index.finish();
}

}  // namespace

ValueKey value_key(SortKey::Outline outline) {
  constexpr uint64_t kSign = uint64_t{1} << 63U;
  const auto bits = std::bit_cast<uint64_t>(outline.size + 0.0);  // which turns -0 into 0
  const uint64_t ascending = (bits & kSign) != 0 ? ~bits : bits | kSign;
  return static_cast<uint64_t>(outline.family) << kSizeBits | ascending >> kFamilyBits;
}

ValueRange family_of(ValueKey key) {
  constexpr ValueKey kSizes = (ValueKey{1} << kSizeBits) - 1;
  return {key & ~kSizes, key | kSizes};
}

ValueIndex::ValueIndex(const Segment& segment, uint32_t column, const Dictionary& dictionary,
                       const Tuning& tuning)
    : rows_(
          &segment.value_index(column, [&] { return sort_by_value(segment, column, dictionary, tuning); })) {}

ValueKey ValueIndex::key_at(size_t row) const {
  STOA_ASSERT(row < size());
  return ValueKey{rows_->column(0)[row]} << 32U | rows_->column(1)[row];
}

RowRange ValueIndex::find(ValueRange range) const {
  if (range.least > range.most) return {};
  return {rows_->lower_bound(halves_of(range.least)), rows_->equal_range(halves_of(range.most)).end};
}

std::vector<RowRange> ValueIndex::find(std::span<const ValueKey> keys) const {
  std::vector<TermId> upper;
  std::vector<TermId> lower;
  for (const ValueKey key : keys) {
    upper.push_back(halves_of(key)[0]);
    lower.push_back(halves_of(key)[1]);
  }
  std::vector<RowRange> ranges(keys.size());
  seek_ranges(*rows_, std::array<const TermId*, 2>{upper.data(), lower.data()}, keys.size(), ranges.data());
  return ranges;
}

}  // namespace stoa
