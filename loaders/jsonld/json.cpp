#include "loaders/jsonld/json.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <nlohmann/json.hpp>

#include "core/assert.h"
#include "core/interruption.h"
#include "core/limits.h"
#include "core/unicode.h"
#include "core/xsd/numeral.h"
#include "loaders/text/tokens.h"

namespace stoa::jsonld {
namespace {

constexpr std::string_view kJsonSpace = " \t\r\n";

// Shows the parser a text with a gap, and tells how far it has read.
class TextCursor {
 public:
  // NOLINTBEGIN(readability-identifier-naming)
  using iterator_category = std::input_iterator_tag;
  using value_type = char;
  using difference_type = ptrdiff_t;
  using pointer = const char*;
  using reference = const char&;
  // NOLINTEND(readability-identifier-naming)

  TextCursor(const char*& position, std::string_view gap) : position_(&position), gap_(gap) {}

  const char& operator*() const { return **position_; }
  TextCursor& operator++() {
    if (++*position_ == gap_.data()) *position_ += gap_.size();
    return *this;
  }
  bool operator==(const TextCursor& other) const { return *position_ == *other.position_; }

 private:
  const char** position_;
  std::string_view gap_;
};

// Takes the parser's events.
class TreeBuilder {
 public:
  TreeBuilder(std::string_view text, const char*& position, RepeatedKey on_repeat)
      : text_(text), position_(position), token_(text.data()), on_repeat_(on_repeat) {}

  Json take() { return std::move(root_); }

  bool null() { return add_scalar(Json::Kind::null, "null"); }
  bool boolean(bool truth) { return add_scalar(Json::Kind::boolean, truth ? "true" : "false"); }
  bool number_integer(int64_t /*number*/) { return add_number(); }
  bool number_unsigned(uint64_t /*number*/) { return add_number(); }
  bool number_float(double /*number*/, const std::string& /*text*/) { return add_number(); }
  bool string(const std::string& text) { return add_scalar(Json::Kind::string, text); }
  static bool binary(nlohmann::json::binary_t& /*bytes*/) { return false; }
  bool start_object(size_t /*size*/) { return open(Json::Kind::object); }
  bool start_array(size_t /*size*/) { return open(Json::Kind::array); }

  bool key(const std::string& name) {
    open_.back()->items.push_back({.at = take_token().data(), .key = name});
    return true;
  }

  bool end_array() {
    token_ = position_;
    open_.pop_back();
    return true;
  }

  bool end_object() {
    stop_if_interrupted();
    std::vector<Json>& members = open_.back()->items;
    std::ranges::sort(
        members, [](const Json& a, const Json& b) { return a.key != b.key ? a.key < b.key : a.at > b.at; });
    const auto repeat = std::ranges::adjacent_find(members, {}, &Json::key);
    if (repeat != members.end()) {
      on_repeat_(*repeat);
      members.erase(std::ranges::unique(members, {}, &Json::key).begin(), members.end());
    }
    return end_array();
  }

  bool parse_error(size_t /*read*/, const std::string& /*token*/, const std::exception& error) {
    // The library's message has a place of its own first, and may quote any length of text.
    std::string cause = error.what();
    const size_t dash = cause.find(" - ");
    cause.erase(0, dash != std::string::npos ? dash + 3 : cause.find("] ") + 2);
    cause = cause.substr(0, cause.find("; last read")).substr(0, 120);
    throw SyntaxError{std::max(position_ - 1, text_.data()), "this is not valid JSON: " + printable(cause)};
  }

 private:
  // From the start of the token that has just been read.
  std::string_view take_token() {
    const std::string_view rest =
        text_.substr(static_cast<size_t>(std::exchange(token_, position_) - text_.data()));
    return rest.substr(std::min(rest.find_first_not_of(" \t\r\n,:"), rest.size()));
  }

  Json& add(Json::Kind kind, const char* at) {
    const bool is_member = !open_.empty() && open_.back()->is_object();
    Json& value = open_.empty() ? root_
                  : is_member   ? open_.back()->items.back()
                                : open_.back()->items.emplace_back();
    value.kind = kind;
    if (!is_member) value.at = at;
    return value;
  }

  bool add_scalar(Json::Kind kind, std::string_view text) {
    add(kind, take_token().data()).text = text;
    return true;
  }

  bool add_number() {
    const std::string_view token = take_token();
    add(Json::Kind::number, token.data()).text = token.substr(0, token.find_first_not_of("+-.0123456789eE"));
    return true;
  }

  bool open(Json::Kind kind) {
    const char* at = take_token().data();
    if (open_.size() == limits::kNesting) throw TooDeep{at};
    open_.push_back(&add(kind, at));
    return true;
  }

  std::string_view text_;
  const char*& position_;
  const char* token_;  // where the last one ended
  RepeatedKey on_repeat_;
  Json root_;
  std::vector<Json*> open_;
};

// Requires a quote at `start`. Returns the place after the closing one.
size_t end_of_string(std::string_view text, size_t start) {
  for (size_t quote = text.find('"', start + 1); quote != std::string_view::npos;
       quote = text.find('"', quote + 1)) {
    const size_t backslashes = quote - 1 - text.find_last_not_of('\\', quote - 1);
    if (backslashes % 2 == 0) return quote + 1;
  }
  return text.size();
}

// The place of the first of `stops` that is in no string and in no brackets, or the text's size.
size_t find_outside(std::string_view text, std::string_view stops) {
  size_t depth = 0;
  for (size_t i = 0; i < text.size(); ++i) {
    const char c = text[i];
    if (c == '"') {
      i = end_of_string(text, i) - 1;
    } else if (depth == 0 && stops.find(c) != std::string_view::npos) {
      return i;
    } else if (c == '[' || c == '{') {
      ++depth;
    } else if ((c == ']' || c == '}') && depth != 0) {
      --depth;
    }
  }
  return text.size();
}

bool take_mark(std::string_view& text, std::string_view mark) {
  text.remove_prefix(std::min(text.find_first_not_of(kJsonSpace), text.size()));
  if (!text.starts_with(mark)) return false;
  text.remove_prefix(mark.size());
  return true;
}

// As ECMAScript writes it.
void append_canonical_number(std::string& out, double number) {
  constexpr int kMostWholeDigits = 21;
  constexpr int kMostLeadingZeros = 5;
  if (number == 0) return void(out += '0');
  if (number < 0) out += '-';
  std::array<char, 32> shortest{};
  std::to_chars(shortest.begin(), shortest.end(), std::abs(number), std::chars_format::scientific);
  const std::string text = shortest.data();
  const int exponent = std::stoi(text.substr(text.find('e') + 1));
  std::string digits = text.substr(0, text.find('e'));
  if (exponent >= kMostWholeDigits || exponent < -kMostLeadingZeros - 1)
    return void(out += fmt::format("{}e{:+}", digits, exponent));
  std::erase(digits, '.');
  if (exponent < 0)
    return void(out.append("0.").append(static_cast<size_t>(-exponent - 1), '0').append(digits));
  const size_t whole = static_cast<size_t>(exponent) + 1;
  digits.size() > whole ? digits.insert(whole, ".") : digits.append(whole - digits.size(), '0');
  out += digits;
}

std::u16string in_utf16(std::string_view text) {
  constexpr char32_t kPlane = 0x10000;
  std::u16string units;
  for (const char32_t c : to_characters(text)) {
    if (c >= kPlane) units += static_cast<char16_t>(0xD800 + ((c - kPlane) >> 10));
    units += static_cast<char16_t>(c >= kPlane ? 0xDC00 + (c & 0x3FF) : c);
  }
  return units;
}

void append_canonical(std::string& out, const Json& value) {
  if (value.is_string()) return append_json_string(out, value.text);
  if (value.kind == Json::Kind::number) return append_canonical_number(out, number_of(value));
  if (!value.is_array() && !value.is_object()) return void(out += value.text);
  std::vector<std::pair<std::u16string, const Json*>> items;
  for (const Json& item : value.items) items.emplace_back(in_utf16(item.key), &item);
  std::ranges::sort(items);
  out += value.is_array() ? '[' : '{';
  for (const auto& [key, item] : items) {
    if (item != items.front().second) out += ',';
    if (value.is_object()) {
      append_json_string(out, item->key);
      out += ':';
    }
    append_canonical(out, *item);
  }
  out += value.is_array() ? ']' : '}';
}

}  // namespace

const Json* Json::find(std::string_view name) const {
  if (!is_object()) return nullptr;
  const auto found = std::ranges::lower_bound(items, name, std::less(), &Json::key);
  return found != items.end() && found->key == name ? &*found : nullptr;
}

Json parse_json(std::string_view text, RepeatedKey on_repeat, std::string_view left_out) {
  const char* position = text.data();
  const char* end = text.data() + text.size();
  TreeBuilder builder(text, position, on_repeat);
  nlohmann::json::sax_parse(TextCursor(position, left_out), TextCursor(end, {}), &builder);
  // The library takes a zero byte for the end.
  if (position != end) throw SyntaxError{position - 1, "this is not valid JSON: it has a zero byte"};
  return builder.take();
}

std::string_view main_array_of(std::string_view text) {
  if (take_mark(text, "{")) {
    while (!take_mark(text, "\"@graph\"")) {
      take_item(text);
      if (text.data() == nullptr) return {};
    }
    if (!take_mark(text, ":")) return {};
  }
  if (!take_mark(text, "[")) return {};
  const std::string_view items = text.substr(0, find_outside(text, "]"));
  const bool is_closed = items.size() < text.size();
  return is_closed && items.find_first_not_of(kJsonSpace) != std::string_view::npos ? items
                                                                                    : std::string_view();
}

std::string_view take_item(std::string_view& rest) {
  const std::string_view item = rest.substr(0, find_outside(rest, ","));
  rest = item.size() == rest.size() ? std::string_view() : rest.substr(item.size() + 1);
  return item;
}

void append_json_string(std::string& out, std::string_view text) {
  constexpr std::string_view kShort = "\"\\\b\f\n\r\t";
  constexpr std::string_view kLetters = "\"\\bfnrt";
  const auto is_special = [](char c) { return static_cast<unsigned char>(c) < ' ' || c == '"' || c == '\\'; };
  out += '"';
  while (true) {
    const auto plain = static_cast<size_t>(std::ranges::find_if(text, is_special) - text.begin());
    out += text.substr(0, plain);
    if (plain == text.size()) break;
    const size_t letter = kShort.find(text[plain]);
    out += letter != std::string_view::npos ? fmt::format("\\{}", kLetters[letter])
                                            : fmt::format("\\u{:04x}", static_cast<int>(text[plain]));
    text.remove_prefix(plain + 1);
  }
  out += '"';
}

std::string canonical_json(const Json& value) {
  std::string text;
  append_canonical(text, value);
  return text;
}

double number_of(const Json& value) {
  STOA_ASSERT(value.kind == Json::Kind::number);
  return xsd::parse_floating(value.text, xsd::Type::float64).value();
}

}  // namespace stoa::jsonld
