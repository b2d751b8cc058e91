#include "nrql/syntax/jis.h"

#include <iconv.h>

#include <algorithm>
#include <cstdint>

#include "core/fault.h"

namespace stoa::krss {

std::string with_jis_decoded(std::string text, const std::string& file) {
  if (text.find("\033$B") == std::string::npos && text.find("\033$@") == std::string::npos) return text;
  iconv_t converter = ::iconv_open("UTF-8", "ISO-2022-JP");
  if (reinterpret_cast<intptr_t>(converter) == -1)
    throw Fault(Place{file}, "this system cannot read ISO-2022-JP; save the file as UTF-8");
  std::string decoded(3 * text.size(), '\0');
  char* from = text.data();
  char* to = decoded.data();
  size_t unread = text.size();
  size_t room = decoded.size();
  ::iconv(converter, &from, &unread, &to, &room);
  ::iconv_close(converter);
  if (unread != 0) {
    const auto line = static_cast<uint64_t>(std::count(text.data(), from, '\n')) + 1;
    throw Fault(Place{file, line},
                "the file has the escapes of ISO-2022-JP, but this line is not valid in it");
  }
  decoded.resize(decoded.size() - room);
  return decoded;
}

}  // namespace stoa::krss
