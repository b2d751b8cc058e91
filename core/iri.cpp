#include "core/iri.h"

#include <absl/strings/ascii.h>
#include <absl/strings/match.h>
#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <filesystem>

namespace stoa {
namespace {

// Each part keeps its delimiter, so that an absent part differs from an empty one.
struct IriParts {
  std::string_view scheme, authority, path, query, fragment;
};

IriParts split_iri(std::string_view iri) {
  const auto take = [&iri](size_t length) {
    const std::string_view part = iri.substr(0, length);
    iri.remove_prefix(part.size());
    return part;
  };
  IriParts parts;
  if (is_absolute_iri(iri)) parts.scheme = take(iri.find(':') + 1);
  if (iri.starts_with("//")) parts.authority = take(iri.find_first_of("/?#", 2));
  parts.path = take(iri.find_first_of("?#"));
  parts.query = take(iri.find('#'));
  parts.fragment = iri;
  return parts;
}

std::string remove_dot_segments(std::string_view path) {
  std::string out;
  while (!path.empty()) {
    const std::string_view segment = path.substr(0, path.find('/', 1));
    path.remove_prefix(segment.size());
    if (segment == "." || segment == "..") {
      if (!path.empty()) path.remove_prefix(1);
    } else if (segment == "/." || segment == "/..") {
      const size_t slash = out.rfind('/');
      if (segment == "/..") out.resize(slash == std::string::npos ? 0 : slash);
      if (path.empty()) out += '/';
    } else {
      out += segment;
    }
  }
  return out;
}

}  // namespace

bool is_clean_iri(std::string_view iri) {
  unsigned char clean = 1;  // no early exit, so that the loop is vectorised
  for (const char c : iri) {
    const auto byte = static_cast<unsigned char>(c);
    clean &=
        static_cast<unsigned char>((byte > 0x20) & (byte != '"') & ((byte | 2) != '>') & ((byte | 2) != '^') &
                                   (byte != '`') & (static_cast<unsigned char>(byte - '{') > 2));
  }
  return clean != 0;
}

bool is_absolute_iri(std::string_view iri) {
  if (iri.empty() || !absl::ascii_isalpha(iri[0])) return false;
  for (const char c : iri) {
    if (!absl::ascii_isalnum(c) && c != '+' && c != '-' && c != '.') return c == ':';
  }
  return false;
}

std::string resolve_iri(std::string_view base, std::string_view reference) {
  if (base.empty() || is_absolute_iri(reference)) return std::string(reference);
  const IriParts from = split_iri(base);
  IriParts to = split_iri(reference);
  std::string path;
  if (!to.authority.empty() || to.path.starts_with('/')) {
    path = remove_dot_segments(to.path);
  } else if (to.path.empty()) {
    path = from.path;
    if (to.query.empty()) to.query = from.query;
  } else {
    const bool rootless = !from.authority.empty() && from.path.empty();
    path = remove_dot_segments(
        std::string(rootless ? "/" : from.path.substr(0, from.path.rfind('/') + 1)).append(to.path));
  }
  return fmt::format("{}{}{}{}{}", from.scheme, to.authority.empty() ? from.authority : to.authority, path,
                     to.query, to.fragment);
}

std::string percent_encode(std::string_view text, std::string_view keep) {
  std::string out;
  for (const char c : text) {
    const bool plain = absl::ascii_isalnum(c) || c == '-' || c == '.' || c == '_' || c == '~' ||
                       keep.find(c) != std::string_view::npos;
    out += plain ? std::string(1, c) : fmt::format("%{:02X}", static_cast<unsigned char>(c));
  }
  return out;
}

std::string percent_decode(std::string_view text) {
  std::string out;
  while (!text.empty()) {
    unsigned char byte = 0;
    const bool escaped = text[0] == '%' && text.size() >= 3 &&
                         std::from_chars(&text[1], &text[1] + 2, byte, 16).ptr == &text[1] + 2;
    out += escaped ? static_cast<char>(byte) : text[0];
    text.remove_prefix(escaped ? 3 : 1);
  }
  return out;
}

std::optional<std::string> local_path(const std::string& iri) {
  if (!absl::StartsWithIgnoreCase(iri, "file:")) return std::nullopt;
  std::string_view rest = std::string_view(iri).substr(0, iri.find('#')).substr(iri.find(':') + 1);
  for (const std::string_view authority : {"///", "//localhost/"}) {
    if (rest.starts_with(authority)) rest.remove_prefix(authority.size() - 1);
  }
  if (!rest.starts_with('/') || rest.starts_with("//")) return std::nullopt;
  const std::string path = percent_decode(rest);
  return path.find('\0') == std::string::npos ? std::optional(path) : std::nullopt;
}

std::string file_iri(const std::string& path) {
  return "file://" + percent_encode(std::filesystem::absolute(path).lexically_normal().string(), "/");
}

}  // namespace stoa
