#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "core/xsd/types.h"

// The lexical forms of the string and binary types, and XPath's functions on strings.
namespace stoa::xsd {

// The characters that may start an XML name, and those that may only follow, as pairs of first and last.
inline constexpr std::u32string_view kNameStart =
    U"::AZ__az\xC0\xD6\xD8\xF6\xF8\x2FF\x370\x37D\x37F\x1FFF\x200C\x200D\x2070\x218F\x2C00\x2FEF\x3001\xD7FF"
    U"\xF900\xFDCF\xFDF0\xFFFD\x10000\xEFFFF";
inline constexpr std::u32string_view kNameRest = U"-.09\xB7\xB7\x300\x36F\x203F\x2040";

// Whether `text` is a value of `type`, which is xsd:string or derived from it.
bool is_string_of(std::string_view text, Type type);

// The bytes of an xsd:hexBinary or xsd:base64Binary.
std::optional<std::string> parse_binary(std::string_view text, Type type);

// Whether the tags nest, and all markup is closed.
bool is_balanced_xml(std::string_view text);

// The characters at the positions from `start` to before `start + length`, where the first is at 1.
std::string_view substring(std::string_view text, double start, double length);

// Unicode's full mappings, in which a character may become several.
void append_upper_case(std::string& out, std::string_view text);
void append_lower_case(std::string& out, std::string_view text);

// The filters of RFC 4647. Only the extended one lets a range skip subtags.
enum class Filtering { basic, extended };
bool language_matches(std::string_view tag, std::string_view range, Filtering filtering);

}  // namespace stoa::xsd
