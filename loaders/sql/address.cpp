#include "loaders/sql/address.h"

#include <absl/strings/str_split.h>
#include <fmt/core.h>

#include "core/fault.h"
#include "core/iri.h"

namespace stoa::sql {
namespace {

// Removes the text from `mark` on, and returns what followed it.
std::string_view cut_after(std::string_view& text, size_t mark) {
  const std::string_view rest = mark == std::string_view::npos ? "" : text.substr(mark + 1);
  text = text.substr(0, mark);
  return rest;
}

}  // namespace

Address Address::parse(std::string_view url) {
  Address address;
  const std::string_view scheme = url.substr(0, url.find(':'));
  std::string_view rest = url.substr(std::min(scheme.size() + 1, url.size()));
  if (scheme == "sqlite" && !rest.empty()) {
    address.database = rest.substr(rest.starts_with("///") ? 2 : 0);
    return address;
  }
  const bool is_postgresql = scheme == "postgresql" || scheme == "postgres";
  if (!rest.starts_with("//") || (!is_postgresql && scheme != "mysql" && scheme != "mariadb")) {
    throw Fault(
        "a source is sqlite:FILE, postgresql://USER@HOST:PORT/DATABASE or mysql://USER@HOST:PORT/DATABASE",
        FaultKind::usage);
  }
  address.product = is_postgresql ? Product::postgresql : Product::mysql;
  rest.remove_prefix(2);
  // Passwords are pasted with any character in them, and no part of one may pass for a host.
  const size_t end = std::min(rest.find("?password="), rest.find("&password="));
  if (const size_t at = rest.rfind('@', end); at != std::string_view::npos) {
    std::string_view login = rest.substr(0, at);
    address.password = percent_decode(cut_after(login, login.find(':')));
    address.user = percent_decode(login);
    rest.remove_prefix(at + 1);
  }
  const std::string parameters(cut_after(rest, rest.find('?')));
  for (const absl::string_view setting : absl::StrSplit(parameters, '&', absl::SkipEmpty())) {
    std::string_view name(setting.data(), setting.size());
    const std::string value = percent_decode(cut_after(name, name.find('=')));
    (name == "password" ? address.password
     : name == "user"   ? address.user
                        : address.parameters[std::string(name)]) = value;
  }
  address.database = percent_decode(cut_after(rest, rest.find('/')));
  address.port = cut_after(rest, rest.find(':', rest.starts_with('[') ? rest.find(']') : 0));
  if (address.port.size() > 5 || address.port.find_first_not_of("0123456789") != std::string::npos)
    throw Fault("the source's port is not a number", FaultKind::usage);
  address.host =
      percent_decode(rest.starts_with('[') && rest.ends_with(']') ? rest.substr(1, rest.size() - 2) : rest);
  return address;
}

std::string Address::shown() const {
  if (product == Product::sqlite) return "sqlite:" + database;
  return fmt::format("{}://{}{}{}/{}", product == Product::postgresql ? "postgresql" : "mysql", host,
                     port.empty() ? "" : ":", port, database);
}

std::string Address::quote(std::string_view name) const {
  const char mark = product == Product::mysql ? '`' : '"';
  std::string quoted(1, mark);
  for (const char c : name) quoted.append(c == mark ? 2 : 1, c);
  return quoted += mark;
}

}  // namespace stoa::sql
