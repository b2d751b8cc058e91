#pragma once

#include "nrql/session/answer.h"

namespace stoa::nrql {

// A tuple for each group of all of `tuples`, up to `most`.
Answer grouped_answer(Answer tuples, const Grouping& grouping, std::optional<uint64_t> most,
                      const std::shared_ptr<Version>& version);

}  // namespace stoa::nrql
