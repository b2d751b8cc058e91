#pragma once

#include "cli/server/options.h"
#include "cli/validators.h"

namespace stoa::cli {

inline void add_server_options(CLI::App& sub, ServerOptions& options) {
  constexpr uint64_t kYear = uint64_t{365} * 24 * 3600;
  sub.get_option("--memory")
      ->description("For each request, such as 2G. Default: an equal share of what the process may use");
  sub.add_option("--bind", options.address, "Default: 127.0.0.1, this machine alone")->type_name("ADDRESS");
  sub.add_option("--port", options.port, "0 for any that is free. Default: 7878")
      ->type_name("N")
      ->check(whole_number(0, UINT16_MAX));
  sub.add_option("--allow-host", options.hosts, "Answer under this name too, beside localhost and addresses")
      ->type_name("NAME")
      ->allow_extra_args(false);
  sub.add_option("--allow-origin", options.origins,
                 "Let the pages of this site, such as https://example.org, ask")
      ->type_name("ORIGIN")
      ->allow_extra_args(false)
      ->check([](const std::string& origin) {
        const size_t host = origin.find("://");
        return host != std::string::npos && origin.find_first_of("/* ", host + 3) == std::string::npos
                   ? ""
                   : "expected a scheme and a host, such as https://example.org:8443, with no path";
      });
  CLI::Option* updates =
      sub.add_flag("--allow-updates", options.allows_updates, "Take updates from those who have the token");
  sub.add_option("--token-file", options.token_file, "Holds the token. Default: the variable STOA_TOKEN does")
      ->type_name("FILE")
      ->needs(updates);
  sub.add_option("--timeout", options.timeout_seconds, "For each request. Default: 60")
      ->type_name("SECONDS")
      ->check(whole_number(1, kYear));
  sub.add_option("--max-request", options.request_bytes, "The longest body. Default: 16M")
      ->type_name("SIZE")
      ->transform(size_in_bytes());
  sub.add_option("--workers", options.workers, "Queries that run at once. Default: the cores, from 4 to 16")
      ->type_name("N")
      ->check(whole_number(1, 256));
  sub.add_flag("--worker", options.is_worker)->group("");
}

}  // namespace stoa::cli
