#pragma once

#include <span>
#include <string>
#include <string_view>

namespace stoa::testing {

// One of Stoa's own parsers, as the fuzzer and the tests drive it. It opens no file that the text names.
struct Parser {
  std::string_view name;  // also that of its folder in tests/samples and tests/fuzz/findings
  void (*parse)(const std::string& path);
};

std::span<const Parser> parsers();

// Returns the refusal, or nothing. Any other way to end is a finding.
std::string refusal_of(const Parser& parser, std::string_view bytes);

}  // namespace stoa::testing
