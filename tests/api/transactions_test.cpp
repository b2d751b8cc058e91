#include <fmt/core.h>
#include <gmock/gmock.h>

#include <random>

#include "stoa/database.h"
#include "tests/support/errors.h"
#include "tests/support/scratch.h"

namespace stoa::testing {
namespace {

using ::testing::HasSubstr;

std::string sorted_export(Database& database) {
  std::string text;
  database.export_facts({.write = [&](std::string_view piece) { text += piece; }},
                        {.format = "nq", .sorted = true});
  return text;
}

std::string stored_in(const std::string& path) {
  Database reader(path, Database::Access::read);
  return sorted_export(reader);
}

std::string random_triple(std::mt19937& random) {
  const auto name = [&](const char* kind) { return fmt::format("<e:{}{}>", kind, random() % 4); };
  switch (random() % 6) {
    case 0:
      return name("C") + " rdfs:subClassOf " + name("C");
    case 1:
      return name("p") + (random() % 2 == 0 ? " a owl:TransitiveProperty" : " a owl:FunctionalProperty");
    case 2:
      return name("a") + " a " + name("C");
    default:
      return name("a") + ' ' + name("p") + ' ' + name("a");
  }
}

TEST(Transactions, GiveWhatTheSameChangesGiveOneByOne) {
  for (unsigned seed = 0; seed < 6; ++seed) {
    const Scratch scratch;
    std::mt19937 random(seed);
    Database single(scratch.path("single"), Database::Access::create);
    Database whole(scratch.path("whole"), Database::Access::create);
    std::vector<std::string> stated;
    for (int round = 0; round < 2; ++round) {
      whole.begin();
      for (int step = 0; step < 10; ++step) {
        const bool deletes = !stated.empty() && random() % 3 == 0;
        const std::string triple =
            deletes ? stated[random() % stated.size()] : stated.emplace_back(random_triple(random));
        const std::string update = fmt::format("{} DATA {{ {} }}", deletes ? "DELETE" : "INSERT", triple);
        single.update(update);
        whole.update(update);
        ASSERT_EQ(sorted_export(whole), sorted_export(single)) << "seed " << seed;
      }
      whole.commit();
      EXPECT_EQ(stored_in(scratch.path("whole")), sorted_export(single)) << "seed " << seed;
    }
    EXPECT_THAT(whole.verify().damage, ::testing::IsEmpty());
  }
}

TEST(Transactions, StoreNothingBeforeTheirCommitOrAfterAFailure) {
  const Scratch scratch;
  Database database(scratch.path("db"), Database::Access::create);
  database.load_text("<e:a> <e:p> <e:b> .");
  const std::string before = sorted_export(database);
  database.begin();
  database.load(std::vector{scratch.write("more.ttl", "<e:a> <e:p> <e:c> .")});
  EXPECT_NE(sorted_export(database), before);
  EXPECT_EQ(stored_in(scratch.path("db")), before);
  EXPECT_EQ(error_of([&] { database.load_text("<e:a> <e:p>", {.format = "ttl"}); }).location().file, "text");
  EXPECT_THAT(error_of([&] { database.commit(); }).what(), HasSubstr("roll it back"));
  database.rollback();
  EXPECT_EQ(sorted_export(database), before);
  EXPECT_THAT(error_of([&] { database.commit(); }).what(), HasSubstr("no transaction"));
}

TEST(GivenText, ReplacesOneGraphAndReadsNoFile) {
  const Scratch scratch;
  Database database(scratch.path("db"), Database::Access::create);
  database.load_text("<e:a> <e:p> <e:b> . <e:g> { <e:a> <e:p> <e:c>, <e:d> }", {.format = "trig"});
  const ChangeSummary summary =
      database.load_text("<e:a> <e:p> <e:d>, <e:e> .", {.graph = "e:g"}, TextTarget::replaced_graph);
  EXPECT_EQ(std::pair(summary.facts_added, summary.facts_removed), std::pair(1UL, 1UL));
  EXPECT_EQ(sorted_export(database),
            "<e:a> <e:p> <e:b> .\n<e:a> <e:p> <e:d> <e:g> .\n<e:a> <e:p> <e:e> <e:g> .\n");

  const std::string context = iri_of_file(scratch.write("context.jsonld", R"({"@context": {}})"));
  for (const auto& [text, cause] :
       {std::pair{fmt::format(R"({{"@context": "{}"}})", context), "loading remote context failed"},
        {"@import p :- csv { resource = \"context.jsonld\" } .", "only rules in a file"}})
    EXPECT_THAT(error_of([&, &own = text] { database.load_text(own); }).what(), HasSubstr(cause));
}

}  // namespace
}  // namespace stoa::testing
