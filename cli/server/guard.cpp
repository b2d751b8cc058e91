#include "cli/server/guard.h"

#include <absl/strings/ascii.h>
#include <absl/strings/escaping.h>
#include <absl/strings/match.h>
#include <arpa/inet.h>
#include <fmt/core.h>

#include <algorithm>
#include <cstdlib>

#include "stoa/database.h"

namespace stoa::cli {
namespace {

bool is_listed(const std::vector<std::string>& list, const std::string& name) {
  return std::ranges::any_of(list,
                             [&](const std::string& entry) { return absl::EqualsIgnoreCase(entry, name); });
}

// No other site can have its pages under such a name.
bool is_address(const std::string& host) {
  in6_addr address{};
  return host.starts_with('[') && host.ends_with(']')
             ? ::inet_pton(AF_INET6, host.substr(1, host.size() - 2).c_str(), &address) == 1
             : ::inet_pton(AF_INET, host.c_str(), &address) == 1 || absl::EqualsIgnoreCase(host, "localhost");
}

std::string offered_token(const std::string& authorization) {
  const size_t space = std::min(authorization.find(' '), authorization.size());
  const std::string scheme = absl::AsciiStrToLower(authorization.substr(0, space));
  const absl::string_view rest = absl::StripAsciiWhitespace(absl::string_view(authorization).substr(space));
  if (scheme == "bearer") return std::string(rest);
  std::string user_and_password;
  if (scheme != "basic" || !absl::Base64Unescape(rest, &user_and_password)) return "";
  return user_and_password.substr(user_and_password.find(':') + 1);
}

// Its time does not tell how much of a guess is right.
bool is_same_secret(std::string_view offered, std::string_view secret) {
  volatile size_t difference = offered.size() ^ secret.size();
  for (size_t i = 0; i < offered.size(); ++i)
    difference = difference | static_cast<unsigned char>(offered[i] ^ secret[i % secret.size()]);
  return difference == 0;
}

}  // namespace

bool Guard::has_listed_origin(const HttpRequest& request) const {
  return request.headers.contains("origin") &&
         is_listed(options_.origins, value_of(request.headers, "origin"));
}

void Guard::check_sender(const HttpRequest& request) const {
  if (request.headers.count("host") != 1) throw Refusal(400, "a request must have one Host header");
  const std::string authority = value_of(request.headers, "host");
  const size_t colon = authority.find_last_not_of("0123456789");
  const std::string host =
      colon != std::string::npos && authority[colon] == ':' ? authority.substr(0, colon) : authority;
  if (!is_address(host) && !is_listed(options_.hosts, host))
    throw Refusal(403, "this server does not answer under that name; its --allow-host can add one");

  if (has_listed_origin(request)) return;
  // A browser sends no Origin for an image or a script, but says whose page wants it.
  const std::string site = value_of(request.headers, "sec-fetch-site");
  const bool is_link = request.path == "/" && value_of(request.headers, "sec-fetch-mode") == "navigate";
  const bool is_foreign =
      request.headers.contains("origin")
          ? !is_listed({"http://" + authority, "https://" + authority}, value_of(request.headers, "origin"))
          : (site == "cross-site" || site == "same-site") && !is_link;
  if (is_foreign)
    throw Refusal(403, "pages of other sites may not use this server; its --allow-origin can name one");
}

void Guard::check_update(const HttpRequest& request) const {
  if (!token_) throw Refusal(403, "this server is read-only; its --allow-updates changes that");
  if (!is_same_secret(offered_token(value_of(request.headers, "authorization")), *token_))
    throw Refusal(401, "an update needs the server's token, as in `Authorization: Bearer TOKEN`");
}

void Guard::add_headers(const HttpRequest& request, HttpResponse& response) const {
  response.headers.insert(
      {{"Content-Security-Policy",
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; "
        "base-uri 'none'; form-action 'none'; frame-ancestors 'none'"},
       {"X-Content-Type-Options", "nosniff"},
       {"Referrer-Policy", "same-origin"},
       {"Cache-Control", "no-store"},
       {"Vary", "Accept, Origin"}});
  // One challenge only: Jena cannot parse two in a header, and of two headers it takes Bearer even if it has
  // just a password. Clients that have a bearer token send it unasked.
  if (response.status == 401) {
    const bool tried_bearer =
        absl::StartsWithIgnoreCase(value_of(request.headers, "authorization"), "bearer");
    response.headers.emplace("WWW-Authenticate",
                             tried_bearer ? R"(Bearer realm="Stoa")" : R"(Basic realm="Stoa")");
  }
  if (!has_listed_origin(request)) return;
  response.headers.insert({{"Access-Control-Allow-Origin", value_of(request.headers, "origin")},
                           {"Access-Control-Allow-Methods", "GET, POST, PUT, DELETE"},
                           {"Access-Control-Allow-Headers", "Accept, Authorization, Content-Type"}});
}

std::optional<std::string> read_token(const ServerOptions& options) {
  constexpr size_t kLeastLength = 16;
  if (!options.allows_updates) return std::nullopt;
  const char* variable = std::getenv("STOA_TOKEN");
  if (options.token_file.empty() && variable == nullptr)
    throw Error(Error::Kind::usage,
                "--allow-updates needs a token: give --token-file FILE, or set STOA_TOKEN");
  std::string token = options.token_file.empty() ? variable : read_text(options.token_file);
  absl::StripAsciiWhitespace(&token);
  if (token.size() < kLeastLength || !std::ranges::all_of(token, absl::ascii_isgraph)) {
    throw Error(
        Error::Kind::usage,
        fmt::format(
            "{}: a token has at least {} ASCII characters, and no space; `openssl rand -hex 16` makes one",
            options.token_file.empty() ? "STOA_TOKEN" : options.token_file, kLeastLength));
  }
  return token;
}

}  // namespace stoa::cli
