#pragma once

#include "parallel/fixpoint/program.h"

namespace stoa {

enum class Limit { facts, time_or_memory };

// Tells the operation which rule has done most to reach the limit, for its error's message.
void blame_a_rule(Limit limit, const Program& program, const Dictionary& dictionary);

}  // namespace stoa
