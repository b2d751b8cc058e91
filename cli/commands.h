#pragma once

namespace stoa::cli {

// The whole program. Returns its exit status.
int run_command_line(int count, const char* const* words);

}  // namespace stoa::cli
