#include "core/sparse_array.h"

#include <sys/mman.h>

#include <cstdlib>
#include <new>

namespace stoa {

SparseMemory::SparseMemory(size_t bytes) {
  constexpr size_t kWorthAMapping = size_t{256} << 10;
  if (bytes < kWorthAMapping) {
    data_ = std::calloc(bytes + 1, 1);
    if (data_ == nullptr) throw std::bad_alloc();
    return;
  }
  data_ = ::mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
  if (data_ == MAP_FAILED) throw std::bad_alloc();
  mapped_bytes_ = bytes;
  ::madvise(data_, bytes, MADV_NOHUGEPAGE);
}

SparseMemory::~SparseMemory() {
  mapped_bytes_ != 0 ? void(::munmap(data_, mapped_bytes_)) : std::free(data_);
}

void SparseMemory::expect_dense_use() const {
  if (mapped_bytes_ != 0) ::madvise(data_, mapped_bytes_, MADV_HUGEPAGE);
}

}  // namespace stoa
