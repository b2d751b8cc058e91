#include "loaders/rdf/turtle_feed.h"

#include <algorithm>
#include <functional>

namespace stoa {
namespace {

// serd refuses a slip, written or escaped, so it gets a stand-in: U+FDD0, which is reserved for such uses,
// and a letter for the character.
constexpr std::string_view kStandIn = "\xEF\xB7\x90";
constexpr std::string_view kSlips = " ^`{|}";

}  // namespace

TurtleFeed::TurtleFeed(std::string_view text, const TurtleScreen::Findings& findings, bool strict)
    : at_(text.data()), stop_(at_), end_(at_ + text.size()) {
  // serd respells the label b1 as B1, so a label that starts with B is given a second one.
  for (const char* capital : findings.capitals) changes_.push_back({capital, 'B'});
  // It takes an integer with the statement's dot straight after for a string.
  for (const char* dot : findings.close_dots) changes_.push_back({dot, ' '});
  if (!strict) {
    for (const char* slip : findings.slips) changes_.push_back({slip, 0});
  }
  std::ranges::sort(changes_, std::greater(), &Change::at);
}

size_t TurtleFeed::next_byte(void* out, size_t /*size*/, size_t /*count*/, void* handle) {
  auto& self = *static_cast<TurtleFeed*>(handle);
  if (self.at_ == self.stop_) [[unlikely]]
    return self.next_unusual_byte(static_cast<char*>(out));
  *static_cast<char*>(out) = *self.at_++;
  return 1;
}

[[gnu::noinline]] size_t TurtleFeed::next_unusual_byte(char* out) {
  if (inserted_.empty() && !changes_.empty() && at_ == changes_.back().at) {
    const char inserted = changes_.back().inserted;
    inserted_ = inserted != 0 ? std::string(1, inserted)
                              : std::string(kStandIn) + static_cast<char>('a' + kSlips.find(*at_++));
    changes_.pop_back();
  }
  if (!inserted_.empty()) {
    *out = inserted_.front();
    inserted_.erase(0, 1);
    stop_ = at_;
    return 1;
  }
  ended_ = at_ == end_;
  if (ended_) return 0;
  *out = *at_++;
  stop_ = changes_.empty() ? end_ : changes_.back().at;
  return 1;
}

// The last page is filled up with line feeds, so that serd asks for another only once it has parsed all.
size_t TurtleFeed::next_page(void* out, size_t /*size*/, size_t count, void* handle) {
  auto& self = *static_cast<TurtleFeed*>(handle);
  self.ended_ = self.at_ == self.end_;
  if (self.ended_) return 0;
  const size_t bytes = std::min(count, static_cast<size_t>(self.end_ - self.at_));
  std::fill_n(std::copy_n(self.at_, bytes, static_cast<char*>(out)), count - bytes, '\n');
  self.at_ += bytes;
  return count;
}

void TurtleFeed::restore_slips(std::string& iri) {
  for (size_t at = iri.find(kStandIn); at != std::string::npos; at = iri.find(kStandIn, at + 1)) {
    const auto slip = static_cast<size_t>(iri[at + kStandIn.size()] - 'a');
    if (slip < kSlips.size()) iri.replace(at, kStandIn.size() + 1, 1, kSlips[slip]);
  }
}

}  // namespace stoa
