#include "core/fault.h"

#include <fmt/core.h>

#include <algorithm>
#include <cerrno>
#include <system_error>

#include "core/unicode.h"

namespace stoa {

std::string to_string(const Place& place) {
  std::string text = place.file;
  if (place.line != 0) text += fmt::format(":{}", place.line);
  if (place.line != 0 && place.column != 0) text += fmt::format(":{}", place.column);
  return text;
}

Fault::Fault(const Place& place, std::string_view cause, FaultKind kind)
    : Fault(fmt::format("{}: {}", to_string(place), cause), kind) {}

std::string describe_at(const Place& start, std::string_view text, size_t offset, std::string_view cause) {
  constexpr size_t kContext = 70;
  offset = std::min(offset, text.size());
  const std::string_view before = text.substr(0, offset);
  const size_t line_begin = before.rfind('\n') + 1;
  const size_t line_end = std::min(text.find_first_of("\r\n", offset), text.size());
  const Place place{start.file, start.line + static_cast<uint64_t>(std::ranges::count(before, '\n')),
                    count_characters(before.substr(line_begin)) + 1};

  size_t from = offset - std::min(offset - line_begin, kContext);
  while (from < offset && is_continuation(text[from])) ++from;
  const std::string lead = (from > line_begin ? "..." : "") + printable(text.substr(from, offset - from));
  size_t to = std::min(line_end, offset + kContext);
  while (to < line_end && to > offset && is_continuation(text[to])) --to;
  return fmt::format("{}: {}\n  {}{}{}\n  {}^", to_string(place), cause, lead,
                     printable(text.substr(offset, to - offset)), to < line_end ? "..." : "",
                     std::string(count_characters(lead), ' '));
}

Fault system_fault(std::string_view what) {
  return Fault(fmt::format("{}: {}", what, std::generic_category().message(errno)));
}

}  // namespace stoa
