#pragma once

#include "link/measures/token_sets.h"

namespace stoa::link {

// One less the cosine of two entities' sets of plain words and of those words' trigrams, each weighted by how
// rare it is. The items are entities, and one without values is at distance 1 from all.
class TfIdfMetric : public Metric {
 public:
  explicit TfIdfMetric(const Columns2& columns);

  double distance(Item source, Item target) const override;
  Probe index(double limit) const override;

  // For each token, the targets that have it. Their commonest tokens are left out, up to this length of
  // vector.
  Lists<Item> postings(double left_out) const;
  // Adds `weight` times the cosine with each target. Requires postings that leave nothing out.
  void add_cosines(Item source, float weight, const Lists<Item>& postings, std::span<float> scores) const;

 private:
  std::span<const Token> prefix(size_t side, Item item, double left_out) const;

  TokenSets sets_;
  std::vector<double> squares_;  // of the tokens' weights
  std::array<std::vector<double>, 2> inverse_lengths_;
};

}  // namespace stoa::link
