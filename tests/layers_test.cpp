#include <gtest/gtest.h>

#include <algorithm>
#include <filesystem>
#include <fstream>
#include <map>

namespace stoa::testing {
namespace {

namespace fs = std::filesystem;

const fs::path kRoot = STOA_SOURCE_DIR;

// Of each line that starts with `opening`, what follows up to one of `closers`.
std::vector<std::string> names_after(const fs::path& file, const std::string& opening, const char* closers) {
  std::vector<std::string> names;
  std::ifstream text(file);
  for (std::string line; std::getline(text, line);) {
    if (!line.starts_with(opening)) continue;
    names.push_back(
        line.substr(opening.size(), line.find_first_of(closers, opening.size()) - opening.size()));
  }
  return names;
}

std::vector<std::string> layers() { return names_after(kRoot / "CMakeLists.txt", "stoa_layer(", " )"); }

void expect_includes_only_from(const std::string& folder, const std::vector<std::string>& allowed) {
  const std::vector<std::string> all = layers();
  const auto top = [](const std::string& header) { return header.substr(0, header.find('/')); };
  for (const fs::directory_entry& file : fs::recursive_directory_iterator(kRoot / folder)) {
    if (!file.is_regular_file()) continue;
    for (const std::string& header : names_after(file, "#include \"", "\"")) {
      EXPECT_TRUE(std::ranges::count(allowed, top(header)) != 0 && header.find("..") == std::string::npos)
          << file << " includes " << header;
    }
    for (const std::string& header : names_after(file, "#include <", ">"))
      EXPECT_EQ(std::ranges::count(all, top(header)), 0) << file << " includes " << header;
  }
}

TEST(Layers, EachIncludesOnlyFromItselfAndThoseBefore) {
  ASSERT_GE(layers().size(), 9U);
  std::vector<std::string> allowed;
  for (const std::string& layer : layers()) {
    allowed.push_back(layer);
    if (layer == "database") allowed.emplace_back("stoa");  // for the public options and reports
    expect_includes_only_from(layer, allowed);
  }
}

// A layer's folders, each after those that it may include from. "." stands for the files beside them.
const std::map<std::string, std::vector<std::string>> kParts{
    {"core", {".", "xsd", "value", "rules"}},
    {"storage", {"cache", "spill", "relation", "encoding", "dictionary", "directory", "text", ".", "disk"}},
    {"parallel", {"expression", "join", "operators", "fixpoint", "proof", "termination"}},
    {"loaders", {"text", ".", "xml", "dsv", "owl", "jsonld", "rdf", "rls", "sql", "mapping", "writers"}},
    {"owl", {"model", "rl", "horn", "swrl", "dl", "services"}},
    {"query", {"algebra", "sparql", "planner", "view", "expression", "filtration", "execution", "."}},
    {"nrql", {"syntax", "ontology", "query", "session"}}};

TEST(Layers, EachPartOfALayerIncludesOnlyFromThoseBefore) {
  for (const auto& [layer, parts] : kParts) {
    const auto rank_of = [&parts = parts](const fs::path& inside) {
      const std::string part = inside.has_parent_path() ? inside.begin()->string() : ".";
      return static_cast<size_t>(std::ranges::find(parts, part) - parts.begin());
    };
    for (const fs::directory_entry& file : fs::recursive_directory_iterator(kRoot / layer)) {
      if (!file.is_regular_file()) continue;
      const size_t rank = rank_of(file.path().lexically_relative(kRoot / layer));
      EXPECT_LT(rank, parts.size()) << file << " is in no known part";
      for (const std::string& header : names_after(file, "#include \"" + layer + '/', "\""))
        EXPECT_LE(rank_of(header), rank) << file << " includes " << header;
    }
  }
}

TEST(Layers, HashTablesAreTheOnesThatSurviveAShortage) {
  for (const std::string& layer : layers()) {
    for (const fs::directory_entry& file : fs::recursive_directory_iterator(kRoot / layer)) {
      if (!file.is_regular_file() || file.path().filename() == "hash_tables.h") continue;
      for (const std::string& header : names_after(file, "#include <absl/container/", ">"))
        EXPECT_EQ(header, "inlined_vector.h") << file << " should use core/hash_tables.h";
    }
  }
}

TEST(Layers, TheFrontEndsUseOnlyThePublicInterface) {
  expect_includes_only_from("cli", {"cli", "stoa"});
  expect_includes_only_from("python/native", {"python", "stoa"});
}

TEST(Layers, PublicHeadersNeedOnlyTheStandardLibrary) {
  expect_includes_only_from("api/include", {"stoa"});
  for (const fs::directory_entry& file : fs::directory_iterator(kRoot / "api/include/stoa")) {
    for (const std::string& header : names_after(file, "#include <", ">"))
      EXPECT_EQ(header.find_first_of("./"), std::string::npos) << file << " includes " << header;
  }
}

}  // namespace
}  // namespace stoa::testing
