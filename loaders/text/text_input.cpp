#include "loaders/text/text_input.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <vector>

#include "core/buffer.h"
#include "core/fault.h"
#include "core/hash.h"
#include "core/tasks.h"
#include "core/unicode.h"

namespace stoa {

class TextInput::File : public ByteSource {
 public:
  File(const std::string& path, std::string name, Monitor* monitor)
      : name_(std::move(name)),
        monitor_(monitor),
        descriptor_(path == "-" ? ::dup(STDIN_FILENO) : ::open(path.c_str(), O_RDONLY | O_CLOEXEC)) {
    if (descriptor_ < 0) throw system_fault(name_ + ": cannot open");
    struct stat status {};
    if (::fstat(descriptor_, &status) == 0 && S_ISREG(status.st_mode) && status.st_size != 0 &&
        ::lseek(descriptor_, 0, SEEK_CUR) == 0) {
      size_ = static_cast<uint64_t>(status.st_size);
    }
  }
  ~File() override { ::close(descriptor_); }

  std::optional<uint64_t> size() const { return size_; }

  size_t read(char* out, size_t size) override {
    const size_t fresh = retry([&] { return ::read(descriptor_, out, size); });
    report(fresh);
    return fresh;
  }

  size_t read_at(uint64_t offset, char* out, size_t size) const {
    size_t done = 0;
    for (size_t fresh = 1; done < size && fresh != 0; done += fresh) {
      fresh = retry(
          [&] { return ::pread(descriptor_, out + done, size - done, static_cast<off_t>(offset + done)); });
    }
    return done;
  }

  void report(size_t bytes) const {
    if (monitor_ != nullptr) monitor_->advance(bytes);
  }

 private:
  template <class Call>
  size_t retry(Call call) const {
    while (true) {
      const ssize_t result = call();
      if (result >= 0) return static_cast<size_t>(result);
      if (errno != EINTR) throw system_fault(name_ + ": cannot read");
    }
  }

  std::string name_;
  Monitor* monitor_;
  int descriptor_;
  std::optional<uint64_t> size_;
};

TextInput::TextInput(const std::string& path, Monitor* monitor) : name_(path == "-" ? "<stdin>" : path) {
  auto file = std::make_unique<File>(path, name_, monitor);
  file_ = file.get();
  bytes_ = std::make_unique<PeekableSource>(std::move(file));
  const bool packed = is_compressed(bytes_->head());
  if (packed) bytes_ = std::make_unique<PeekableSource>(decompressing(std::move(bytes_), name_));

  const std::string_view head = bytes_->head();
  const bool marked = head.starts_with("\xFF\xFE") || head.starts_with("\xFE\xFF");
  const bool unmarked = head.size() >= 4 && (head[0] == 0) != (head[1] == 0) &&
                        (head[0] == 0) == (head[2] == 0) && (head[1] == 0) == (head[3] == 0);
  if (marked || unmarked) {
    const bool big_endian = head[0] == '\xFE' || head[0] == 0;
    mark_bytes_ = marked ? 2 : 0;
    decoder_ = from_utf16(*bytes_, big_endian, name_);
    // Enough to tell the format by: ASCII as it is, and a mark for anything else.
    for (size_t i = mark_bytes_; i + 1 < head.size(); i += 2) {
      const char low = head[big_endian ? i + 1 : i];
      head_ += head[big_endian ? i : i + 1] == 0 && low > 0 ? low : '?';
    }
    return;
  }
  mark_bytes_ = head.starts_with("\xEF\xBB\xBF") ? 3 : 0;
  head_ = head.substr(mark_bytes_);
  if (!packed && file_->size()) plain_size_ = *file_->size() - mark_bytes_;
}

TextInput::~TextInput() = default;

ByteSource& TextInput::text() {
  if (!std::exchange(started_, true)) bytes_->skip(mark_bytes_);
  return decoder_ ? *decoder_ : *bytes_;
}

std::string TextInput::read_all() {
  constexpr size_t kStep = 1U << 16;
  std::string all;
  for (size_t fresh = kStep; fresh == kStep;) {
    all.resize(all.size() + kStep);
    fresh = text().read_fully(&all[all.size() - kStep], kStep);
    all.resize(all.size() - kStep + fresh);
  }
  const size_t valid = valid_utf8_prefix(all);
  if (valid != all.size()) throw Fault(describe_at({name_, 1}, all, valid, kNotUtf8));
  return all;
}

size_t TextInput::read_at(uint64_t offset, char* out, size_t size) const {
  size = file_->read_at(offset + mark_bytes_, out, size);
  file_->report(size);
  return size;
}

// The hash of the hashes of each megabyte. Stored databases hold it.
std::optional<uint64_t> TextInput::digest() const {
  if (!file_->size()) return std::nullopt;
  constexpr size_t kPiece = 1U << 20;
  std::vector<uint64_t> hashes((*file_->size() + kPiece - 1) / kPiece);
  for_each_task(hashes.size(), [&](size_t i) {
    Buffer<char> piece(kPiece);
    hashes[i] = hash_bytes({piece.data(), file_->read_at(i * kPiece, piece.data(), kPiece)});
  });
  return hash_bytes({reinterpret_cast<const char*>(hashes.data()), hashes.size() * sizeof(uint64_t)});
}

}  // namespace stoa
