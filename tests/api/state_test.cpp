#include "database/state.h"

#include <fmt/core.h>

#include "database/prefixes.h"
#include "tests/support/trial.h"

namespace stoa::testing {
namespace {

using namespace std::string_literals;

// The bytes are those of docs/storage.md.
TEST(State, EachPartHasItsDocumentedBytes) {
  Store store;
  const Views views{{"v", {{{3, 2}, {4, 2}}}}};
  const std::vector<BlankScope> scopes{{5, 6, "g", "/f"}};
  store.notes["views"] = "\1v\1\2\3\4";
  write_blank_scopes(scopes, store);
  write_prefixes({{"a", "e:"}}, store);
  write_view_claims({{"new", "old"}}, store);
  write_uncovered({{"kind", {"x", "y"}}}, store);
  EXPECT_EQ(store.notes["blank scopes"], "\1\5\6\1g\2/f");
  EXPECT_EQ(store.notes["prefixes"], "\1a\2e:");
  EXPECT_EQ(store.notes["view names"], "\3new\3old");
  EXPECT_EQ(read_views(store), views);
  EXPECT_EQ(read_blank_scopes(store.notes), scopes);
  EXPECT_EQ(read_prefixes(store), (Prefixes{{"a", "e:"}}));
  EXPECT_EQ(read_view_claims(store), (ViewClaims{{"new", "old"}}));
  EXPECT_THAT(read_uncovered(store)["kind"], ElementsAre("x", "y"));

  write_uncovered({}, store);
  EXPECT_FALSE(store.notes.contains("uncovered"));
  store.notes["prefixes"].pop_back();
  EXPECT_THAT(failure_of([&] { read_prefixes(store); }), HasSubstr("list of prefixes is damaged"));
}

TEST(State, TheScopesOfAnOlderCatalogMoveToTheirOwnNote) {
  Store store;
  store.notes["catalog"] = "\1\0\0\1\7\0\1\5\6\1g\2/f\0\0\0"s;
  const std::vector<BlankScope> scopes{{5, 6, "g", "/f"}};
  EXPECT_EQ(read_blank_scopes(store.notes), scopes);
  write_catalog(read_catalog(store), store);
  EXPECT_EQ(store.notes["catalog"].find("/f"), std::string::npos);
  EXPECT_EQ(read_blank_scopes(store.notes), scopes);
  EXPECT_EQ(read_catalog(store).next_scope, 7U);
}

TEST(State, APrefixKeepsTheFirstMeaningThatCouldBeDeclared) {
  Store store;
  remember_prefixes(std::vector<Prefixes>{{{"a", "relative"}, {"b", "e:1"}}, {{"a", "e:2"}, {"b", "e:3"}}},
                    store);
  remember_prefixes(std::vector<Prefixes>{{{"a", "e:4"}, {"c", "e:5"}}}, store);
  EXPECT_EQ(read_prefixes(store), (Prefixes{{"a", "e:2"}, {"b", "e:1"}, {"c", "e:5"}}));
}

TEST(State, ManyFilesKeepTheirOwnBlankNodes) {
  TrialDatabase trial;
  std::vector<std::string> files;
  for (int i = 0; i < 60; ++i) {  // each text twice
    files.push_back(trial.scratch.write(fmt::format("{}.ttl", i),
                                        fmt::format("@prefix n{0}: <e:{0}#> . [] <e:p> n{0}:x .", i / 2)));
  }
  EXPECT_EQ(trial.database.load({files.begin(), files.begin() + 40}).facts_added, 40U);
  EXPECT_EQ(trial.database.load(files).facts_added, 20U);
  EXPECT_EQ(trial.database.load(files, {.graph = "e:g"}).facts_added, 60U);
  EXPECT_EQ(trial.database.prefixes().at("n29"), "e:29#");
  EXPECT_EQ(trial.database.remove({files[1], files[59]}).facts_removed, 2U);
  const std::string moved = trial.scratch.write("moved.ttl", trial.scratch.read("7.ttl"));
  EXPECT_EQ(trial.database.remove({moved}).facts_removed, 1U);
  EXPECT_EQ(trial.database.remove(files).facts_removed, 57U);
}

}  // namespace
}  // namespace stoa::testing
