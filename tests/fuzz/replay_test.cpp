#include <fstream>

#include "tests/fuzz/parsers.h"
#include "tests/support/trial.h"

namespace stoa::testing {
namespace {

namespace fs = std::filesystem;

std::map<std::string, std::string> files_in(const fs::path& folder) {
  std::map<std::string, std::string> files;
  std::error_code absent;
  for (const fs::directory_entry& entry : fs::directory_iterator(STOA_SOURCE_DIR / folder, absent)) {
    if (entry.is_directory()) continue;
    std::ifstream file(entry.path());
    files[entry.path().filename()].assign(std::istreambuf_iterator<char>(file), {});
  }
  return files;
}

// Some ways to read refuse a sample, as N-Triples does quads. The length of the text chooses the way.
TEST(Fuzzing, EachParserStartsFromSamplesThatItTakes) {
  for (const Parser& parser : parsers()) {
    const auto samples = files_in(fs::path("tests/samples") / parser.name);
    EXPECT_FALSE(samples.empty()) << parser.name;
    for (const auto& [name, text] : samples) {
      const std::string refusal = refusal_of(parser, text);
      EXPECT_TRUE(refusal.empty() || refusal_of(parser, text + '\n').empty()) << name << ": " << refusal;
    }
  }
}

// expected.tsv has a line for each finding: its path, and words of its refusal or "is taken".
TEST(Fuzzing, WhatItHasFoundIsMended) {
  std::map<std::string, std::string> expected;
  for (const std::string& line : sorted_lines(files_in("tests/fuzz").at("expected.tsv")))
    expected[line.substr(0, line.find('\t'))] = line.substr(line.find('\t') + 1);
  for (const Parser& parser : parsers()) {
    for (const auto& [name, text] : files_in(fs::path("tests/fuzz/findings") / parser.name)) {
      const auto words = expected.extract(fs::path(parser.name) / name);
      ASSERT_TRUE(words) << name;
      const std::string refusal = refusal_of(parser, text);
      EXPECT_THAT(refusal.empty() ? "is taken" : refusal, HasSubstr(words.mapped())) << name;
    }
  }
  EXPECT_THAT(expected, IsEmpty());
}

}  // namespace
}  // namespace stoa::testing
