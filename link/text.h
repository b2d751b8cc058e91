#pragma once

#include <string>
#include <vector>

// What linking needs to know of Unicode.
namespace stoa::link {

bool is_letter(char32_t c);
bool is_digit(char32_t c);
bool is_white(char32_t c);

std::string in_lower_case(std::string_view text);
std::string in_upper_case(std::string_view text);

// Split at white space.
std::vector<std::string_view> words_of(std::string_view text);
// In lower case and without accents. Within a word, all but letters and digits is dropped: "PS-LX350" is
// "pslx350".
std::vector<std::u32string> plain_words_of(std::string_view text);

}  // namespace stoa::link
