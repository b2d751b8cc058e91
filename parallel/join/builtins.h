#pragma once

#include <memory>

#include "parallel/join/operator.h"

namespace stoa {

// The operator for a test, assign, name or resource step.
std::unique_ptr<Operator> make_builtin(const Step& step, JoinContext& context, Consumer& next);

}  // namespace stoa
