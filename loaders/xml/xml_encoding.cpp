#include "loaders/xml/xml_encoding.h"

#include <iconv.h>
#include <re2/re2.h>

#include <array>
#include <cerrno>
#include <cstdint>
#include <new>

namespace stoa {
namespace {

constexpr int kInvalid = -1;
constexpr int kIncomplete = -2;

struct Decoder {
  iconv_t converter;
  std::array<size_t, 256> lengths{};  // of a character, by its first byte

  int decode(const char* bytes, size_t size) const {
    char* from = const_cast<char*>(bytes);
    wchar_t character = 0;
    char* to = reinterpret_cast<char*>(&character);
    size_t room = sizeof character;
    const bool failed = iconv(converter, &from, &size, &to, &room) == static_cast<size_t>(-1);
    const int cause = errno;
    iconv(converter, nullptr, nullptr, &to, &room);  // some hold a letter back, in case an accent follows
    if (failed) return cause == EINVAL ? kIncomplete : kInvalid;
    return room == 0 ? static_cast<int>(character) : kInvalid;
  }
};

}  // namespace

bool declares_other_encoding(std::string_view start) {
  const RE2 other(R"(^<\?xml[^>]*encoding\s*=\s*["']([^Uu]|[Uu][^Tt]))", RE2::Latin1);
  return RE2::PartialMatch(re2::StringPiece(start.data(), start.size()), other);
}

int describe_encoding(void* /*unused*/, const char* name, XML_Encoding* encoding) {
  iconv_t converter = iconv_open("WCHAR_T", name);
  if (reinterpret_cast<intptr_t>(converter) == -1) return XML_STATUS_ERROR;
  auto* decoder = new (std::nothrow) Decoder{converter};
  if (decoder == nullptr) {
    iconv_close(converter);
    return XML_STATUS_ERROR;
  }
  for (size_t first = 0; first < decoder->lengths.size(); ++first) {
    // The filler can follow any first byte in the East Asian encodings.
    const std::array bytes{static_cast<char>(first), '\xB0', '\xB0'};
    size_t& length = decoder->lengths[first] = 1;
    while (length < bytes.size() && decoder->decode(bytes.data(), length) == kIncomplete) ++length;
    encoding->map[first] = length == 1 ? decoder->decode(bytes.data(), 1) : -static_cast<int>(length);
  }
  encoding->data = decoder;
  encoding->convert = [](void* data, const char* bytes) {
    const auto& self = *static_cast<Decoder*>(data);
    return std::max(self.decode(bytes, self.lengths[static_cast<unsigned char>(*bytes)]), kInvalid);
  };
  encoding->release = [](void* data) {
    iconv_close(static_cast<Decoder*>(data)->converter);
    delete static_cast<Decoder*>(data);
  };
  return XML_STATUS_OK;
}

}  // namespace stoa
