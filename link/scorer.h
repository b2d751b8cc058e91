#pragma once

#include "link/comparison.h"

namespace stoa::link {

// A whole rule, prepared. For any number of threads.
class Scorer {
 public:
  // A comparison, and a score that it has at least.
  struct Filter {
    const Comparison* comparison;
    double least_score;
  };

  // `rule` must outlive it.
  Scorer(const Rule& rule, const Sides& sides, Monitor& monitor);

  std::optional<double> score(Item source, Item target) const;

  // Every pair with this score passes one of these. Of the choices, it takes that which a sample passes least
  // often.
  std::vector<Filter> filters_for(double least_score) const;

 private:
  std::optional<double> unfiltered_score(Item source, Item target) const;
  std::vector<Filter> any_of(std::span<const Scorer* const> operands, double least_score) const;
  std::vector<std::vector<Filter>> choices_for_mean(double least_mean) const;
  size_t cost_of(const std::vector<Filter>& filters) const;

  const Rule& rule_;
  std::array<size_t, 2> entities_;
  double lowest_ = 0;  // of all scores
  std::unique_ptr<Comparison> comparison_;
  std::vector<Scorer> operands_;
};

}  // namespace stoa::link
