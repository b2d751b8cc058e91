#pragma once

#include <map>

#include "parallel/termination/trial_chase.h"

namespace stoa {

// Finds matches that the restricted chase never applies, on any data: their head follows from their body
// and the facts that were there when their nulls were made, by Datalog rules that are certain to run first.
class Blocking {
 public:
  // `tgds` must be all rules, as tgds_of() gives them.
  Blocking(const Tgds& tgds, Workspace& workspace) : tgds_(tgds), workspace_(workspace) {}

  // A variable with no value may have any.
  bool blocked(uint32_t rule, const Assignment& values);

 private:
  TrialChase& closure_for(uint32_t stratum);
  TermId unfold(TermId term, TrialChase& closure);

  const Tgds& tgds_;
  Workspace& workspace_;
  std::map<uint32_t, TrialChase> closures_;
  size_t constants_used_ = 0;
};

}  // namespace stoa
