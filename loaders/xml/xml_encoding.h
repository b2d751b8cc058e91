#pragma once

#include <expat.h>

#include <string_view>

namespace stoa {

// The encoding of a file that starts with these bytes, if it is a form of Unicode; else null, and the XML
// declaration decides. Editors change a file's encoding and leave its declaration, so the bytes come first.
const char* evident_encoding(std::string_view start);

// Expat's handler for the encodings that it does not have built in. They are read through iconv.
int describe_encoding(void* unused, const char* name, XML_Encoding* encoding);

}  // namespace stoa
