#include <sys/resource.h>

#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <exception>
#include <string_view>
#include <system_error>

#include "cli/commands.h"
#include "cli/program/heap.h"
#include "stoa/common.h"

namespace {

std::terminate_handler usual_end = nullptr;

// The soft limit is low only for the sake of select(), and a reader wants all of a database's files open.
void allow_all_open_files() {
  rlimit limit{};
  if (::getrlimit(RLIMIT_NOFILE, &limit) != 0) return;
  limit.rlim_cur = limit.rlim_max;
  ::setrlimit(RLIMIT_NOFILE, &limit);
}

// The library knows the same two, but only of those that reach it.
bool is_refused_thread(const std::exception_ptr& failure) {
  try {
    std::rethrow_exception(failure);
  } catch (const std::system_error& error) {
    return error.code() == std::errc::resource_unavailable_try_again;
  } catch (const std::exception& error) {
    return std::string_view(error.what()).starts_with("pthread_create");  // oneTBB's words
  } catch (...) {
    return false;
  }
}

// Other processes may take the threads that were spare a moment ago. oneTBB then throws where nothing can
// catch.
[[noreturn]] void end_at_uncaught_exception() {
  if (const std::exception_ptr failure = std::current_exception(); failure && is_refused_thread(failure)) {
    static_cast<void>(std::fputs("cannot start a thread; lower --threads, or raise `ulimit -u`\n", stderr));
    std::_Exit(static_cast<int>(stoa::Error::Kind::limit));
  }
  usual_end();
  std::abort();
}

}  // namespace

int main(int count, char** words) {
  stoa::cli::use_huge_pages();
  // Past `ulimit -f`, a write then fails as on a full disk.
  static_cast<void>(std::signal(SIGXFSZ, SIG_IGN));
  allow_all_open_files();
  usual_end = std::set_terminate(end_at_uncaught_exception);
  const int status = stoa::cli::run_command_line(count, words);
  // Every file is closed by now. The libraries' own clean-up would only wake their threads to end them.
  static_cast<void>(std::fflush(nullptr));
  std::_Exit(status);
}
