#include <algorithm>
#include <cstdint>
#include <cstdlib>

#include "tests/fuzz/parsers.h"

// libFuzzer's entry. STOA_PARSER names the parser.
// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  using stoa::testing::Parser;
  static const Parser& parser = []() -> const Parser& {
    const char* name = std::getenv("STOA_PARSER");
    const auto all = stoa::testing::parsers();
    const auto found = std::ranges::find(all, name != nullptr ? name : "", &Parser::name);
    if (found == all.end()) std::abort();
    return *found;
  }();
  stoa::testing::refusal_of(parser, {reinterpret_cast<const char*>(data), size});
  return 0;
}
