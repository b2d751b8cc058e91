#include "storage/term_page.h"

#include <fmt/core.h>

#include <bit>

#include "core/fault.h"
#include "core/limits.h"
#include "storage/bytes.h"

namespace stoa {
namespace {

constexpr size_t kArenaBytes = 4096;

size_t shared_prefix(std::string_view a, std::string_view b) {
  const size_t most = std::min(a.size(), b.size());
  size_t shared = 0;
  for (; shared + sizeof(uint64_t) <= most; shared += sizeof(uint64_t)) {
    uint64_t x = 0;
    uint64_t y = 0;
    std::memcpy(&x, a.data() + shared, sizeof x);
    std::memcpy(&y, b.data() + shared, sizeof y);
    if (x != y) return shared + static_cast<size_t>(std::countr_zero(x ^ y)) / 8;
  }
  while (shared < most && a[shared] == b[shared]) ++shared;
  return shared;
}

}  // namespace

TermPage::TermPage(std::string_view encoded, uint32_t count) {
  const std::string bytes = decompress(encoded);
  ByteReader in(bytes);
  std::string_view previous = "";
  while (size_ < count) {
    const size_t shared = in.number_below(previous.size() + 1);
    const std::string_view suffix = in.string();
    char* entry = add_entry(shared + suffix.size());
    std::memcpy(entry, previous.data(), shared);
    std::memcpy(entry + shared, suffix.data(), suffix.size());
    previous = {entry, shared + suffix.size()};
  }
}

char* TermPage::add_entry(size_t length) {
  if (length > limits::kTermBytes) [[unlikely]]
    throw Fault(fmt::format("a term is longer than {} MiB", limits::kTermBytes >> 20), FaultKind::limit);
  const auto header = static_cast<uint32_t>(length);
  const size_t bytes = sizeof header + length;
  if (bytes > room_) {
    free_ = arenas_.emplace_back(bytes > kArenaBytes / 4 ? bytes : kArenaBytes).data();
    room_ = arenas_.back().size();
  }
  char* entry = entries_[size_++] = free_;
  std::memcpy(entry, &header, sizeof header);
  free_ += bytes;
  room_ -= bytes;
  return entry + sizeof header;
}

void TermPage::take_back() {
  room_ += static_cast<size_t>(free_ - entries_[--size_]);
  free_ = entries_[size_];
}

std::string TermPage::encode() const {
  std::string bytes;
  bytes.reserve(size_t{size_} * 32);
  std::string_view previous;
  for (uint32_t i = 0; i < size_; ++i) {
    const size_t shared = shared_prefix(previous, key(i));
    previous = key(i);
    put_number(bytes, shared);
    put_string(bytes, previous.substr(shared));
  }
  return compress(bytes);
}

}  // namespace stoa
