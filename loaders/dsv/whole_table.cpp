#include "loaders/dsv/whole_table.h"

#include <fmt/core.h>

#include "core/unicode.h"
#include "loaders/dsv/row_splitter.h"

namespace stoa {
namespace {

// What is UTF-8 stays: such files are often joined from several.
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

char delimiter_of(std::string_view text) {
  std::array<size_t, 256> counts{};
  bool in_quotes = false;
  for (const char c : text.substr(std::min(text.find_first_not_of("\r\n"), text.size()))) {
    if (!in_quotes && ends_line(c)) break;
    in_quotes = in_quotes != (c == '"');
    if (!in_quotes) ++counts[static_cast<unsigned char>(c)];
  }
  return counts['\t'] != 0 ? '\t' : counts[';'] > counts[','] ? ';' : ',';
}

}  // namespace

void read_whole_table(TextInput& input, Monitor& monitor,
                      absl::FunctionRef<std::string(std::span<const std::string_view>)> visit) {
  constexpr size_t kPieceBytes = 1U << 20;
  std::string text;
  for (size_t size = kPieceBytes; size == kPieceBytes; text.resize(text.size() - kPieceBytes + size)) {
    text.resize(text.size() + kPieceBytes);
    size = input.text().read_fully(&text[text.size() - kPieceBytes], kPieceBytes);
  }
  if (const size_t valid = valid_utf8_prefix(text); valid != text.size()) {
    const auto line =
        static_cast<uint64_t>(std::ranges::count(std::string_view(text).substr(0, valid), '\n')) + 1;
    monitor.warn(fmt::format("{}: this is not UTF-8, so such bytes are read as Windows-1252",
                             to_string(Place{input.name(), line})));
    text = with_windows_1252_decoded(text);
  }
  text += '\n';
  const Place start{input.name(), 1};
  const char delimiter = delimiter_of(text);
  // A cell of TSV may start with a plain quote.
  const DsvOptions options{delimiter, delimiter != '\t' || text.starts_with('"')};
  RowSplitter splitter(text, options);
  try {
    while (splitter.next()) {
      if (std::ranges::all_of(splitter.cells(), &std::string_view::empty)) continue;
      if (std::string cause = visit(splitter.cells()); !cause.empty())
        throw SyntaxError{splitter.row_start(), std::move(cause)};
    }
  } catch (const SyntaxError& error) {
    throw Fault(describe_at(start, text, static_cast<size_t>(error.at - text.data()), error.cause));
  }
}

}  // namespace stoa
