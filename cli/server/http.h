#pragma once

#include <memory>

#include "cli/server/message.h"
#include "cli/server/options.h"

namespace stoa::cli {

// Both functions are called on a thread of the connection's own, and may throw a Refusal.
class HttpHandler {
 public:
  virtual ~HttpHandler() = default;
  // Before the body is read.
  virtual void admit(const HttpRequest& request) = 0;
  virtual HttpResponse answer(const HttpRequest& request) = 0;
  // For every response, refusals too.
  virtual void add_headers(const HttpRequest& request, HttpResponse& response) = 0;
};

// Listens from its construction to its destruction, which waits for the handler's calls to end.
class HttpServer {
 public:
  HttpServer(const ServerOptions& options, HttpHandler& handler);
  ~HttpServer();

  // With the port that was chosen for port 0.
  std::string url() const;
  bool is_on_loopback() const;

 private:
  class Daemon;
  std::unique_ptr<Daemon> daemon_;
};

}  // namespace stoa::cli
