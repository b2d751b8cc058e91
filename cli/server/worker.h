#pragma once

#include "stoa/common.h"

namespace stoa::cli {

// Carries out the jobs that a server sends to standard input, one at a time, and ends when the server does.
void run_worker(const std::string& database, const std::string& base, Settings settings);

}  // namespace stoa::cli
