#include "cli/server/serve.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <csignal>
#include <filesystem>

#include "cli/reports.h"
#include "cli/server/routes.h"
#include "cli/server/worker.h"

namespace stoa::cli {

void serve_database(const Arguments& arguments, const Settings& settings, Terminal& terminal) {
  const ServerOptions& options = arguments.server;
  if (options.is_worker) return run_worker(arguments.database, arguments.base, settings);

  const Guard guard(options, read_token(options));
  // A database that cannot be opened fails now, rather than at each request.
  static_cast<void>(Database(arguments.database, Database::Access::read));
  constexpr size_t kLookupWorkers = 2;
  const size_t workers =
      options.workers != 0 ? options.workers : std::clamp<size_t>(default_threads(), 4, 16);
  const uint64_t memory =
      settings.memory != 0 ? settings.memory
                           : default_memory() / (workers + kLookupWorkers + (options.allows_updates ? 1 : 0));
  std::vector<std::string> words{"stoa", "serve", "--worker", "--memory", std::to_string(memory)};
  if (settings.threads != 0) words.insert(words.end(), {"--threads", std::to_string(settings.threads)});
  if (!arguments.base.empty()) words.push_back("--base=" + arguments.base);
  words.push_back(std::filesystem::absolute(arguments.database));

  // All threads and workers inherit this, so Ctrl-C reaches only the loop below, and an update can end.
  sigset_t stops;
  ::sigemptyset(&stops);
  ::sigaddset(&stops, SIGINT);
  ::sigaddset(&stops, SIGTERM);
  ::pthread_sigmask(SIG_BLOCK, &stops, nullptr);
  static_cast<void>(std::signal(SIGPIPE, SIG_IGN));

  Routes::Pools pools{{words, workers}, {words, kLookupWorkers}, {words, 1}};
  const std::array all{&pools.readers, &pools.lookups, &pools.writer};
  Routes routes(guard, pools, std::chrono::seconds(options.timeout_seconds));
  const HttpServer server(options, routes);
  if (!server.is_on_loopback())
    terminal.warn("all who can reach this address may read the database, and nothing is encrypted");
  terminal.inform(
      line("endpoint",
           server.url() + (options.allows_updates ? "sparql, with updates" : "sparql, read-only")) +
      line("limits", fmt::format("{} s and {} for each request; {} at once", options.timeout_seconds,
                                 in_bytes(memory), counted(workers, "reader"))));
  write_text(server.url() + '\n', {arguments.output});

  constexpr std::chrono::seconds kIdle{60};
  for (const timespec pause{10, 0}; ::sigtimedwait(&stops, nullptr, &pause) < 0;) {
    for (WorkerPool* pool : all) pool->end_idle_workers(kIdle);
  }
  for (WorkerPool* pool : all) pool->stop();
}

}  // namespace stoa::cli
