#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace stoa::cli {

// docs/server.md says what each does.
struct ServerOptions {
  std::string address = "127.0.0.1";
  uint16_t port = 7878;
  std::vector<std::string> hosts;
  std::vector<std::string> origins;
  bool allows_updates = false;
  std::string token_file;
  uint64_t timeout_seconds = 60;
  uint64_t request_bytes = uint64_t{16} << 20;
  size_t workers = 0;      // 0 for the default
  bool is_worker = false;  // this process is one
};

}  // namespace stoa::cli
