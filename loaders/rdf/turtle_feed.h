#pragma once

#include <string>
#include <vector>

#include "loaders/rdf/turtle_screen.h"

namespace stoa {

// Hands a text to serd, with the changes that keep serd from refusing or respelling parts of it.
//
// serd gives its callbacks no position, so the text goes a byte at a time where one may be needed. Whole
// pages are much quicker, and carry no changes.
class TurtleFeed {
 public:
  static constexpr size_t kPageBytes = 4096;

  // The findings are of this text. Unless `strict`, serd gets a stand-in for each slip.
  TurtleFeed(std::string_view text, const TurtleScreen::Findings& findings, bool strict);

  // Sources for serd, whose handle is the feed.
  static size_t next_byte(void* out, size_t size, size_t count, void* handle);
  static size_t next_page(void* out, size_t size, size_t count, void* handle);

  // Puts back what the stand-ins in an IRI stand for.
  static void restore_slips(std::string& iri);

  // What serd gets next.
  const char* at() const { return at_; }
  // Whether serd has asked for more after the last byte.
  bool ended() const { return ended_; }

 private:
  struct Change {
    const char* at;
    char inserted;  // before it; 0 for a slip, which is replaced
  };

  size_t next_unusual_byte(char* out);

  const char* at_;
  const char* stop_;  // bytes before this go as they are
  const char* end_;
  bool ended_ = false;
  std::vector<Change> changes_;  // last first
  std::string inserted_;
};

}  // namespace stoa
