#include "loaders/text/scanner.h"

#include <absl/strings/ascii.h>
#include <absl/strings/match.h>
#include <fmt/core.h>

#include <charconv>

#include "core/iri.h"
#include "core/limits.h"
#include "core/unicode.h"
#include "core/vocabulary.h"

namespace stoa {
namespace {

constexpr size_t kNone = std::string_view::npos;

// PN_CHARS_BASE and PN_CHARS of the Turtle and SPARQL grammars.
bool is_letter(char32_t c) {
  if (c < 0x80) return absl::ascii_isalpha(static_cast<unsigned char>(c));
  return (c >= 0xC0 && c <= 0x2FF && c != 0xD7 && c != 0xF7) || (c >= 0x370 && c <= 0x1FFF && c != 0x37E) ||
         c == 0x200C || c == 0x200D || (c >= 0x2070 && c <= 0x218F) || (c >= 0x2C00 && c <= 0x2FEF) ||
         (c >= 0x3001 && c <= 0xD7FF) || (c >= 0xF900 && c <= 0xFDCF) || (c >= 0xFDF0 && c <= 0xFFFD) ||
         (c >= 0x10000 && c <= 0xEFFFF);
}

bool is_word_start(char32_t c) { return is_letter(c) || c == '_' || (c >= '0' && c <= '9'); }

bool is_word_part(char32_t c) {
  return is_word_start(c) || c == 0xB7 || (c >= 0x300 && c <= 0x36F) || c == 0x203F || c == 0x2040;
}

bool is_name_part(char32_t c) { return is_word_part(c) || c == '-'; }

// A first character, then others with dots among them but not last.
size_t dotted_length(std::string_view text, bool (*is_first)(char32_t)) {
  size_t length = 0;
  for (size_t at = 0; at < text.size();) {
    const char32_t c = next_character(text, at);
    if (length != 0 && c == '.') continue;
    if (!(length == 0 ? is_first(c) : is_name_part(c))) break;
    length = at;
  }
  return length;
}

size_t digits_end(std::string_view text, size_t from) {
  return std::min(text.find_first_not_of("0123456789", from), text.size());
}

}  // namespace

const char* unescape(const char* at, const char* end, bool in_iri, std::string& out) {
  const char kind = at + 1 < end ? at[1] : '\0';
  if (kind == 'u' || kind == 'U') {
    const ptrdiff_t digits = kind == 'u' ? 4 : 8;
    uint32_t code = 0;
    if (end - at < 2 + digits || std::from_chars(at + 2, at + 2 + digits, code, 16).ptr != at + 2 + digits) {
      throw SyntaxError{at, fmt::format("\\{} must be followed by {} hexadecimal digits", kind, digits)};
    }
    if (!append_utf8(out, code)) throw SyntaxError{at, "this escape names no Unicode character"};
    return at + 2 + digits;
  }
  const size_t known = in_iri ? kNone : std::string_view("tbnrf\"'\\").find(kind);
  if (known == kNone)
    throw SyntaxError{
        at, in_iri ? "an IRI allows only \\u and \\U escapes" : "unknown escape; write a backslash as \\\\"};
  out += "\t\b\n\r\f\"'\\"[known];
  return at + 2;
}

size_t language_tag_length(std::string_view text) {
  size_t length = 0;
  while (length < text.size() && absl::ascii_isalpha(text[length])) ++length;
  while (length != 0 && length + 1 < text.size() && text[length] == '-' &&
         absl::ascii_isalnum(text[length + 1])) {
    for (++length; length < text.size() && absl::ascii_isalnum(text[length]);) ++length;
  }
  return length;
}

size_t blank_label_length(std::string_view text) { return dotted_length(text, is_word_start); }

size_t name_length(std::string_view text) { return dotted_length(text, is_letter); }

Scanner::Scanner(std::string_view text, Place start, char comment)
    : text_(text), start_(std::move(start)), comment_(comment), placed_{start_.file, start_.line, 1} {
  if (const size_t valid = valid_utf8_prefix(text); valid != text.size()) fail(valid, "this is not UTF-8");
}

size_t Scanner::offset() {
  while (at_ < text_.size()) {
    if (absl::ascii_isspace(text_[at_])) {
      ++at_;
    } else if (text_[at_] == comment_) {
      at_ = std::min(text_.find_first_of("\r\n", at_), text_.size());
    } else if (comment_ == '%' && adjacent().starts_with("/*")) {
      const size_t end = text_.find("*/", at_ + 2);
      if (end == kNone) fail(at_, "this comment is never closed");
      at_ = end + 2;
    } else {
      break;
    }
  }
  return at_;
}

std::string_view Scanner::take_adjacent(size_t length) {
  last_end_ = at_ += length;
  return text_.substr(at_ - length, length);
}

std::string_view Scanner::take(size_t length) {
  offset();
  return take_adjacent(length);
}

bool Scanner::accept(std::string_view symbol) {
  if (!peek(symbol)) return false;
  take(symbol.size());
  return true;
}

void Scanner::expect(std::string_view symbol, std::string_view purpose) {
  if (!accept(symbol)) fail_expected(fmt::format("'{}' {}", symbol, purpose));
}

bool Scanner::accept_keyword(std::string_view word) {
  const std::string_view text = rest();
  if (!absl::StartsWithIgnoreCase({text.data(), text.size()}, {word.data(), word.size()})) return false;
  size_t after = word.size();
  if (after < text.size() && is_word_part(next_character(text, after))) return false;
  if (text.substr(name_length(text)).starts_with(':')) return false;
  take(word.size());
  return true;
}

std::optional<std::string_view> Scanner::variable(std::string_view sigils) {
  const std::string_view text = rest();
  if (text.empty() || sigils.find(text[0]) == kNone) return std::nullopt;
  size_t length = 1;
  for (size_t at = 1;
       at < text.size() && (length == 1 ? is_word_start : is_word_part)(next_character(text, at));)
    length = at;
  return length == 1 ? std::nullopt : std::optional(take(length).substr(1));
}

size_t Scanner::decode_escape(size_t at, bool in_iri, std::string& out) const {
  try {
    return static_cast<size_t>(unescape(&text_[at], text_.data() + text_.size(), in_iri, out) - text_.data());
  } catch (const SyntaxError& error) {
    fail(at, error.cause);
  }
}

std::optional<std::string> Scanner::iri_reference() {
  if (!peek("<")) return std::nullopt;
  std::string iri;
  size_t at = at_ + 1;
  while (at < text_.size() && text_[at] != '>') {
    if (text_[at] == '\\') {
      at = decode_escape(at, true, iri);
    } else if (is_iri_byte(text_[at])) {
      iri += text_[at++];
    } else {
      fail(at,
           "this character is not allowed in an IRI; close the IRI with '>', or write the character as a \\u "
           "escape");
    }
  }
  if (at == text_.size()) fail(at_, "this IRI is never closed with '>'");
  take(at + 1 - at_);
  return iri;
}

std::optional<std::string_view> Scanner::prefix() {
  const size_t length = name_length(rest());
  if (!rest().substr(length).starts_with(':') || starts_arrow(rest().substr(length))) return std::nullopt;
  return take(length + 1).substr(0, length);
}

std::optional<std::string> Scanner::prefixed_name(
    const std::map<std::string, std::string, std::less<>>& prefixes) {
  const size_t start = offset();
  const std::optional<std::string_view> name = prefix();
  if (!name) return std::nullopt;
  const auto known = prefixes.find(*name);
  if (known == prefixes.end()) fail(start, fmt::format("the prefix '{}:' is not declared", *name));
  std::string iri = known->second;
  size_t size = iri.size();
  const std::string_view text = adjacent();
  size_t length = 0;
  for (size_t at = 0; at < text.size();) {
    const size_t begin = at;
    const char32_t c = next_character(text, at);
    if (c == '\\' && at < text.size() && std::string_view("_~.-!$&'()*+,;=/?#@%").find(text[at]) != kNone) {
      iri += text[at++];
    } else if (c == '%' && at + 1 < text.size() && absl::ascii_isxdigit(text[at]) &&
               absl::ascii_isxdigit(text[at + 1])) {
      iri += '%';
    } else if ((c == ':' && !starts_arrow(text.substr(begin))) ||
               (begin == 0 ? is_word_start(c) : is_name_part(c) || c == '.')) {
      iri += text.substr(begin, at - begin);
    } else {
      break;
    }
    if (c == '.') continue;
    length = at;
    size = iri.size();
  }
  take_adjacent(length);
  iri.resize(size);
  return iri;
}

std::optional<std::string_view> Scanner::blank_label() {
  if (!peek("_:")) return std::nullopt;
  const size_t length = blank_label_length(rest().substr(2));
  if (length == 0) fail(at_, "a blank node needs a label after '_:'");
  return take(length + 2).substr(2);
}

std::optional<std::string> Scanner::string_literal() {
  if (!peek("\"") && !peek("'")) return std::nullopt;
  const std::string_view quote = rest().substr(0, peek("\"\"\"") || peek("'''") ? 3 : 1);
  std::string text;
  size_t at = at_ + quote.size();
  while (!text_.substr(at).starts_with(quote)) {
    if (at == text_.size() || (quote.size() == 1 && (text_[at] == '\n' || text_[at] == '\r')))
      fail(at_, "this string is never closed");
    if (text_[at] == '\\') {
      at = decode_escape(at, false, text);
    } else {
      text += text_[at++];
    }
  }
  take(at + quote.size() - at_);
  return text;
}

std::optional<std::string_view> Scanner::language_tag() {
  if (!peek("@")) return std::nullopt;
  const size_t length = language_tag_length(rest().substr(1));
  if (length == 0) fail(at_, "expected a language tag after '@'");
  return take(length + 1).substr(1);
}

std::optional<Scanner::Number> Scanner::number() {
  const std::string_view text = rest();
  const size_t sign = text.starts_with('+') || text.starts_with('-') ? 1 : 0;
  const size_t whole = digits_end(text, sign);
  const size_t fraction = text.substr(whole).starts_with('.') ? digits_end(text, whole + 1) : whole;
  const bool has_fraction = fraction > whole + 1;
  if (whole == sign && !has_fraction) return std::nullopt;
  if (fraction < text.size() && (text[fraction] == 'e' || text[fraction] == 'E')) {
    const size_t digits =
        fraction +
        (text.substr(fraction + 1).starts_with('+') || text.substr(fraction + 1).starts_with('-') ? 2 : 1);
    if (digits_end(text, digits) > digits) return Number{take(digits_end(text, digits)), xsd::kDouble};
  }
  return has_fraction ? Number{take(fraction), xsd::kDecimal} : Number{take(whole), xsd::kInteger};
}

Scanner::Nesting::Nesting(Scanner& scanner) : scanner_(scanner) {
  scanner.check_depth(scanner.depth_ + 1, scanner.offset());
  ++scanner.depth_;
}

void Scanner::check_depth(size_t depth, size_t offset) const {
  if (depth > limits::kNesting)
    fail(offset, fmt::format("nested more than {} levels deep", limits::kNesting), FaultKind::limit);
}

Place Scanner::place_of(size_t offset) {
  if (offset < placed_offset_) {
    placed_offset_ = 0;
    placed_ = {start_.file, start_.line, 1};
  }
  for (; placed_offset_ < offset; ++placed_offset_) {
    const char c = text_[placed_offset_];
    placed_.line += c == '\n' ? 1 : 0;
    placed_.column = c == '\n' ? 1 : placed_.column + (is_continuation(c) ? 0 : 1);
  }
  return placed_;
}

void Scanner::fail(size_t offset, std::string_view cause, FaultKind kind) const {
  throw Fault(describe_at(start_, text_, offset, cause), kind);
}

void Scanner::fail_expected(std::string_view what) {
  if (at_end()) fail(last_end_, fmt::format("expected {}, but the text ends here", what));
  fail(at_, fmt::format("expected {}", what));
}

}  // namespace stoa
