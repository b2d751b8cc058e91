#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>

#include <vector>
#include "core/monitor.h"
#include "loaders/text/byte_source.h"

namespace stoa {

inline constexpr std::string_view kStandardInputName = "<stdin>";

// A hash of a regular file's identity, size and times, which any later change to it alters. 0 if it has been
// changed so lately that the next change could get the same times, or if it is no such file.
uint64_t stamp_of_file(const std::string& path);

// A file's bytes as the system has them. "-" is standard input.
class InputFile {
 public:
  // The bytes that are read count as the monitor's progress.
  InputFile(const std::string& path, Monitor* monitor);
  ~InputFile();
  InputFile(const InputFile&) = delete;
  InputFile& operator=(const InputFile&) = delete;

  const std::string& name() const { return name_; }
  // Nothing for a stream, which cannot be read twice.
  std::optional<uint64_t> size() const { return size_; }

  // The next bytes, or 0 at the end.
  size_t read(char* out, size_t size);

  // These require a size(). Any thread may call read_at(), which gives less than `size` only at the end.
  size_t read_at(uint64_t offset, char* out, size_t size) const;
  uint64_t digest();
  // As stamp_of_file() gave it when the file was opened.
  uint64_t stamp() const { return stamp_; }

  // From now on, what is read goes into the fingerprint while it is in the processor's cache. Requires a
  // size(), and that nothing reads meanwhile.
  void start_fingerprint();
  // Another hash of its bytes, or of their start, for which it reads only what has not been read since that
  // call.
  uint64_t fingerprint(uint64_t most_bytes = UINT64_MAX);

 private:
  void hash_pieces(uint64_t offset, std::string_view bytes) const;
  size_t read_unreported(uint64_t offset, char* out, size_t size) const;

  std::string name_;
  Monitor* monitor_;
  int descriptor_;
  std::optional<uint64_t> size_;
  std::optional<uint64_t> digest_;
  uint64_t stamp_ = 0;
  uint64_t position_ = 0;                       // of read()
  mutable std::vector<uint64_t> piece_hashes_;  // 0 for a piece that has not been read whole
};

// What a file holds, or a member of an archive.
struct Content {
  std::string name;  // as errors name it
  std::unique_ptr<PeekableSource> bytes;
  std::shared_ptr<InputFile> file;  // the outermost one; null for a text in memory
  bool is_plain = true;             // whether `bytes` are that file's own
  std::string member;               // tells it from all else in that file; empty for the whole
  size_t layers = 0;                // the compressions and archives around it
  // If set, call it when `bytes` end. It throws for what is wrong in the rest of the archive.
  std::function<void()> check_rest;

  // Takes off each layer of compression.
  void decompress();
};

// Decompressed. Waits for `least` bytes of the file.
Content content_of_file(const std::string& path, Monitor* monitor, size_t least);

// It takes the text as it is, which must outlive the result.
Content content_of_text(std::string_view text, const std::string& name);

}  // namespace stoa
