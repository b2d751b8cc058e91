#pragma once

#include "cli/server/guard.h"
#include "cli/server/http.h"
#include "cli/server/pool.h"

namespace stoa::cli {

// What each address of the server does: SPARQL 1.1's protocols, the page, and the page's data.
class Routes : public HttpHandler {
 public:
  struct Pools {
    WorkerPool readers, lookups, writer;
  };

  Routes(const Guard& guard, Pools& pools, std::chrono::seconds timeout)
      : guard_(guard), pools_(pools), timeout_(timeout) {}

  void admit(const HttpRequest& request) override;
  HttpResponse answer(const HttpRequest& request) override;
  void add_headers(const HttpRequest& request, HttpResponse& response) override;

 private:
  HttpResponse sparql(const HttpRequest& request);
  HttpResponse work(const HttpRequest& request, Fields job);

  const Guard& guard_;
  Pools& pools_;
  std::chrono::seconds timeout_;
};

}  // namespace stoa::cli
