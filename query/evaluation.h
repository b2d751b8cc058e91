#pragma once

#include <string>

#include "parallel/join/join.h"
#include "query/algebra.h"
#include "storage/store.h"

namespace stoa {

// A query with its plan for a store.
class Evaluation {
 public:
  Evaluation(const Query& query, Store& store, bool told_only);

  // Streams the projected solutions, in no order and on any thread. An unbound variable is kNoTerm.
  void select(RowSink sink) const;
  bool ask() const;

  // The steps, one a line, with their estimates.
  std::string describe_plan() const;

 private:
  const Query& query_;
  Store& store_;
  bool has_duplicates_ = false;  // that DISTINCT must remove
  std::vector<std::string> names_;
  std::optional<Join> join_;
};

}  // namespace stoa
