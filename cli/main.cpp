#include <sys/prctl.h>
#include <sys/time.h>

#include <csignal>
#include <cstdio>
#include <cstdlib>

#include "cli/commands.h"

// Read by jemalloc. Page faults are a large part of a load, and huge pages have 512 times fewer. Each phase
// allocates about what the last one freed, so large blocks are kept for reuse like small ones.
extern "C" const char* const malloc_conf = "thp:always,oversize_threshold:0";

namespace {

void allow_huge_pages(bool allowed) { ::prctl(PR_SET_THP_DISABLE, allowed ? 0 : 1, 0, 0, 0); }

// Clearing a few huge pages takes longer than a short query. So they are off from before the first
// allocation until the process has lasted a little.
void delay_huge_pages() {
  constexpr suseconds_t kDelayMicroseconds = 40'000;
  struct sigaction action {};
  action.sa_handler = [](int) { allow_huge_pages(true); };
  action.sa_flags = SA_RESTART;
  const itimerval once{{}, {0, kDelayMicroseconds}};
  if (::prctl(PR_GET_THP_DISABLE, 0, 0, 0, 0) != 0 || ::sigaction(SIGALRM, &action, nullptr) != 0) return;
  allow_huge_pages(false);
  if (::setitimer(ITIMER_REAL, &once, nullptr) != 0) allow_huge_pages(true);
}

[[gnu::used, gnu::section(".preinit_array")]] void (*const kBeforeLibraries)() = delay_huge_pages;

}  // namespace

int main(int count, char** words) {
  const int status = stoa::cli::run_command_line(count, words);
  // Every file is closed by now. The libraries' own clean-up would only wake their threads to end them.
  static_cast<void>(std::fflush(nullptr));
  std::_Exit(status);
}
