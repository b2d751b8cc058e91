#include "storage/dictionary/page_codec.h"

#include "storage/dictionary/value_column.h"
#include "storage/encoding/bytes.h"

namespace stoa {

std::string encode_page(const TermPage& page, BlockEncoder& encoder) {
  std::string bytes = page.encode() + encode_values(page, encoder);
  bytes.shrink_to_fit();  // it has had room for what did not compress
  return bytes;
}

std::unique_ptr<TermPage> decode_page(std::string_view bytes, uint32_t terms) {
  const std::string_view keys = first_frame(bytes);
  auto page = std::make_unique<TermPage>(keys, terms);
  decode_values(bytes.substr(keys.size()), *page);
  return page;
}

}  // namespace stoa
