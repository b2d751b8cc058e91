#include "core/xsd/strings.h"

#include <absl/strings/ascii.h>
#include <absl/strings/escaping.h>
#include <absl/strings/match.h>
#include <utf8proc.h>

#include <algorithm>
#include <array>
#include <vector>

#include "core/unicode.h"

namespace stoa::xsd {
namespace {

constexpr size_t kNone = std::string_view::npos;

bool is_among(char32_t c, std::u32string_view ranges) {
  for (size_t i = 0; i < ranges.size(); i += 2) {
    if (c >= ranges[i] && c <= ranges[i + 1]) return true;
  }
  return false;
}

bool is_name(std::string_view text, bool any_start) {
  for (size_t at = 0; at < text.size();) {
    const bool first = at == 0 && !any_start;
    const char32_t c = next_character(text, at);
    if (!is_among(c, kNameStart) && (first || !is_among(c, kNameRest))) return false;
  }
  return !text.empty();
}

std::vector<std::string> subtags_of(std::string_view tag) {
  std::vector<std::string> subtags(1);
  for (const char c : tag) {
    if (c == '-') {
      subtags.emplace_back();
    } else {
      subtags.back() += absl::ascii_tolower(c);
    }
  }
  return subtags;
}

bool is_language(std::string_view text) {
  const std::vector<std::string> subtags = subtags_of(text);
  return std::ranges::all_of(subtags[0], absl::ascii_isalpha) &&
         std::ranges::all_of(subtags, [](const std::string& subtag) {
           return !subtag.empty() && subtag.size() <= 8 && std::ranges::all_of(subtag, absl::ascii_isalnum);
         });
}

// Where the markup at the start of `text` ends.
size_t end_of_markup(std::string_view text) {
  const auto after = [text](std::string_view closer) {
    const size_t at = text.find(closer);
    return at == kNone ? kNone : at + closer.size();
  };
  if (text.starts_with("<!--")) return after("-->");
  if (text.starts_with("<![CDATA[")) return after("]]>");
  if (text.starts_with("<?")) return after("?>");
  for (size_t at = 1; at < text.size() && text[at] != '<'; ++at) {
    if (text[at] == '>') return at + 1;
    if (text[at] == '"' || text[at] == '\'') at = std::min(text.find(text[at], at + 1), text.size());
  }
  return kNone;
}

size_t bytes_in(std::string_view text, double characters) {
  size_t at = 0;
  for (; characters > 0 && at < text.size(); --characters) next_character(text, at);
  return at;
}

bool is_cased(char32_t c) {
  const utf8proc_category_t category = utf8proc_category(static_cast<utf8proc_int32_t>(c));
  return category >= UTF8PROC_CATEGORY_LU && category <= UTF8PROC_CATEGORY_LT;
}

bool starts_cased(std::string_view text) {
  size_t at = 0;
  return !text.empty() && is_cased(next_character(text, at));
}

}  // namespace

bool is_string_of(std::string_view text, Type type) {
  switch (type) {
    case Type::normalized_string:
      return text.find_first_of("\t\n\r") == kNone;
    case Type::token:
      return is_string_of(text, Type::normalized_string) && !text.starts_with(' ') && !text.ends_with(' ') &&
             text.find("  ") == kNone;
    case Type::nmtoken:
      return is_name(text, true);
    case Type::name:
      return is_name(text, false);
    case Type::ncname:
      return is_name(text, false) && text.find(':') == kNone;
    case Type::language:
      return is_language(text);
    default:
      return true;
  }
}

std::optional<std::string> parse_binary(std::string_view text, Type type) {
  std::string digits(text);
  if (type == Type::hex_binary) {
    if (digits.size() % 2 != 0 || !std::ranges::all_of(digits, absl::ascii_isxdigit)) return {};
    return absl::HexStringToBytes(digits);
  }
  std::erase(digits, ' ');
  std::string bytes;
  // Abseil also reads wrong padding and stray bits, but never writes them.
  if (!is_string_of(text, Type::token) || !absl::Base64Unescape(digits, &bytes)) return {};
  if (absl::Base64Escape(bytes) != digits) return {};
  return bytes;
}

bool is_balanced_xml(std::string_view text) {
  std::vector<std::string_view> open;
  for (size_t start = text.find('<'); start != kNone; start = text.find('<')) {
    text.remove_prefix(start);
    const size_t end = end_of_markup(text);
    if (end == kNone) return false;
    const std::string_view markup = text.substr(0, end);
    text.remove_prefix(end);
    if (markup[1] == '!' || markup[1] == '?') continue;
    const bool closes = markup[1] == '/';
    std::string_view name = markup.substr(closes ? 2 : 1);
    name = name.substr(0, name.find_first_of(" \t\n\r/>"));
    if (!is_name(name, false) || (closes && (open.empty() || open.back() != name))) return false;
    if (closes) open.pop_back();
    if (!closes && !markup.ends_with("/>")) open.push_back(name);
  }
  return open.empty();
}

std::string_view substring(std::string_view text, double start, double length) {
  text.remove_prefix(bytes_in(text, start - 1));
  const double count = length + std::min(start - 1, 0.0);
  return count >= static_cast<double>(text.size()) ? text : text.substr(0, bytes_in(text, count));
}

void append_upper_case(std::string& out, std::string_view text) {
  for (size_t at = 0; at < text.size();) {
    if (absl::ascii_isascii(text[at])) {
      out += absl::ascii_toupper(text[at++]);
      continue;
    }
    const auto c = static_cast<utf8proc_int32_t>(next_character(text, at));
    // The letters that have no single capital are those that fold to several, such as a ligature.
    std::array<utf8proc_int32_t, 4> parts{};
    utf8proc_ssize_t count =
        utf8proc_decompose_char(c, parts.data(), parts.size(), UTF8PROC_CASEFOLD, nullptr);
    if (count < 2 || utf8proc_category(c) == UTF8PROC_CATEGORY_LU) parts[0] = c, count = 1;
    std::for_each_n(parts.begin(), count,
                    [&](auto part) { append_utf8(out, static_cast<char32_t>(utf8proc_toupper(part))); });
  }
}

void append_lower_case(std::string& out, std::string_view text) {
  char32_t previous = 0;
  for (size_t at = 0; at < text.size();) {
    if (absl::ascii_isascii(text[at])) {
      previous = static_cast<unsigned char>(text[at]);
      out += absl::ascii_tolower(text[at++]);
      continue;
    }
    const char32_t c = next_character(text, at);
    const bool final_sigma = c == U'Σ' && is_cased(previous) && !starts_cased(text.substr(at));
    append_utf8(
        out, final_sigma ? U'ς' : static_cast<char32_t>(utf8proc_tolower(static_cast<utf8proc_int32_t>(c))));
    if (c == U'İ') append_utf8(out, U'\x307');
    previous = c;
  }
}

bool language_matches(std::string_view tag, std::string_view range, Filtering filtering) {
  if (range == "*") return !tag.empty();
  if (filtering == Filtering::basic) {
    return absl::StartsWithIgnoreCase({tag.data(), tag.size()}, {range.data(), range.size()}) &&
           (tag.size() == range.size() || tag[range.size()] == '-');
  }
  const std::vector<std::string> have = subtags_of(tag);
  const std::vector<std::string> wanted = subtags_of(range);
  if (tag.empty() || (wanted[0] != "*" && wanted[0] != have[0])) return false;
  size_t at = 1;
  for (size_t i = 1; i < wanted.size(); ++i) {
    if (wanted[i] == "*") continue;
    while (at < have.size() && have[at] != wanted[i] && have[at].size() > 1) ++at;
    if (at == have.size() || have[at++] != wanted[i]) return false;
  }
  return true;
}

}  // namespace stoa::xsd
