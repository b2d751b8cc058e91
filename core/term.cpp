#include "core/term.h"

#include <fmt/core.h>

#include <algorithm>
#include <cstring>

#include <absl/strings/ascii.h>
#include "core/assert.h"
#include "core/iri.h"
#include "core/vocabulary.h"

namespace stoa {
namespace {

void append_escaped_iri(std::string& out, std::string_view iri) {
  out += '<';
  if (is_clean_iri(iri)) {
    out += iri;
  } else {
    for (const char c : iri) {
      out += is_iri_byte(c) ? std::string(1, c) : fmt::format("\\u{:04X}", static_cast<int>(c));
    }
  }
  out += '>';
}

bool needs_escape(char c) {
  return static_cast<unsigned char>(c) < 0x20 || c == '"' || c == '\\' || c == 0x7F;
}

void append_quoted(std::string& out, std::string_view text) {
  constexpr std::string_view kRaw = "\"\\\n\r\t";
  constexpr std::string_view kEscaped = "\"\\nrt";
  out += '"';
  while (true) {
    const auto plain = static_cast<size_t>(std::ranges::find_if(text, needs_escape) - text.begin());
    out += text.substr(0, plain);
    if (plain == text.size()) break;
    const size_t known = kRaw.find(text[plain]);
    out += known != std::string_view::npos ? std::string{'\\', kEscaped[known]}
                                           : fmt::format("\\u{:04X}", static_cast<int>(text[plain]));
    text.remove_prefix(plain + 1);
  }
  out += '"';
}

bool is_numeral(std::string_view text) {
  if (text.starts_with('-') || text.starts_with('+')) text.remove_prefix(1);
  return !text.empty() && text.find_first_not_of("0123456789") == std::string_view::npos;
}

constexpr std::string_view kHexDigits = "0123456789abcdef";

void append_hex(std::string& out, char byte) {
  out += kHexDigits[static_cast<unsigned char>(byte) >> 4U];
  out += kHexDigits[static_cast<unsigned char>(byte) & 0xFU];
}

// Requires two characters. Anything but digits gives a byte that is spelt otherwise.
char byte_of_hex(std::string_view digits) {
  return static_cast<char>(kHexDigits.find(digits[0]) << 4U | kHexDigits.find(digits[1]));
}

// `3:x` is `3_x`, and `3:@120.0` is `3-120.0`. What a label or an XML name cannot hold is `-x` and its byte.
void append_scoped_label(std::string& out, std::string_view name) {
  const size_t colon = name.find(':');
  for (size_t i = 0; i < name.size(); ++i) {
    const char c = name[i];
    if (i == colon) {
      const bool is_place = i + 2 < name.size() && name[i + 1] == '@' && absl::ascii_isdigit(name[i + 2]);
      out += is_place ? '-' : '_';
      i += is_place ? 1 : 0;
    } else if (absl::ascii_isalnum(c) || (c == '_' && i > colon) || (c == '.' && i + 1 < name.size())) {
      out += c;
    } else {
      append_hex(out.append("-x"), c);
    }
  }
}

std::string name_of_scoped_label(std::string_view label) {
  std::string name;
  for (size_t i = 0; i < label.size(); ++i) {
    if (label.substr(i).starts_with("-x") && i + 3 < label.size()) {
      name += byte_of_hex(label.substr(i + 2, 2));
      i += 3;
    } else if (label[i] == '-') {
      name += ":@";
    } else {
      name += label[i] == '_' && name.find(':') == std::string::npos ? ':' : label[i];
    }
  }
  return name;
}

}  // namespace

void append_blank_label(std::string& out, std::string_view key, TermId id) {
  if (key.starts_with("_:")) {
    append_scoped_label(out += 'b', key.substr(2));
  } else if (key.starts_with(kNullMark)) {
    out += 'n';
    for (const char byte : key.substr(kNullMark.size(), kNullDigestBytes)) append_hex(out, byte);
  } else {
    out.append(is_null(key) ? "n" : "b").append(std::to_string(id));
  }
}

std::string key_of_blank_label(std::string_view label) {
  std::string key;
  if (label.starts_with('b')) {
    key.append("_:").append(name_of_scoped_label(label.substr(1)));
  } else if (label.starts_with('n') && label.size() == 1 + 2 * kNullDigestBytes) {
    key = kNullMark;
    for (size_t i = 1; i < label.size(); i += 2) key += byte_of_hex(label.substr(i, 2));
  }
  std::string again;
  append_blank_label(again, key, kNoTerm);
  return again == label ? key : std::string();
}

std::string iri_key(std::string_view iri) { return std::string(1, '<').append(iri).append(1, '>'); }

std::string symbol_key(std::string_view name) { return std::string(1, '#').append(name); }

std::string blank_key(uint64_t scope, std::string_view label) { return fmt::format("_:{}:{}", scope, label); }

std::string literal_key(std::string_view lexical, std::string_view datatype) {
  std::string key;
  key.reserve(lexical.size() + datatype.size() + 6);
  key.append(1, '"').append(lexical).append(1, '"');
  if (!datatype.empty() && datatype != xsd::kString) key.append("^^<").append(datatype).append(1, '>');
  return key;
}

std::string language_key(std::string_view lexical, std::string_view language) {
  std::string key = literal_key(lexical) + '@';
  for (const char c : language) key += c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
  return key;
}

LiteralParts split_literal(std::string_view key) {
  STOA_ASSERT(is_literal(key));
  auto close =
      static_cast<size_t>(static_cast<const char*>(::memrchr(key.data(), '"', key.size())) - key.data());
  // A datatype's IRI may hold a quote that was escaped.
  if (key.ends_with('>') && !key.substr(close).starts_with("\"^^<")) close = key.rfind("\"^^<");
  LiteralParts parts{key.substr(1, close - 1), {}, {}};
  const std::string_view suffix = key.substr(close + 1);
  if (suffix.starts_with('@')) parts.language = suffix.substr(1);
  if (suffix.starts_with('^')) parts.datatype = iri_of(suffix.substr(2));
  return parts;
}

void append_ntriples(std::string& out, std::string_view key, TermId id) {
  if (is_iri(key)) {
    append_escaped_iri(out, iri_of(key));
  } else if (is_literal(key)) {
    const LiteralParts parts = split_literal(key);
    append_quoted(out, parts.lexical);
    if (!parts.language.empty()) out.append(1, '@').append(parts.language);
    if (!parts.datatype.empty()) append_escaped_iri(out.append("^^"), parts.datatype);
  } else {
    append_blank_label(out.append("_:"), key, id);
  }
}

void append_short(std::string& out, std::string_view key, TermId id) {
  if (is_literal(key) && key.ends_with('>')) {
    const auto [lexical, datatype, language] = split_literal(key);
    if ((datatype == xsd::kInteger && is_numeral(lexical)) ||
        (datatype == xsd::kBoolean && (lexical == "true" || lexical == "false"))) {
      out += lexical;
      return;
    }
  }
  append_ntriples(out, key, id);
}

}  // namespace stoa
