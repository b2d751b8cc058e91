// On x86-64, this file alone is compiled for AVX2. So it must use no inline function that others could share.

#define XXH_INLINE_ALL
#include <xxhash.h>

#include "core/bulk_hash.h"

namespace stoa {

uint64_t hash_bulk_avx2(const char* bytes, size_t size) { return XXH3_64bits(bytes, size); }

}  // namespace stoa
