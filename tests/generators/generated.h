#pragma once

#include <string>
#include <vector>

#include "tests/support/trial.h"

namespace stoa::testing {

// A benchmark's data and ontology in a database. Loading is strict and refuses contradictions.
// In patterns, `:` is the benchmark's vocabulary.
class GeneratedData {
 public:
  // Each ?x of `owners` has from `fewest` to `most` solutions of `pattern`.
  struct Range {
    std::string owners, pattern;
    size_t fewest, most;
  };

  GeneratedData(const std::string& benchmark, uint64_t scale, std::string vocabulary);

  // The number of different ?x.
  size_t count(const std::string& pattern);
  // Of the numbers of solutions.
  double ratio(const std::string& some, const std::string& others);
  void expect_ranges(const std::vector<Range>& ranges);

 private:
  Lines solutions(const std::string& pattern);

  std::string vocabulary_;
  TrialDatabase db_;
};

}  // namespace stoa::testing
