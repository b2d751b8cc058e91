#include "storage/relation/key_index.h"

namespace stoa {
namespace {

// Of the budget. The structures only save time, and each part of a relation may earn its own.
constexpr double kShareForIndexes = 0.7;

// A small run may spend more a row, to get an offset for every key. Without room, a search among a few rows
// follows each look-up.
size_t most_buckets(size_t rows) {
  constexpr size_t kRowsInCoarseBucket = 16;
  const size_t fine = std::max(rows * 3 / 2, std::min<size_t>(16 * rows, 1U << 20));
  return can_spare_memory(fine * sizeof(uint32_t), kShareForIndexes) ? fine : rows / kRowsInCoarseBucket + 1;
}

}  // namespace

void KeyIndex::count_far_seeks(size_t seeks, std::span<const TermId> keys) {
  if (seeks == 0 || !directory_.claim(seeks, keys.size() / 128 + 16)) return;
  Directory& directory = directory_.value;
  directory.min = keys.front();
  directory.span = keys.back() - keys.front();
  const size_t most = most_buckets(keys.size());
  while (directory.shift < 31 && (directory.span >> directory.shift) >= most) ++directory.shift;
  const size_t buckets = size_t{directory.span >> directory.shift} + 1;
  directory.offsets = Buffer<uint32_t>::zeroed(buckets + 1);
  uint32_t* offsets = directory.offsets.data();
  for (size_t row = 0; row < keys.size(); ++row) {
    offsets[((keys[row] - directory.min) >> directory.shift) + 1] = static_cast<uint32_t>(row + 1);
  }
  for (size_t b = 1; b <= buckets; ++b) offsets[b] = std::max(offsets[b], offsets[b - 1]);
  directory_.ready = true;
}

void KeyIndex::count_membership_tests(size_t tests, std::span<const TermId> keys) {
  const size_t words = (keys.back() - keys.front()) / 64 + 1;
  if (words > 4 * keys.size() + 4096 || !bitmap_.claim(tests, (keys.size() + words) / 4 + 16)) return;
  if (!can_spare_memory(words * sizeof(uint64_t), kShareForIndexes)) return;
  Bitmap& bitmap = bitmap_.value;
  bitmap.min = keys.front();
  bitmap.span = keys.back() - keys.front();
  bitmap.words = Buffer<uint64_t>::zeroed(words);
  for (const TermId key : keys)
    bitmap.words[(key - bitmap.min) / 64] |= uint64_t{1} << ((key - bitmap.min) % 64);
  bitmap_.ready = true;
}

void KeyIndex::reset() {
  directory_.reset();
  bitmap_.reset();
  cold_seeks_ = 0;
}

}  // namespace stoa
