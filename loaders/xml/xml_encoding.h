#pragma once

#include <expat.h>

#include <string_view>

namespace stoa {

// Whether the XML declaration names an encoding that is no form of Unicode.
bool declares_other_encoding(std::string_view start);

// Expat's handler for the encodings that it does not have built in. They are read through iconv.
int describe_encoding(void* unused, const char* name, XML_Encoding* encoding);

}  // namespace stoa
