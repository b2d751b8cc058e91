#pragma once

#include "parallel/proof/failures.h"
#include "query/wording.h"

namespace stoa {

// A few lines for each rule, those that get furthest first. Each line starts with a line feed. Without a
// `wording`, atoms are as a rule file has them.
std::string describe_failures(std::vector<Failure> failures, const Wording* wording,
                              const Dictionary& dictionary);

}  // namespace stoa
