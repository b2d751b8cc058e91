#include <gtest/gtest.h>

#include <cstdlib>
#include <fstream>
#include <set>
#include <sstream>

#include "tests/support/scratch.h"

namespace stoa::testing {
namespace {

// A command from a `console` block, with the `rls` block before it.
struct Example {
  std::string program;
  std::string arguments;
  std::multiset<std::string> lines;
};

std::vector<Example> examples_in(const std::string& path) {
  std::vector<Example> examples;
  std::ifstream page(path);
  std::string block;
  std::string program;
  for (std::string line; std::getline(page, line);) {
    if (line.starts_with("```")) {
      block = line.substr(3);
      if (block == "rls") program.clear();
    } else if (block == "rls") {
      program += line + '\n';
    } else if (block == "console" && line.starts_with("$ stoa ")) {
      examples.push_back({program, line.substr(7), {}});
    } else if (block == "console") {
      examples.back().lines.insert(line);
    }
  }
  return examples;
}

TEST(Docs, TheRuleLanguageExamplesPrintWhatThePageSays) {
  const std::vector<Example> examples = examples_in(STOA_SOURCE_DIR "/docs/rules.md");
  ASSERT_GE(examples.size(), 8);
  for (const Example& example : examples) {
    const Scratch scratch;
    scratch.write("example.rls", example.program);
    const std::string command =
        "cd '" + scratch.path("") + "' && '" STOA_PROGRAM "' " + example.arguments + " --quiet >out 2>&1";
    const bool failed = std::system(command.c_str()) != 0;
    std::multiset<std::string> printed;
    std::istringstream output(scratch.read("out"));
    for (std::string line; std::getline(output, line);) printed.insert(line);
    EXPECT_EQ(printed, example.lines) << example.program << example.arguments;
    EXPECT_EQ(failed, example.program.find("false :-") != std::string::npos) << example.program;
  }
}

// A page's first block of this kind.
std::string first_block(const std::string& page, const std::string& kind) {
  std::ifstream file(STOA_SOURCE_DIR "/docs/" + page);
  const std::string text(std::istreambuf_iterator<char>(file), {});
  const size_t start = text.find("```" + kind + '\n') + kind.size() + 4;
  return text.substr(start, text.find("```", start) - start);
}

TEST(Docs, TheExamplesOfMappingAndLinkingPrintWhatThePagesSay) {
  for (const std::string page : {"mapping.md", "linking.md"}) {
    const Scratch scratch;
    scratch.write("example.sh", "stoa() { '" STOA_PROGRAM "' \"$@\"; }\n" + first_block(page, "sh"));
    const int status = std::system(("cd '" + scratch.path("") + "' && sh -e example.sh >out 2>err").c_str());
    EXPECT_EQ(status, 0) << scratch.read("err");
    std::string printed = scratch.read("out");
    std::erase(printed, '\r');
    EXPECT_EQ(printed, first_block(page, "text")) << scratch.read("err");
  }
}

}  // namespace
}  // namespace stoa::testing
