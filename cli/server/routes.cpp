#include "cli/server/routes.h"

#include <absl/strings/ascii.h>
#include <absl/strings/str_join.h>
#include <fmt/core.h>

#include <algorithm>

#include "cli/server/charsets.h"
#include "cli/server/graph_store.h"
#include "cli/server/lookups.h"
#include "cli/server/media_types.h"
#include "cli/server/page_files.h"

namespace stoa::cli {
namespace {

constexpr std::string_view kQueryType = "application/sparql-query";
constexpr std::string_view kUpdateType = "application/sparql-update";

HttpResponse page_file(const std::string& path) {
  const std::string name = path == "/" ? "index.html" : path.substr(std::min<size_t>(path.size(), 1));
  const auto file = std::ranges::find(page_files(), name, &PageFile::name);
  if (file == page_files().end()) throw Refusal(404, "there is nothing here; the SPARQL endpoint is /sparql");
  const Fields types{{".html", "text/html"},
                     {".js", "text/javascript"},
                     {".css", "text/css"},
                     {".svg", "image/svg+xml"},
                     {".txt", "text/plain"}};
  HttpResponse response{200, {}, std::string(file->content)};
  response.headers.emplace("Content-Type", value_of(types, name.substr(name.rfind('.'))) + "; charset=utf-8");
  return response;
}

// A job with these of the request's parameters. The first must be there once. Another that is empty is left
// out, since a form sends its blank fields too.
Fields job_of(const std::string& kind, const Fields& parameters, std::initializer_list<const char*> names) {
  Fields job{{"job", kind}};
  for (const char* name : names) {
    const bool is_required = name == *names.begin();
    if (is_required && parameters.count(name) != 1)
      throw Refusal(400, fmt::format("the request must have the parameter '{}' once", name));
    for (std::string& value : values_of(parameters, name)) {
      if (is_required || !value.empty()) job.emplace(name, std::move(value));
    }
  }
  return job;
}

// Those of the address and of the body.
Fields protocol_parameters(const HttpRequest& request) {
  Fields parameters = request.parameters;
  if (request.method != "POST") return parameters;
  const MediaType type = content_type_of(request);
  if (type.name == kQueryType) parameters.emplace("query", request.body);
  if (type.name == kUpdateType) parameters.emplace("update", request.body);
  const std::string charset = value_of(type.parameters, "charset");
  for (auto& [name, value] : parameters) value = in_utf8(std::move(value), charset);
  return parameters;
}

const char* methods_for(const std::string& path) {
  if (path == kGraphStorePath) return "GET, HEAD, PUT, POST, DELETE, OPTIONS";
  return path == "/sparql" ? "GET, HEAD, POST, OPTIONS" : "GET, HEAD, OPTIONS";
}

// A list with commas, percent-encoded. Proxies refuse long headers, so the last warnings may be only counted.
std::string as_header(const std::vector<std::string>& warnings) {
  constexpr size_t kMostBytes = 3000;
  std::string header;
  for (size_t i = 0; i < warnings.size(); ++i) {
    std::string item;
    for (const char c : warnings[i]) {
      const auto byte = static_cast<unsigned char>(c);
      item += absl::ascii_isgraph(byte) && c != '%' && c != ',' ? std::string(1, c)
                                                                : fmt::format("%{:02X}", byte);
    }
    header += i == 0 ? "" : ",";
    if (header.size() + item.size() > kMostBytes)
      return header + fmt::format("{}%20not%20shown", warnings.size() - i);
    header += item;
  }
  return header;
}

// The guard has checked the Host. A proxy that ends TLS says so.
std::string address_of(const HttpRequest& request) {
  const bool is_secure = value_of(request.headers, "x-forwarded-proto") == "https";
  return fmt::format("{}://{}{}", is_secure ? "https" : "http", value_of(request.headers, "host"),
                     request.path);
}

}  // namespace

void Routes::admit(const HttpRequest& request) {
  guard_.check_sender(request);
  if (request.method == "GET" || request.method == "HEAD" || request.method == "OPTIONS") return;
  const MediaType type = content_type_of(request);
  if (request.path == kGraphStorePath && changes_graphs(request)) {
    guard_.check_update(request);
    if (request.method != "DELETE") format_of_body(request);
  } else if (request.method != "POST" || request.path != "/sparql") {
    throw Refusal(405, "this address does not take that method");
  } else if (type.name != kFormType && type.name != kQueryType && type.name != kUpdateType) {
    throw Refusal(415,
                  fmt::format("the Content-Type must be {}, {} or {}", kFormType, kQueryType, kUpdateType));
  }
  check_charset(value_of(type.parameters, "charset"));
  if (request.headers.contains("content-encoding") &&
      value_of(request.headers, "content-encoding") != "identity")
    throw Refusal(415, "the request must not be compressed");
}

HttpResponse Routes::answer(const HttpRequest& request) {
  if (request.method == "OPTIONS") return {204};
  if (request.path == "/sparql") return sparql(request);
  if (request.path == kGraphStorePath) return work(request, graph_store_job(request));
  if (request.path == "/explain") return work(request, job_of("explain", request.parameters, {"fact"}));
  if (request.path == "/validation") return work(request, {{"job", "validation"}});
  if (request.path.starts_with('/') && is_lookup(request.path.substr(1))) {
    Fields job{{"job", request.path.substr(1)}};
    for (const char* name : {"term", "as", "predicate", "offset", "limit", "text", "kind"}) {
      for (std::string& value : values_of(request.parameters, name)) job.emplace(name, std::move(value));
    }
    return work(request, std::move(job));
  }
  return page_file(request.path);
}

void Routes::add_headers(const HttpRequest& request, HttpResponse& response) {
  guard_.add_headers(request, response);
  if (response.status == 405 || request.method == "OPTIONS")
    response.headers.emplace("Allow", methods_for(request.path));
}

HttpResponse Routes::sparql(const HttpRequest& request) {
  if (request.method != "POST" && request.parameters.empty()) {
    return work(request, {{"job", "service"}, {"updates", guard_.allows_updates() ? "true" : "false"}});
  }
  const Fields parameters = protocol_parameters(request);
  if (parameters.contains("update")) {
    if (parameters.contains("query")) throw Refusal(400, "a request is a query or an update, not both");
    if (request.method != "POST") throw Refusal(405, "an update must be sent with POST");
    guard_.check_update(request);
    return work(request,
                job_of("update", parameters, {"update", "using-graph-uri", "using-named-graph-uri"}));
  }
  Fields job = job_of("query", parameters,
                      {"query", "default-graph-uri", "named-graph-uri", "explicit", "formula-guard", "show"});
  if (job.contains("show") && value_of(job, "show") != "count" && value_of(job, "show") != "plan")
    throw Refusal(400, "the parameter 'show' is count or plan");
  return work(request, std::move(job));
}

HttpResponse Routes::work(const HttpRequest& request, Fields job) {
  for (const char* name : {"explicit", "formula-guard"}) {
    if (job.contains(name) && value_of(job, name) != "true" && value_of(job, name) != "false")
      throw Refusal(400, fmt::format("the parameter '{}' is true or false", name));
  }
  job.emplace("address", address_of(request));
  job.emplace("accept", absl::StrJoin(values_of(request.headers, "accept"), ","));
  // So much of an answer is held back, so that most failures can still get their status.
  constexpr size_t kHeldBytes = size_t{256} << 10;
  const bool is_update = value_of(job, "job") == "update" || value_of(job, "job") == "change-graph";
  const Patience patience{std::chrono::steady_clock::now(), timeout_, is_update ? -1 : request.socket};
  WorkerPool& readers = is_lookup(value_of(job, "job")) ? pools_.lookups : pools_.readers;
  const auto running = std::make_shared<WorkerPool::Job>(is_update ? pools_.writer : readers, patience);
  running->start(job);
  HttpResponse response;
  while (const std::optional<std::string> piece = running->next()) {
    response.body += *piece;
    if (response.body.size() < kHeldBytes || is_update) continue;
    response.more = [running] { return running->next(); };
    response.deadline = patience.start + patience.limit;
    break;
  }
  if (running->has_created()) response.status = 201;
  if (!running->warnings().empty()) response.headers.emplace("Stoa-Warnings", as_header(running->warnings()));
  response.headers.emplace("Content-Type", running->media_type() + "; charset=utf-8");
  return response;
}

}  // namespace stoa::cli
