#pragma once

#include <numeric>
#include <vector>

#include "core/rules/rule.h"

namespace stoa {

// Union-find over the variables of a conjunction.
class Components {
 public:
  explicit Components(size_t variables) : parent_(variables) { std::iota(parent_.begin(), parent_.end(), 0); }

  Variable root(Variable v) {
    while (parent_[v] != v) v = parent_[v] = parent_[parent_[v]];
    return v;
  }

  void connect(const std::vector<Variable>& variables) {
    for (const Variable v : variables) parent_[root(v)] = root(variables.front());
  }

 private:
  std::vector<Variable> parent_;
};

}  // namespace stoa
