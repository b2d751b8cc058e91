#pragma once

#include <memory>
#include <vector>

#include "core/assert.h"
#include "core/sparse_array.h"

namespace stoa {

// Memory for the keys or pages that are added to a dictionary, all freed together. Most of it is mapped apart
// from the heap, whose free room it would cut into holes too small for the runs that are made next.
class TermArena {
 public:
  char* take(size_t bytes) {
    if (bytes > static_cast<size_t>(end_ - free_)) [[unlikely]]
      add_slab(bytes);
    return (free_ += bytes) - bytes;
  }
  // Requires what take() has returned last.
  void give_back(char* taken) {
    STOA_ASSERT(slabs_[slabs_in_use_ - 1].memory->data() <= taken && taken <= free_);
    free_ = taken;
  }

  // Takes all back, and keeps the memory for what is taken next.
  void rewind() {
    slabs_in_use_ = 0;
    free_ = end_ = nullptr;
  }

 private:
  struct Slab {
    std::unique_ptr<SparseArray<char>> memory;
    size_t bytes;
  };

  Slab new_slab(size_t least_bytes);
  void add_slab(size_t least_bytes);

  std::vector<Slab> slabs_;
  size_t slabs_in_use_ = 0;
  size_t bytes_ = 0;
  char* free_ = nullptr;
  char* end_ = nullptr;
};

}  // namespace stoa
