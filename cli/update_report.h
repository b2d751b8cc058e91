#pragma once

#include <string>

#include "stoa/database.h"

namespace stoa::cli {

// The summary of a removal, with both directions in its first line.
std::string as_update_text(const ChangeSummary& summary);

}  // namespace stoa::cli
