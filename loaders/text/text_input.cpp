#include "loaders/text/text_input.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include <vector>

#include "core/buffer.h"
#include "core/fault.h"
#include "core/hash.h"
#include "core/limits.h"
#include "core/tasks.h"
#include "core/unicode.h"

namespace stoa {
namespace {

constexpr std::string_view kUtf8Mark = "\xEF\xBB\xBF";

struct WideEncoding {
  const char* name;
  size_t width;
  size_t low_byte;  // its position in a unit
  std::string_view mark;

  // The first unit, if it is below 256; else -1.
  int narrow(std::string_view text) const {
    for (size_t i = 0; i < width; ++i) {
      if (i != low_byte && text[i] != 0) return -1;
    }
    return static_cast<unsigned char>(text[low_byte]);
  }

  // Without a mark, a text shows its encoding by its first two characters.
  bool fits(std::string_view head) const {
    return head.starts_with(mark) ||
           (head.size() >= 2 * width && narrow(head) > 0 && narrow(head.substr(width)) > 0);
  }
};

// UTF-32's mark starts with UTF-16's, so it comes first.
constexpr std::array<WideEncoding, 4> kWideEncodings{{{"UTF-32LE", 4, 0, {"\xFF\xFE\0\0", 4}},
                                                      {"UTF-32BE", 4, 3, {"\0\0\xFE\xFF", 4}},
                                                      {"UTF-16LE", 2, 0, "\xFF\xFE"},
                                                      {"UTF-16BE", 2, 1, "\xFE\xFF"}}};

size_t length_of_marks(std::string_view text, std::string_view mark) {
  size_t length = 0;
  while (text.substr(length).starts_with(mark)) length += mark.size();  // a converter may add a second
  return length;
}

}  // namespace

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

TextInput::TextInput(const std::string& path, Monitor* monitor, Pace pace)
    : name_(path == "-" ? "<stdin>" : path) {
  constexpr size_t kLongestMark = 4;
  auto file = std::make_unique<File>(path, name_, monitor);
  file_ = file.get();
  bytes_ = std::make_unique<PeekableSource>(std::move(file),
                                            pace == Pace::bulk ? PeekableSource::kHeadBytes : kLongestMark);
  const bool packed = is_compressed(bytes_->head());
  if (packed) bytes_ = std::make_unique<PeekableSource>(decompressing(std::move(bytes_), name_));

  const std::string_view head = bytes_->head();
  for (const WideEncoding& encoding : kWideEncodings) {
    if (!encoding.fits(head)) continue;
    mark_bytes_ = length_of_marks(head, encoding.mark);
    decoder_ = decoding(*bytes_, encoding.name, name_);
    // Enough to tell the format by: ASCII as it is, and a letter for anything else.
    for (size_t i = mark_bytes_; i + encoding.width <= head.size(); i += encoding.width) {
      const int unit = encoding.narrow(head.substr(i));
      head_ += unit > 0 && unit < 0x80 ? static_cast<char>(unit) : 'x';
    }
    return;
  }
  mark_bytes_ = length_of_marks(head, kUtf8Mark);
  head_ = head.substr(mark_bytes_);
  if (!packed && file_->size()) plain_size_ = *file_->size() - mark_bytes_;
}

TextInput::~TextInput() = default;

ByteSource& TextInput::text() {
  if (!std::exchange(started_, true)) bytes_->skip(mark_bytes_);
  return decoder_ ? *decoder_ : *bytes_;
}

std::string TextInput::read_all_unchecked() {
  const auto check_size = [&](uint64_t bytes) {
    if (bytes <= limits::kWholeTextBytes) return;
    throw Fault(
        Place{name_},
        fmt::format("a file of this kind may have {} MiB at most; split it", limits::kWholeTextBytes >> 20),
        FaultKind::limit);
  };
  check_size(plain_size_.value_or(0));
  constexpr size_t kStep = 1U << 16;
  std::string all;
  all.reserve(plain_size_.value_or(0) + kStep);
  for (size_t fresh = kStep; fresh == kStep; check_size(all.size())) {
    all.resize(all.size() + kStep);
    fresh = text().read_fully(&all[all.size() - kStep], kStep);
    all.resize(all.size() - kStep + fresh);
  }
  return all;
}

std::string TextInput::read_all() {
  std::string all = read_all_unchecked();
  as_utf8_text(all, {name_, 1});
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

std::string_view as_utf8_text(std::string_view text, const Place& start) {
  text.remove_prefix(length_of_marks(text, kUtf8Mark));
  const size_t valid = valid_utf8_prefix(text);
  if (valid != text.size()) throw Fault(describe_at(start, text, valid, kNotUtf8));
  return text;
}

std::string with_windows_1252_decoded(std::string_view text) {
  constexpr std::u32string_view kFrom0x80 = U"€\u0081‚ƒ„…†‡ˆ‰Š‹Œ\u008DŽ\u008F\u0090‘’“”•–—˜™š›œ\u009DžŸ";
  std::string out;
  while (true) {
    const size_t valid = valid_utf8_prefix(text);
    out += text.substr(0, valid);
    if (valid == text.size()) return out;
    const auto byte = static_cast<unsigned char>(text[valid]);
    append_utf8(out, byte < 0xA0 ? kFrom0x80[byte - 0x80U] : byte);
    text.remove_prefix(valid + 1);
  }
}

}  // namespace stoa
