#pragma once

#include <absl/container/flat_hash_map.h>

#include <vector>

#include "core/term.h"

namespace stoa {

// Names proved equal so far, and the proof steps that link any two of them.
class EqualityForest {
 public:
  bool same(TermId a, TermId b) { return a == b || root(a) == root(b); }

  // False if they were the same already.
  bool unite(TermId a, TermId b, size_t step);

  // Appends the steps on the one path between two names that are the same.
  void append_path(TermId from, TermId to, std::vector<size_t>& steps) const;

 private:
  struct Edge {
    TermId to;
    size_t step;
  };

  TermId root(TermId name);

  absl::flat_hash_map<TermId, TermId> parents_;
  absl::flat_hash_map<TermId, std::vector<Edge>> edges_;
};

}  // namespace stoa
