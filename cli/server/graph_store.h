#pragma once

#include "cli/server/message.h"

// The SPARQL 1.1 Graph Store HTTP Protocol, with the graph named in the query string.
namespace stoa::cli {

inline constexpr std::string_view kGraphStorePath = "/store";

inline bool changes_graphs(const HttpRequest& request) {
  return request.method == "PUT" || request.method == "POST" || request.method == "DELETE";
}

// The job for a request. Its `target` is a graph's IRI, `default`, or `all`. Throws a Refusal.
Fields graph_store_job(const HttpRequest& request);

}  // namespace stoa::cli
