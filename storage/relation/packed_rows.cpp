#include "storage/relation/packed_rows.h"

#include <algorithm>
#include <array>
#include <bit>
#include <limits>
#include <numeric>
#include <vector>

#include "core/assert.h"
#include "storage/relation/near_sort.h"
#include "storage/relation/sort_keys.h"

namespace stoa {
namespace {

// Passes the common widths as compile-time constants.
template <class Work>
void with_width(size_t width, Work work) {
  if (width == 1) return work(std::integral_constant<size_t, 1>());
  if (width == 2) return work(std::integral_constant<size_t, 2>());
  if (width == 4) return work(std::integral_constant<size_t, 4>());
  work(width);
}

bool strictly_ascending(const TermId* words, size_t count, size_t width) {
  if (width == 1) return std::adjacent_find(words, words + count, std::greater_equal<>()) == words + count;
  if (width != 2) return false;
  uint64_t previous = 0;
  for (size_t row = 0; row < count; ++row) {
    uint64_t key = 0;
    std::memcpy(&key, words + 2 * row, sizeof key);
    if (key <= previous) return false;
    previous = key;
  }
  return true;
}

// Rows of four words mostly fit in 64 bits once each column has only as many as it needs, and such keys sort
// twice as fast. Returns false, with nothing changed, if they do not fit.
bool sort_unique_as_narrow_keys(TermId* words, size_t& count) {
  constexpr size_t kWidth = 4;
  std::array<TermId, kWidth> used{};
  for (size_t row = 0; row < count; ++row) {
    for (size_t w = 0; w < kWidth; ++w) used[w] |= words[row * kWidth + w];
  }
  std::array<unsigned, kWidth> shifts{};
  std::array<uint64_t, kWidth> masks{};
  unsigned bits = 0;
  for (size_t w = 0; w < kWidth; ++w) {
    shifts[w] = bits;
    masks[w] = (uint64_t{1} << std::bit_width(used[w])) - 1;
    bits += static_cast<unsigned>(std::bit_width(used[w]));
  }
  if (bits >= 64) return false;

  Buffer<uint64_t> keys(count);
  for (size_t row = 0; row < count; ++row) {
    const TermId* from = words + row * kWidth;
    keys[row] = from[0] | uint64_t{from[1]} << shifts[1] | uint64_t{from[2]} << shifts[2] |
                uint64_t{from[3]} << shifts[3];
  }
  sort_keys(reinterpret_cast<TermId*>(keys.data()), count, 2);
  size_t kept = 1;
  for (size_t row = 1; row < count; ++row) {
    keys[kept] = keys[row];
    kept += keys[row] != keys[kept - 1] ? 1 : 0;
  }
  count = kept;
  for (size_t row = 0; row < count; ++row) {
    for (size_t w = 0; w < kWidth; ++w)
      words[row * kWidth + w] = static_cast<TermId>(keys[row] >> shifts[w] & masks[w]);
  }
  return true;
}

struct Stretch {
  const TermId* words;
  size_t at, end;
};

// Returns the number of rows written. Several in a row from one side are copied, since each thread's ids come
// a page at a time. The rest has no branch.
template <class Key>
size_t unite_until_one_ends(Stretch& left, Stretch& right, TermId* out) {
  constexpr size_t kWidth = sizeof(Key) / sizeof(TermId);
  constexpr size_t kSeveral = 16;
  const auto key = [](const Stretch& side, size_t ahead = 0) {
    Key row = 0;
    std::memcpy(&row, side.words + kWidth * (side.at + ahead), sizeof row);
    return row;
  };
  size_t count = 0;
  const auto copy_several = [&](Stretch& side, const Stretch& other) {
    if (side.end - side.at < kSeveral || key(side, kSeveral - 1) >= key(other)) return false;
    std::memcpy(out + kWidth * count, side.words + kWidth * side.at, kSeveral * sizeof(Key));
    side.at += kSeveral;
    count += kSeveral;
    return true;
  };
  Stretch a = left;
  Stretch b = right;
  while (a.at < a.end && b.at < b.end) {
    if (copy_several(a, b) || copy_several(b, a)) continue;
    for (size_t steps = std::min({kSeveral, a.end - a.at, b.end - b.at}); steps != 0; --steps) {
      const Key x = key(a);
      const Key y = key(b);
      const Key least = std::min(x, y);
      std::memcpy(out + kWidth * count++, &least, sizeof least);
      a.at += static_cast<size_t>(x <= y);
      b.at += static_cast<size_t>(y <= x);
    }
  }
  left = a;
  right = b;
  return count;
}

}  // namespace

void PackedRows::reserve(size_t rows) {
  words_.resize(std::max(rows, size_) * width_);
  words_.resize(size_ * width_);
}

void PackedRows::append(Columns columns, size_t count) {
  TermId* out = extend(count);
  if (arity_ == 2) {
    const TermId* first = columns[0];
    const TermId* second = columns[1];
    for (size_t row = 0; row < count; ++row) {
      out[2 * row] = second[row];
      out[2 * row + 1] = first[row];
    }
    return;
  }
  if (arity_ != width_) std::fill_n(out, count * width_, kNoTerm);
  with_width(width_, [&](auto width) {
    for (size_t c = 0; c < columns.size(); ++c) {
      const TermId* values = columns[c];
      for (size_t row = 0; row < count; ++row) out[row * width + (width - 1 - c)] = values[row];
    }
  });
}

void PackedRows::append(const PackedRows& other, size_t begin, size_t end) {
  words_.append({other.words_.data() + begin * width_, (end - begin) * width_});
  size_ += end - begin;
}

void PackedRows::sort() {
  if (width_ == 2 && sort_if_nearly_sorted(words_.data(), size_)) return;
  if (width_ <= 4) return sort_keys(words_.data(), size_, width_);
  sort_wide();
}

// vqsort orders the rows' numbers by the first three columns, and only ties are compared further.
void PackedRows::sort_wide() {
  using Key = std::array<TermId, 4>;
  STOA_ASSERT(size_ <= std::numeric_limits<TermId>::max());
  Buffer<Key> keys(size_);
  for (size_t row = 0; row < size_; ++row) {
    const TermId* top = &words_[(row + 1) * width_ - 3];
    keys[row] = {static_cast<TermId>(row), top[0], top[1], top[2]};
  }
  sort_keys(keys[0].data(), size_, 4);
  const auto ties = [](const Key& a, const Key& b) { return a[1] == b[1] && a[2] == b[2] && a[3] == b[3]; };
  const auto comes_first = [this](const Key& a, const Key& b) { return less(a[0], *this, b[0]); };
  for (size_t begin = 0, end = 0; begin < size_; begin = end) {
    while (end < size_ && ties(keys[begin], keys[end])) ++end;
    if (!std::is_sorted(&keys[begin], keys.data() + end, comes_first))
      std::sort(&keys[begin], keys.data() + end, comes_first);
  }
  Buffer<TermId> sorted(size_ * width_);
  for (size_t row = 0; row < size_; ++row)
    std::copy_n(&words_[size_t{keys[row][0]} * width_], width_, &sorted[row * width_]);
  words_ = std::move(sorted);
}

void PackedRows::sort_unique() {
  if (size_ < 2 || strictly_ascending(words_.data(), size_, width_)) return;
  if (width_ == 4 && sort_unique_as_narrow_keys(words_.data(), size_)) return words_.resize(size_ * width_);
  sort();
  with_width(width_, [this](auto width) {
    TermId* words = words_.data();
    const size_t bytes = width * sizeof(TermId);
    size_t kept = 0;
    // Row i is compared with the row after it, which no write has reached yet.
    for (size_t i = 0, last = size_ - 1; i < last; ++i) {
      const bool ends_a_group = std::memcmp(words + i * width, words + (i + 1) * width, bytes) != 0;
      std::memmove(words + kept * width, words + i * width, bytes);
      kept += ends_a_group ? 1 : 0;
    }
    std::memmove(words + kept * width, words + (size_ - 1) * width, bytes);
    size_ = kept + 1;
  });
  words_.resize(size_ * width_);
}

// Merging a few is quicker than sorting them again.
PackedRows PackedRows::united(uint32_t arity, std::span<const Slice> slices) {
  STOA_ASSERT(slices.size() >= 2);
  constexpr size_t kMostMerged = 8;
  if (arity == 0 || arity > 2 || slices.size() > kMostMerged) {
    size_t total = 0;
    for (const Slice& slice : slices) total += slice.end - slice.begin;
    PackedRows all(arity);
    all.reserve(total);
    for (const Slice& slice : slices) all.append(*slice.piece, slice.begin, slice.end);
    all.sort_unique();
    return all;
  }
  std::array<PackedRows, 2> halves{PackedRows(arity), PackedRows(arity)};
  const auto as_one = [&](std::span<const Slice> some, PackedRows& rows) {
    return some.size() == 1 ? some[0] : Slice{&(rows = united(arity, some)), 0, rows.size()};
  };
  return merged(as_one(slices.first(slices.size() / 2), halves[0]),
                as_one(slices.subspan(slices.size() / 2), halves[1]));
}

PackedRows PackedRows::merged(const Slice& a, const Slice& b) {
  STOA_ASSERT(a.piece->arity_ == b.piece->arity_ && (a.piece->arity_ == 1 || a.piece->arity_ == 2));
  PackedRows all(a.piece->arity_);
  TermId* out = all.extend(a.end - a.begin + b.end - b.begin);
  Stretch left{a.piece->words_.data(), a.begin, a.end};
  Stretch right{b.piece->words_.data(), b.begin, b.end};
  all.size_ = all.width_ == 1 ? unite_until_one_ends<uint32_t>(left, right, out)
                              : unite_until_one_ends<uint64_t>(left, right, out);
  all.words_.resize(all.size_ * all.width_);
  all.append(*a.piece, left.at, a.end);
  all.append(*b.piece, right.at, b.end);
  return all;
}

bool PackedRows::less(size_t row, const PackedRows& other, size_t other_row) const {
  const TermId* a = &words_[row * width_];
  const TermId* b = &other.words_[other_row * width_];
  size_t word = width_ - 1;
  while (word != 0 && a[word] == b[word]) --word;
  return a[word] < b[word];
}

size_t PackedRows::lower_bound(const PackedRows& other, size_t other_row) const {
  if (size_ == 0 || !less(0, other, other_row)) return 0;
  if (less(size_ - 1, other, other_row)) return size_;
  size_t begin = 0;
  for (size_t end = size_; begin < end;) {
    const size_t middle = std::midpoint(begin, end);
    if (less(middle, other, other_row)) {
      begin = middle + 1;
    } else {
      end = middle;
    }
  }
  return begin;
}

void PackedRows::unpack(size_t begin, size_t end, std::span<TermId* const> columns) const {
  with_width(width_, [&](auto width) {
    for (size_t c = 0; c < columns.size(); ++c) {
      const TermId* from = words_.data() + begin * width + (width - 1 - c);
      TermId* to = columns[c];
      for (size_t row = 0, count = end - begin; row < count; ++row) to[row] = from[row * width];
    }
  });
}

}  // namespace stoa
