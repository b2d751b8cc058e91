#pragma once

#include <absl/functional/function_ref.h>

#include <memory>
#include <vector>

#include "parallel/join/plan.h"
#include "storage/dictionary/dictionary.h"
#include "storage/relation/collector.h"

namespace stoa {

// Takes `count` output rows, on any thread. Returning false ends the join soon.
using RowSink = absl::FunctionRef<bool(Columns columns, size_t count)>;

// A conjunction with a plan for the sizes that its relations have now. This is the one join in Stoa: rules,
// queries, retraction and proofs all run on it.
class Join {
 public:
  // Parts of the conjunction that share no variable with the rest are evaluated here, once. So are those that
  // only comparisons tie together.
  Join(Conjunction conjunction, Dictionary& dictionary, const Tuning& tuning);

  // Empty too if the join is known to have no result.
  const std::vector<Step>& plan() const { return plan_; }
  bool hopeless() const { return hopeless_; }
  double estimated_rows() const { return hopeless_ ? 0 : plan_.empty() ? 1 : plan_.back().rows; }
  double estimated_work() const;

  // The goals' weights that the plan binds. Their columns follow the output.
  const std::vector<Variable>& weights() const { return weights_; }

  void run(RowSink sink) const;
  void run(Collector& collector) const;

  // The distinct output rows, less those in `known`.
  RunPtr collect(const Relation* known = nullptr) const;
  bool has_result() const;

 private:
  bool settle_ground_goals();
  bool settle_independent_parts();
  bool settle_comparisons();
  void run_plan(RowSink sink) const;

  std::unique_ptr<Conjunction> conjunction_;  // the plan points into it
  Dictionary* dictionary_;
  const Tuning* tuning_;
  std::vector<Step> plan_;
  std::vector<Variable> weights_;
  bool hopeless_ = false;
};

}  // namespace stoa
