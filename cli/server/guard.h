#pragma once

#include "cli/server/message.h"
#include "cli/server/options.h"

namespace stoa::cli {

// Who may ask what. The checks throw a Refusal.
class Guard {
 public:
  // Without a token, all updates are refused.
  Guard(ServerOptions options, std::optional<std::string> token)
      : options_(std::move(options)), token_(std::move(token)) {}

  // Keeps out other sites' pages, also those that have made their own name resolve to this machine.
  void check_sender(const HttpRequest& request) const;
  void check_update(const HttpRequest& request) const;

  bool allows_updates() const { return token_.has_value(); }

  void add_headers(const HttpRequest& request, HttpResponse& response) const;

 private:
  bool has_listed_origin(const HttpRequest& request) const;

  ServerOptions options_;
  std::optional<std::string> token_;
};

// From the options' file, or else from STOA_TOKEN. Nothing unless they allow updates.
std::optional<std::string> read_token(const ServerOptions& options);

}  // namespace stoa::cli
