#include <cstdio>
#include <cstdlib>

#include "cli/commands.h"

// Read by jemalloc. Page faults are a large part of any command, and huge pages have 512 times fewer. Each
// phase allocates about what the last one freed, so large blocks are kept for reuse like small ones.
extern "C" const char* const malloc_conf = "thp:always,oversize_threshold:0";

int main(int count, char** words) {
  const int status = stoa::cli::run_command_line(count, words);
  // Every file is closed by now. The libraries' own clean-up would only wake their threads to end them.
  static_cast<void>(std::fflush(nullptr));
  std::_Exit(status);
}
