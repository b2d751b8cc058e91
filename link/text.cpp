#include "link/text.h"

#include <utf8proc.h>

#include <array>

#include "core/unicode.h"

namespace stoa::link {
namespace {

utf8proc_category_t category(char32_t c) { return utf8proc_category(static_cast<utf8proc_int32_t>(c)); }

std::string in_case(std::string_view text, utf8proc_int32_t (*convert)(utf8proc_int32_t)) {
  std::string out;
  for (size_t at = 0; at < text.size();)
    append_utf8(out, static_cast<char32_t>(convert(static_cast<utf8proc_int32_t>(next_character(text, at)))));
  return out;
}

}  // namespace

bool is_letter(char32_t c) {
  return category(c) >= UTF8PROC_CATEGORY_LU && category(c) <= UTF8PROC_CATEGORY_ME;
}
bool is_digit(char32_t c) { return category(c) == UTF8PROC_CATEGORY_ND; }
bool is_white(char32_t c) {
  return c == ' ' || (c >= '\t' && c <= '\r') || (c > 0x7F && category(c) == UTF8PROC_CATEGORY_ZS);
}

std::string in_lower_case(std::string_view text) { return in_case(text, utf8proc_tolower); }
std::string in_upper_case(std::string_view text) { return in_case(text, utf8proc_toupper); }

std::vector<std::string_view> words_of(std::string_view text) {
  std::vector<std::string_view> words;
  for (size_t start = 0, at = 0; start < text.size();) {
    const size_t end = at;
    if (at < text.size() && !is_white(next_character(text, at))) continue;
    if (end > start) words.push_back(text.substr(start, end - start));
    start = at;
  }
  return words;
}

std::vector<std::u32string> plain_words_of(std::string_view text) {
  constexpr auto kPlain = static_cast<utf8proc_option_t>(UTF8PROC_DECOMPOSE | UTF8PROC_COMPAT |
                                                         UTF8PROC_CASEFOLD | UTF8PROC_STRIPMARK);
  std::vector<std::u32string> words(1);
  std::array<utf8proc_int32_t, 32> parts{};
  for (size_t at = 0; at < text.size();) {
    const char32_t c = next_character(text, at);
    if (is_white(c) && !words.back().empty()) words.emplace_back();
    const utf8proc_ssize_t count = utf8proc_decompose_char(static_cast<utf8proc_int32_t>(c), parts.data(),
                                                           parts.size(), kPlain, nullptr);
    for (utf8proc_ssize_t i = 0; i < count; ++i) {
      const auto part = static_cast<char32_t>(parts[static_cast<size_t>(i)]);
      if (is_letter(part) || is_digit(part)) words.back() += part;
    }
  }
  if (words.back().empty()) words.pop_back();
  return words;
}

}  // namespace stoa::link
