#include "core/bulk_hash.h"

#include "core/hash.h"
#include "core/simd.h"

namespace stoa {

uint64_t hash_bulk(const char* bytes, size_t size) {
  static const bool has_avx2 = simd_level() >= SimdLevel::avx2;
  return has_avx2 ? hash_bulk_avx2(bytes, size) : hash_bytes({bytes, size});
}

}  // namespace stoa
