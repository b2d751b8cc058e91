#include "loaders/text/input_file.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include <vector>

#include <array>
#include <atomic>
#include <chrono>
#include "core/assert.h"
#include "core/buffer.h"
#include "core/bulk_hash.h"
#include "core/fault.h"
#include "core/hash.h"
#include "core/interruption.h"
#include "core/tasks.h"

namespace stoa {
namespace {

// An archive can be made to hold itself.
constexpr size_t kMostLayers = 8;

// Stored fingerprints depend on it.
constexpr size_t kFingerprintPiece = 1U << 15;

uint64_t hash_of_numbers(std::span<const uint64_t> numbers) {
  return hash_bytes({reinterpret_cast<const char*>(numbers.data()), numbers.size_bytes()});
}

uint64_t stamp_of(const struct stat& status) {
  using namespace std::chrono;
  const auto since_epoch = [](const timespec& time) {
    return seconds(time.tv_sec) + nanoseconds(time.tv_nsec);
  };
  // The kernel's clock for files ticks every few milliseconds, and some file systems keep even seconds only.
  const milliseconds tick(status.st_ctim.tv_nsec == 0 ? 2100 : 25);
  const nanoseconds changed = since_epoch(status.st_ctim);
  if (!S_ISREG(status.st_mode) || system_clock::now().time_since_epoch() < changed + tick) return 0;
  return hash_of_numbers(std::array<uint64_t, 4>{status.st_ino, static_cast<uint64_t>(status.st_size),
                                                 static_cast<uint64_t>(changed.count()),
                                                 static_cast<uint64_t>(since_epoch(status.st_mtim).count())});
}

template <class Call>
size_t read_uninterrupted(const std::string& name, Call call) {
  while (true) {
    const ssize_t result = call();
    if (result >= 0) return static_cast<size_t>(result);
    if (errno != EINTR) throw system_fault(Place{name}, "cannot read");
  }
}

// open() would wait for the writer of a named pipe, and nothing could cancel that. read() waits instead.
int open_to_read(const std::string& path) {
  if (path == "-") return ::dup(STDIN_FILENO);
  if (!can_be_cancelled()) return ::open(path.c_str(), O_RDONLY | O_CLOEXEC);
  const int descriptor = ::open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK);
  if (descriptor >= 0) ::fcntl(descriptor, F_SETFL, 0);
  return descriptor;
}

class MemorySource : public ByteSource {
 public:
  explicit MemorySource(std::string_view text) : rest_(text) {}

  size_t read(char* out, size_t size) override {
    const size_t copied = rest_.copy(out, size);
    rest_.remove_prefix(copied);
    return copied;
  }

 private:
  std::string_view rest_;
};

class FileSource : public ByteSource {
 public:
  explicit FileSource(std::shared_ptr<InputFile> file) : file_(std::move(file)) {}
  size_t read(char* out, size_t size) override { return file_->read(out, size); }

 private:
  std::shared_ptr<InputFile> file_;
};

}  // namespace

uint64_t stamp_of_file(const std::string& path) {
  struct stat status {};
  return ::stat(path.c_str(), &status) == 0 ? stamp_of(status) : 0;
}

InputFile::InputFile(const std::string& path, Monitor* monitor)
    : name_(path == "-" ? kStandardInputName : path), monitor_(monitor), descriptor_(open_to_read(path)) {
  if (descriptor_ < 0) throw system_fault(Place{name_}, "cannot open");
  struct stat status {};
  if (::fstat(descriptor_, &status) == 0 && S_ISREG(status.st_mode) && status.st_size != 0 &&
      ::lseek(descriptor_, 0, SEEK_CUR) == 0) {
    size_ = static_cast<uint64_t>(status.st_size);
    stamp_ = stamp_of(status);
  }
}

InputFile::~InputFile() { ::close(descriptor_); }

size_t InputFile::read(char* out, size_t size) {
  if (!size_ && can_be_cancelled()) wait_for_descriptor(descriptor_, POLLIN);
  const size_t fresh = read_uninterrupted(name_, [&] { return ::read(descriptor_, out, size); });
  hash_pieces(std::exchange(position_, position_ + fresh), {out, fresh});
  if (monitor_ != nullptr) monitor_->advance(fresh);
  return fresh;
}

size_t InputFile::read_unreported(uint64_t offset, char* out, size_t size) const {
  STOA_ASSERT(size_);
  size_t done = 0;
  for (size_t fresh = 1; done < size && fresh != 0; done += fresh) {
    fresh = read_uninterrupted(name_, [&] {
      return ::pread(descriptor_, out + done, size - done, static_cast<off_t>(offset + done));
    });
  }
  return done;
}

size_t InputFile::read_at(uint64_t offset, char* out, size_t size) const {
  const size_t fresh = read_unreported(offset, out, size);
  hash_pieces(offset, {out, fresh});
  if (monitor_ != nullptr) monitor_->advance(fresh);
  return fresh;
}

// The hash of the hashes of each megabyte. Stored databases hold it.
uint64_t InputFile::digest() {
  STOA_ASSERT(size_);
  if (digest_) return *digest_;
  constexpr size_t kPiece = 1U << 20;
  std::vector<uint64_t> hashes((*size_ + kPiece - 1) / kPiece);
  for_each_task(hashes.size(), [&](size_t i) {
    Buffer<char> piece(kPiece);
    hashes[i] = hash_bytes({piece.data(), read_unreported(i * kPiece, piece.data(), kPiece)});
  });
  digest_ = hash_of_numbers(hashes);
  return *digest_;
}

void InputFile::start_fingerprint() {
  STOA_ASSERT(size_);
  piece_hashes_.resize((*size_ + kFingerprintPiece - 1) / kFingerprintPiece);
}

void InputFile::hash_pieces(uint64_t offset, std::string_view bytes) const {
  for (uint64_t piece = (offset + kFingerprintPiece - 1) / kFingerprintPiece; piece < piece_hashes_.size();
       ++piece) {
    const uint64_t begin = piece * kFingerprintPiece;
    const uint64_t end = std::min(begin + kFingerprintPiece, size_.value());
    if (end > offset + bytes.size()) return;
    const std::atomic_ref hash(piece_hashes_[piece]);
    if (hash == 0) hash = hash_bulk(bytes.data() + (begin - offset), end - begin) | 1U;
  }
}

uint64_t InputFile::fingerprint(uint64_t most_bytes) {
  constexpr size_t kPiecesInRead = 8;
  constexpr size_t kPiecesInTask = 64 * kPiecesInRead;
  start_fingerprint();
  const size_t pieces = std::min<uint64_t>(piece_hashes_.size(), most_bytes / kFingerprintPiece);
  for_each_range(pieces, kPiecesInTask, [&](size_t begin, size_t end) {
    Buffer<char> bytes;
    for (size_t piece = begin; piece < end;) {
      size_t missing = 0;
      while (missing < kPiecesInRead && piece + missing < end && piece_hashes_[piece + missing] == 0)
        ++missing;
      if (missing != 0) {
        bytes.resize(missing * kFingerprintPiece);
        const uint64_t offset = piece * kFingerprintPiece;
        hash_pieces(offset, {bytes.data(), read_unreported(offset, bytes.data(), bytes.size())});
      }
      piece += std::max<size_t>(missing, 1);
    }
  });
  return hash_of_numbers(std::span(piece_hashes_).first(pieces));
}

void Content::decompress() {
  for (; layers <= kMostLayers && is_compressed(bytes->head()); ++layers) {
    bytes = std::make_unique<PeekableSource>(decompressing(std::move(bytes), name));
    is_plain = false;
  }
  if (layers > kMostLayers) {
    throw Fault(Place{name}, fmt::format("archives nest more than {} levels deep", kMostLayers),
                FaultKind::limit);
  }
}

Content content_of_text(std::string_view text, const std::string& name) {
  return {.name = name,
          .bytes = std::make_unique<PeekableSource>(std::make_unique<MemorySource>(text)),
          .is_plain = false};
}

Content content_of_file(const std::string& path, Monitor* monitor, size_t least) {
  const auto file = std::make_shared<InputFile>(path, monitor);
  Content content{.name = file->name(),
                  .bytes = std::make_unique<PeekableSource>(std::make_unique<FileSource>(file), least),
                  .file = file};
  content.decompress();
  return content;
}

}  // namespace stoa
