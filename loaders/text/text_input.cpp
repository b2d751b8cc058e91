#include "loaders/text/text_input.h"

#include <fmt/core.h>

#include <array>
#include <utility>

#include "core/fault.h"
#include "core/hash.h"
#include "core/limits.h"
#include "core/unicode.h"
#include "loaders/text/archive.h"

namespace stoa {
namespace {

constexpr size_t kLongestMark = 4;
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

// The rest of an archive is checked when its member has been read, and not for a look at the head.
class TextInput::Bytes : public ByteSource {
 public:
  explicit Bytes(Content opened) : content(std::move(opened)) {
    while (content.file != nullptr && is_archive(content)) content = sole_member(std::move(content));
  }

  size_t read(char* out, size_t size) override {
    if (has_ended_ || size == 0) return 0;
    const size_t fresh = content.bytes->read(out, size);
    has_ended_ = fresh == 0;
    if (has_ended_ && content.check_rest) content.check_rest();
    return fresh;
  }

  Content content;

 private:
  bool has_ended_ = false;
};

TextInput::TextInput(const std::string& path, Monitor* monitor, Pace pace)
    : TextInput(content_at(path, monitor, pace == Pace::bulk ? PeekableSource::kHeadBytes : kLongestMark)) {}

TextInput::TextInput(Content content) : bytes_(std::make_unique<Bytes>(std::move(content))) {
  const Content& opened = bytes_->content;
  name_ = opened.name;
  const std::string_view head = opened.bytes->head();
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
  if (opened.is_plain && opened.file->size()) plain_size_ = *opened.file->size() - mark_bytes_;
}

TextInput::~TextInput() = default;

bool TextInput::head_is_all() const {
  return bytes_->content.bytes->head().size() < PeekableSource::kHeadBytes;
}

ByteSource& TextInput::text() {
  if (!std::exchange(started_, true)) bytes_->content.bytes->skip(mark_bytes_);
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
  return bytes_->content.file->read_at(offset + mark_bytes_, out, size);
}

std::shared_ptr<InputFile> TextInput::file() const { return bytes_->content.file; }

// Stored databases hold it.
std::optional<uint64_t> TextInput::digest() const {
  const Content& content = bytes_->content;
  if (content.file == nullptr || !content.file->size()) return std::nullopt;
  const uint64_t of_file = content.file->digest();
  return content.member.empty() ? of_file : hash_bytes(fmt::format("{}{}", of_file, content.member));
}

std::string_view as_utf8_text(std::string_view text, const Place& start) {
  text.remove_prefix(length_of_marks(text, kUtf8Mark));
  const size_t valid = valid_utf8_prefix(text);
  if (valid != text.size()) throw Fault(start, text, valid, kNotUtf8);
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
