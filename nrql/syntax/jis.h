#pragma once

#include <string>

namespace stoa::krss {

// Japanese files for Racer may be in ISO-2022-JP, which its escapes give away. Such a text is returned in
// UTF-8, and any other as it is.
std::string with_jis_decoded(std::string text, const std::string& file);

}  // namespace stoa::krss
