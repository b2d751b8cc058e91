#pragma once

#include <span>

#include "parallel/join/join.h"
#include "parallel/join/operator.h"

namespace stoa {

// Runs steps that hold no cut. The matches of the first extend step are shared out among tasks, and each
// task takes its share through all later steps, a batch at a time. Where a batch has very many
// matches in a later step, those are shared out in turn.
void run_pipeline(std::span<const Step> steps, const std::vector<Term>& output, JoinContext& context,
                  RowSink sink);

}  // namespace stoa
