#pragma once

#include "link/specification/task.h"

namespace stoa::link {

// The input's function of these columns, which are those of its own inputs. Fails for one that is not
// supported.
Column transform(const Input& input, const std::vector<Column>& arguments);

}  // namespace stoa::link
