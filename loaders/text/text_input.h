#pragma once

#include <memory>
#include <optional>
#include <string>

#include "core/monitor.h"
#include "loaders/text/byte_source.h"

namespace stoa {

// The one way in which Stoa opens a user's file: "-" is standard input, archives are unpacked, a byte-order
// mark is dropped, and UTF-16 becomes UTF-8.
class TextInput {
 public:
  // The bytes read from the file count as the monitor's progress.
  explicit TextInput(const std::string& path, Monitor* monitor = nullptr);
  ~TextInput();

  // As errors name it.
  const std::string& name() const { return name_; }
  // The start of the text.
  std::string_view head() const { return head_; }

  // Read just one of these. bytes() is unpacked but not decoded, for XML, which declares its own encoding.
  ByteSource& text();
  ByteSource& bytes() { return *bytes_; }
  // Checked to be UTF-8.
  std::string read_all();

  // The text's length, if it lies in the file as it is. Then any thread may call read_at().
  std::optional<uint64_t> plain_size() const { return plain_size_; }
  size_t read_at(uint64_t offset, char* out, size_t size) const;

  // A hash of the file's bytes; nothing for a stream, which cannot be read twice.
  std::optional<uint64_t> digest() const;

 private:
  class File;

  std::string name_;
  File* file_;  // owned by bytes_
  std::unique_ptr<PeekableSource> bytes_;
  std::unique_ptr<ByteSource> decoder_;
  std::string head_;
  size_t mark_bytes_ = 0;
  bool started_ = false;
  std::optional<uint64_t> plain_size_;
};

inline constexpr std::string_view kNotUtf8 =
    "this is not UTF-8; convert the file's encoding to UTF-8, for example with iconv";

}  // namespace stoa
