#include "storage/dictionary/term_arena.h"

#include <algorithm>

#include "core/memory.h"

namespace stoa {

TermArena::Slab TermArena::new_slab(size_t least_bytes) {
  constexpr size_t kFirst = size_t{4} << 10;
  constexpr size_t kSmall = size_t{256} << 10;
  constexpr size_t kLarge = size_t{4} << 20;
  // A large slab is taken a huge page at a time, which only a thread with many keys can afford.
  const size_t usual = bytes_ < kLarge ? std::clamp(bytes_, kFirst, kSmall) : kLarge;
  const size_t bytes = std::max(usual, least_bytes);
  claim_memory(bytes);
  Slab slab{std::make_unique<SparseArray<char>>(bytes), bytes};
  slab.memory->expect_dense_use();
  bytes_ += bytes;
  return slab;
}

void TermArena::add_slab(size_t least_bytes) {
  while (slabs_in_use_ < slabs_.size() && slabs_[slabs_in_use_].bytes < least_bytes) ++slabs_in_use_;
  if (slabs_in_use_ == slabs_.size()) slabs_.push_back(new_slab(least_bytes));
  const Slab& slab = slabs_[slabs_in_use_++];
  free_ = slab.memory->data();
  end_ = free_ + slab.bytes;
}

}  // namespace stoa
