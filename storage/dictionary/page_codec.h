#pragma once

#include <memory>
#include <string>

#include "storage/dictionary/term_page.h"
#include "storage/encoding/column_codec.h"

// A page of terms as it is stored: its keys, and then its values.
namespace stoa {

std::string encode_page(const TermPage& page, BlockEncoder& encoder);

// Its first `terms` terms. Throws Damage.
std::unique_ptr<TermPage> decode_page(std::string_view bytes, uint32_t terms);

}  // namespace stoa
