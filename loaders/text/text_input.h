#pragma once

#include <memory>
#include <optional>
#include <string>

#include "core/fault.h"
#include "core/monitor.h"
#include "loaders/text/byte_source.h"

namespace stoa {

class InputFile;
struct Content;

// The one way in which Stoa opens a user's file: "-" is standard input, compression is taken off, a zip or
// tar archive stands for its one member, a byte-order mark is dropped, and UTF-16 and UTF-32 become UTF-8.
class TextInput {
 public:
  // The other end of a `dialogue` waits for answers, so head() has only what it has sent at first.
  enum class Pace { bulk, dialogue };

  // The bytes read from the file count as the monitor's progress.
  explicit TextInput(const std::string& path, Monitor* monitor = nullptr, Pace pace = Pace::bulk);
  explicit TextInput(Content content);
  ~TextInput();

  // As errors name it; a member is archive.zip/member.ttl.
  const std::string& name() const { return name_; }
  // The start of the text.
  std::string_view head() const { return head_; }
  bool head_is_all() const;

  // Whether a mark, or its zero bytes, show it to be Unicode. Otherwise text() has the bytes as they are.
  bool shows_encoding() const { return mark_bytes_ != 0 || decoder_; }

  // Read just one of these.
  ByteSource& text();
  // Checked to be UTF-8.
  std::string read_all();
  std::string read_all_unchecked();

  // The text's length, if it lies in the file as it is. Then any thread may call read_at().
  std::optional<uint64_t> plain_size() const { return plain_size_; }
  size_t read_at(uint64_t offset, char* out, size_t size) const;

  // A hash of the file's bytes, and of a member's place in them; nothing for a stream, which cannot be read
  // twice.
  std::optional<uint64_t> digest() const;
  // The outermost one; null for a text in memory.
  std::shared_ptr<InputFile> file() const;

 private:
  class Bytes;

  std::string name_;
  std::unique_ptr<Bytes> bytes_;
  std::unique_ptr<ByteSource> decoder_;
  std::string head_;
  size_t mark_bytes_ = 0;
  bool started_ = false;
  std::optional<uint64_t> plain_size_;
};

inline constexpr std::string_view kNotUtf8 =
    "this is not UTF-8; convert the file's encoding to UTF-8, for example with iconv";

// For text that comes from no file: without a byte-order mark, and checked.
std::string_view as_utf8_text(std::string_view text, const Place& start);

// For tables, which spreadsheets save so. What is UTF-8 stays: such files are often joined from several.
std::string with_windows_1252_decoded(std::string_view text);
inline constexpr std::string_view kTakenForWindows1252 = "this is not UTF-8, so it is taken for Windows-1252";

}  // namespace stoa
