#include "core/simd.h"

#include <algorithm>
#include <cstdlib>
#include <string_view>

#if defined(__x86_64__)
#ifndef _Bool
#define _Bool bool  // the header is written for C
#endif
#include <sys/platform/x86.h>
#endif

namespace stoa {
namespace {

SimdLevel supported_level() {
#if defined(__x86_64__)
  // glibc has asked the processor already. __builtin_cpu_supports would ask again, which is slow in a virtual
  // machine.
  if (!CPU_FEATURE_ACTIVE(SSE4_2) || !CPU_FEATURE_ACTIVE(POPCNT)) return SimdLevel::baseline;
  if (!CPU_FEATURE_ACTIVE(AVX2) || !CPU_FEATURE_ACTIVE(BMI2) || !CPU_FEATURE_ACTIVE(FMA))
    return SimdLevel::sse4;
  if (!CPU_FEATURE_ACTIVE(AVX512VL) || !CPU_FEATURE_ACTIVE(AVX512BW) || !CPU_FEATURE_ACTIVE(AVX512DQ))
    return SimdLevel::avx2;
  return SimdLevel::avx512;
#else
  return SimdLevel::baseline;
#endif
}

SimdLevel allowed_level() {
  constexpr std::array<std::string_view, 3> kNames{"baseline", "sse4", "avx2"};
  const char* name = std::getenv("STOA_SIMD");
  return static_cast<SimdLevel>(std::ranges::find(kNames, name != nullptr ? name : "") - kNames.begin());
}

}  // namespace

SimdLevel simd_level() {
  static const SimdLevel level = std::min(supported_level(), allowed_level());
  return level;
}

}  // namespace stoa
