#pragma once

#include <absl/functional/function_ref.h>

#include <cstdint>
#include <string>
#include <vector>

#include "loaders/text/text_output.h"

namespace stoa {

// SplitMix64. The standard library's distributions differ between systems, and generated data must not.
class Random {
 public:
  // Each path of numbers gives a stream of its own.
  explicit Random(std::initializer_list<uint64_t> path) {
    for (const uint64_t step : path) state_ = next() ^ step;
  }

  // Both ends are possible.
  size_t between(size_t least, size_t most) { return least + next() % (most - least + 1); }
  size_t below(size_t bound) { return next() % bound; }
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
