#pragma once

#include <string>
#include <string_view>

namespace stoa {

inline bool is_continuation(char byte) { return (static_cast<unsigned char>(byte) & 0xC0) == 0x80; }

// The length of the longest prefix of `text` that is UTF-8.
size_t valid_utf8_prefix(std::string_view text);

size_t count_characters(std::string_view text);

// False, with nothing appended, for a surrogate or a value beyond U+10FFFF.
bool append_utf8(std::string& out, char32_t character);

// Decodes the character at `text[at]` and moves past it. A stray byte reads as U+FFFD.
char32_t next_character(std::string_view text, size_t& at);

std::u32string to_characters(std::string_view text);
std::string to_utf8(std::u32string_view characters);

// `text` made safe for a terminal: control characters and stray bytes become visible marks.
std::string printable(std::string_view text);

}  // namespace stoa
