#pragma once

#include <cstddef>
#include <cstdint>

namespace stoa {

// What hash_bytes() gives, on the widest vectors that the processor has: for kilobytes at a time.
uint64_t hash_bulk(const char* bytes, size_t size);

// The version for AVX2. Requires a processor that has it.
uint64_t hash_bulk_avx2(const char* bytes, size_t size);

}  // namespace stoa
