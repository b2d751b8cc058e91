#pragma once

#include <array>
#include <cstddef>

// Chooses among the versions of a function that Highway's foreach_target.h has compiled.
//
// Highway's own dispatch lives in its shared library, which calibrates a timer as it loads: 3 ms in every
// process, more than a short query takes. So Stoa uses Highway's headers alone.
namespace stoa {

enum class SimdLevel { baseline, sse4, avx2, avx512 };

// The best that this processor has. The environment variable STOA_SIMD can name a lower one.
SimdLevel simd_level();

// `versions` has one for each level, or null where none was compiled; never for the baseline.
template <class Function>
Function* best_version(std::array<Function*, 4> versions) {
  auto level = static_cast<size_t>(simd_level());
  while (versions[level] == nullptr) --level;
  return versions[level];
}

}  // namespace stoa

#define STOA_DISPATCH(function)                                                              \
  best_version<decltype(HWY_STATIC_DISPATCH(function))>(                                     \
      {&HWY_STATIC_DISPATCH(function), HWY_CHOOSE_SSE4(function), HWY_CHOOSE_AVX2(function), \
       HWY_CHOOSE_AVX3(function)})
