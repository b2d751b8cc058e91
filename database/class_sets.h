#pragma once

#include <vector>

#include "query/view/graph_view.h"

namespace stoa {

// The distinct sets of classes that individuals have. There are few, so whatever is counted by classes can be
// counted by these first. Set 0 is empty.
class ClassSets {
 public:
  ClassSets(const std::vector<TermId>& classes, const GraphView& graph, TermId id_bound);

  uint32_t of(TermId individual) const { return set_of_[individual]; }
  // Both ascend, and require a set that some individual has.
  const std::vector<TermId>& classes_in(uint32_t set) const { return classes_[set]; }
  // Without those that have all instances of another in the set, and more.
  const std::vector<TermId>& narrowest_in(uint32_t set) const { return narrowest_[set]; }

 private:
  void find_narrowest(const GraphView& graph);

  std::vector<uint32_t> set_of_;
  std::vector<std::vector<TermId>> classes_;
  std::vector<std::vector<TermId>> narrowest_;
};

}  // namespace stoa
