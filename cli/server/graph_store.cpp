#include "cli/server/graph_store.h"

#include <absl/strings/ascii.h>

#include <algorithm>

#include "cli/server/charsets.h"
#include "cli/server/media_types.h"

namespace stoa::cli {
namespace {

// Whether it can stand between angle brackets as it is, and has a scheme.
bool is_graph_name(std::string_view iri) {
  const auto is_refused = [](char c) {
    return static_cast<unsigned char>(c) <= ' ' ||
           std::string_view("<>\"{}|^`\\").find(c) != std::string_view::npos;
  };
  const auto is_in_scheme = [](char c) { return absl::ascii_isalnum(c) || c == '+' || c == '-' || c == '.'; };
  const size_t colon = iri.find(':');
  return colon != std::string_view::npos && absl::ascii_isalpha(iri[0]) &&
         std::ranges::all_of(iri.substr(0, colon), is_in_scheme) && std::ranges::none_of(iri, is_refused);
}

std::string target_of(const HttpRequest& request) {
  const Fields& parameters = request.parameters;
  for (const auto& [name, value] : parameters) {
    // A misspelt one must not widen the request to all graphs.
    if (name != "graph" && name != "default" && name != "explicit")
      throw Refusal(400, "the parameters here are graph, default and explicit");
  }
  const size_t named = parameters.count("graph") + parameters.count("default");
  if (named > 1) throw Refusal(400, "a request is about one graph");
  if (named == 0 && (request.method == "PUT" || request.method == "DELETE"))
    throw Refusal(400, "name the graph, with ?graph=IRI or ?default");
  if (!parameters.contains("graph")) return named == 0 ? "all" : "default";
  std::string iri = value_of(parameters, "graph");
  if (!is_graph_name(iri)) throw Refusal(400, "the parameter 'graph' is an absolute IRI");
  return iri;
}

}  // namespace

Fields graph_store_job(const HttpRequest& request) {
  Fields job{{"job", changes_graphs(request) ? "change-graph" : "graph"},
             {"target", target_of(request)},
             {"method", request.method}};
  if (request.parameters.contains("explicit"))
    job.emplace("explicit", value_of(request.parameters, "explicit"));
  if (request.method != "PUT" && request.method != "POST") return job;
  const std::string format = format_of_body(request);
  job.emplace("format", format);
  // XML says its own encoding.
  job.emplace("body", format == "rdfxml"
                          ? request.body
                          : in_utf8(request.body, value_of(content_type_of(request).parameters, "charset")));
  return job;
}

}  // namespace stoa::cli
