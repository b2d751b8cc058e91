#pragma once

#include <absl/functional/function_ref.h>

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "loaders/text/text_output.h"

namespace stoa {

// SplitMix64. The standard library's distributions differ between systems, and generated data must not.
// Compilers differ in the order of a call's arguments, so only one of them may draw.
class Random {
 public:
  // Each path of numbers gives a stream of its own.
  explicit Random(std::initializer_list<uint64_t> path) {
    for (const uint64_t step : path) state_ = next() ^ step;
  }

  // Both ends are possible.
  size_t between(size_t least, size_t most) { return least + next() % (most - least + 1); }
  size_t below(size_t bound) { return next() % bound; }
  bool chance(size_t some, size_t all) { return below(all) < some; }
  // From none to twice the mean, which is `total / owners`.
  size_t share(size_t total, size_t owners);
  // A position in `weights`, as likely as its weight.
  size_t weighted(std::initializer_list<size_t> weights);
  template <class Items>
  const auto& pick(const Items& items) {
    return items[below(items.size())];
  }
  std::string word(std::string_view alphabet, size_t length);
  // Distinct numbers below `bound`; all of them if there are too few.
  std::vector<size_t> sample(size_t count, size_t bound);

 private:
  uint64_t next() {
    uint64_t mixed = state_ += 0x9E3779B97F4A7C15;
    mixed = (mixed ^ mixed >> 30) * 0xBF58476D1CE4E5B9;
    mixed = (mixed ^ mixed >> 27) * 0x94D049BB133111EB;
    return mixed ^ mixed >> 31;
  }

  uint64_t state_ = 0;
};

// Makes the pieces of a file in parallel and writes them in order, so the file is the same on any machine.
void write_pieces(size_t count, absl::FunctionRef<std::string(size_t)> make, TextOutput& output);

}  // namespace stoa
