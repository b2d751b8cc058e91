#include "core/simd.h"

#include <algorithm>
#include <cstdlib>
#include <string_view>

namespace stoa {
namespace {

SimdLevel supported_level() {
#if defined(__x86_64__)
  if (!__builtin_cpu_supports("sse4.2") || !__builtin_cpu_supports("popcnt")) return SimdLevel::baseline;
  if (!__builtin_cpu_supports("avx2") || !__builtin_cpu_supports("bmi2") || !__builtin_cpu_supports("fma"))
    return SimdLevel::sse4;
  if (!__builtin_cpu_supports("avx512vl") || !__builtin_cpu_supports("avx512bw") ||
      !__builtin_cpu_supports("avx512dq"))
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
