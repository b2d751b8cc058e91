#pragma once

#include "link/measures/metric.h"
#include "link/specification/task.h"
#include "link/thesaurus.h"

namespace stoa::link {

// What a task's rule is applied to.
struct Sides {
  std::array<Source*, 2> sources;
  const Thesaurus& thesaurus;

  // With `keeps_original`, the thesaurus adds values, and else replaces them.
  Column column(size_t side, const Input& input, bool keeps_original) const;
};

// A rule that compares, with its values read and prepared. For any number of threads.
class Comparison {
 public:
  // Fails for a measure or a parameter that is not supported.
  Comparison(const Rule& rule, const Sides& sides, Monitor& monitor);

  // That of the nearest two values; none if an entity has no value.
  std::optional<double> score(Item source, Item target) const;
  // For entities: it finds all pairs with at least this score.
  Metric::Probe index(double least_score) const;

 private:
  std::optional<double> threshold_;
  bool is_normalised_ = true;
  MetricPtr metric_;
  // The metric's items for each entity, from one entry to the next.
  std::array<std::vector<Item>, 2> firsts_;
  std::array<std::vector<bool>, 2> has_values_;
  std::vector<Item> owners_;  // of the target's items
};

}  // namespace stoa::link
