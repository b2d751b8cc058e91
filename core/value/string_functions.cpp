#include "core/value/string_functions.h"

#include <absl/strings/ascii.h>
#include <utf8proc.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <numeric>
#include <utility>
#include <vector>

#include "core/edit_distance.h"
#include "core/iri.h"
#include "core/unicode.h"
#include "core/vocabulary.h"
#include "core/xsd/regex.h"
#include "core/xsd/strings.h"

namespace stoa {
namespace {

using Kind = Value::Kind;

using Text = std::string_view;

template <class Operation>
Value on_one(Arguments a, Operation operation) {
  return a[0].is_string() ? operation(a[0].text) : Value();
}

template <class Operation>
Value on_two(Arguments a, Operation operation) {
  const bool compatible = a[0].is_string() && a[1].is_string() && (a[1].tag.empty() || a[1].tag == a[0].tag);
  return compatible ? operation(a[0].text, a[1].text) : Value();
}

template <class Edit>
Value edit_characters(Arguments a, Edit edit) {
  if (!a[0].is_string()) return {};
  std::u32string characters = to_characters(a[0].text);
  edit(characters);
  return Value::of_string(a.scratch.keep(to_utf8(characters)), a[0].tag);
}

template <utf8proc_int32_t (*convert)(utf8proc_int32_t)>
Value change_case(Arguments a) {
  return edit_characters(a, [](std::u32string& text) {
    for (char32_t& c : text) c = static_cast<char32_t>(convert(static_cast<utf8proc_int32_t>(c)));
  });
}

template <bool after>
Value cut(Arguments a) {
  return on_two(a, [a](Text text, Text mark) {
    const size_t at = text.find(mark);
    if (at == std::string::npos) return Value::of_string("");
    return Value::of_string(after ? text.substr(at + mark.size()) : text.substr(0, at), a[0].tag);
  });
}

Value matches(Text text, Text pattern) {
  const xsd::Regex& regex = xsd::Regex::remembered(pattern, "", xsd::RegexDialect::rules);
  regex.require_supported();
  return regex.ok() ? Value::of_boolean(regex.matches(text)) : Value();
}

Value levenshtein(Text first, Text second) {
  return Value::of_integer(static_cast<int64_t>(edit_distance(to_characters(first), to_characters(second))));
}

Value percent_decode(Arguments a) {
  if (!a[0].is_string()) return {};
  const Text text = a[0].text;
  std::string& out = a.scratch.text();
  for (size_t i = 0; i < text.size(); ++i) {
    unsigned char byte = 0;
    const bool escape =
        text[i] == '%' && i + 2 < text.size() &&
        std::from_chars(text.data() + i + 1, text.data() + i + 3, byte, 16).ptr == text.data() + i + 3;
    out += escape ? static_cast<char>(byte) : text[i];
    if (escape) i += 2;
  }
  return valid_utf8_prefix(out) == out.size() ? Value::of_string(out) : Value();
}

Value with_language(Arguments a) {
  const auto is_tag_byte = [](char c) { return absl::ascii_isalnum(c) || c == '-'; };
  if (!std::ranges::all_of(a, &Value::is_string) || !a[0].tag.empty()) return {};
  if (a[1].text.empty() || !std::ranges::all_of(a[1].text, is_tag_byte)) return {};
  return Value::of_string(a[0].text, a.scratch.keep(absl::AsciiStrToLower(std::string(a[1].text))));
}

constexpr auto kFunctions = std::to_array<Function>({
    {"STRLEN", 1, 1, string_length},
    {"UCASE", 1, 1, change_case<utf8proc_toupper>},
    {"LCASE", 1, 1, change_case<utf8proc_tolower>},
    {"STRREV", 1, 1,
     [](Arguments a) { return edit_characters(a, [](std::u32string& s) { std::ranges::reverse(s); }); }},
    {"CONCAT", 0, Function::kMany, concatenation},
    {"SUBSTR", 2, 3, substring_of},
    {"STRBEFORE", 2, 2, string_before},
    {"STRAFTER", 2, 2, string_after},
    {"COMPARE", 2, 2,
     [](Arguments a) {
       return on_two(a, [](Text s, Text t) { return Value::of_integer(std::clamp(s.compare(t), -1, 1)); });
     }},
    {"STRSTARTS", 2, 2, string_starts, true},
    {"STRENDS", 2, 2, string_ends, true},
    {"CONTAINS", 2, 2, string_contains, true},
    {"REGEX", 2, 2, [](Arguments a) { return on_two(a, matches); }, true},
    {"LEVENSHTEIN", 2, 2, [](Arguments a) { return on_two(a, levenshtein); }},
    {"URIENCODE", 1, 1, encoded_for_uri},
    {"URIDECODE", 1, 1, percent_decode},
    {"LANG", 1, 1,
     [](Arguments a) { return a[0].kind == Kind::tagged_string ? Value::of_string(a[0].tag) : Value(); }},
    {"STRLANG", 2, 2, with_language},
});

}  // namespace

Value string_length(Arguments a) {
  return on_one(a, [](Text s) { return Value::of_integer(static_cast<int64_t>(count_characters(s))); });
}

Value substring_of(Arguments a) {
  if (!a[0].is_string() || a[1].kind != Kind::integer || a.back().kind != Kind::integer) return {};
  const double length = a.size() == 3 ? a[2].floating() : HUGE_VAL;
  return Value::of_string(xsd::substring(a[0].text, a[1].floating(), length), a[0].tag);
}

Value concatenation(Arguments a) {
  std::string& text = a.scratch.text();
  Text language = a.empty() ? Text() : a[0].tag;
  for (const Value& part : a) {
    if (!part.is_string()) return {};
    text += part.text;
    if (part.tag != language) language = {};
  }
  return Value::of_string(text, language);
}

Value string_before(Arguments a) { return cut<false>(a); }

Value string_after(Arguments a) { return cut<true>(a); }

Value string_starts(Arguments a) {
  return on_two(a, [](Text s, Text t) { return Value::of_boolean(s.starts_with(t)); });
}

Value string_ends(Arguments a) {
  return on_two(a, [](Text s, Text t) { return Value::of_boolean(s.ends_with(t)); });
}

Value string_contains(Arguments a) {
  return on_two(a, [](Text s, Text t) { return Value::of_boolean(s.find(t) != Text::npos); });
}

Value encoded_for_uri(Arguments a) {
  return on_one(a, [a](Text s) { return Value::of_string(a.scratch.keep(percent_encode(s))); });
}

Value with_datatype(Arguments a) {
  if (a[0].kind != Kind::string || a[1].kind != Kind::iri) return {};
  if (a[1].text.empty() || a[1].text == xsd::kLangString) return {};
  return Value::of_literal(a[0].text, a[1].text);
}

std::span<const Function> string_functions() { return kFunctions; }

std::string regex_problem(std::string_view pattern) {
  return xsd::Regex::remembered(pattern, "", xsd::RegexDialect::rules).problem();
}

}  // namespace stoa
