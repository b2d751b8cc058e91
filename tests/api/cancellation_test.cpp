#include <fmt/core.h>

#include <chrono>
#include <filesystem>

#include "tests/support/errors.h"
#include "tests/support/trial.h"

namespace stoa::testing {
namespace {

constexpr const char* kEndlessRules = "n(0) . n(?x + 1) :- n(?x) .";
constexpr const char* kEndlessProduct = "SELECT * { ?a ?b ?c . ?d ?e ?f . ?g ?h ?i . ?j ?k ?l . ?m ?n ?o }";

std::string chain_of(int links) {
  std::string turtle;
  for (int i = 0; i < links; ++i) turtle += fmt::format("<e:n{}> <e:next> <e:n{}> .\n", i, i + 1);
  return turtle;
}

Cancellation deadline_in(std::chrono::microseconds time) {
  return {.deadline = std::chrono::steady_clock::now() + time};
}

TEST(Cancellation, FromAProgressCallbackStopsAnEndlessLoad) {
  const Scratch scratch;
  const std::stop_source source;
  Settings settings{.threads = 2, .cancellation = {source.get_token()}};
  settings.on_progress = [&](const std::string& phase, uint64_t, uint64_t) {
    if (phase == "reason") source.request_stop();
  };
  {
    Database database(scratch.path("db"), Database::Access::create, settings);
    const Error error = error_of([&] { database.load({scratch.write("endless.rls", kEndlessRules)}); });
    EXPECT_EQ(error.kind(), Error::Kind::limit);
    EXPECT_EQ(error.reason(), Error::Reason::cancelled);
  }
  EXPECT_FALSE(std::filesystem::exists(scratch.path("db")));
}

TEST(Cancellation, FromTheOutputStopsAnEndlessQueryAndTheDatabaseGoesOn) {
  TrialDatabase db;
  db.load(chain_of(300));
  const std::stop_source source;
  db.database.set_cancellation({source.get_token()});
  const Output output{.write = [&](std::string_view) { source.request_stop(); }};
  EXPECT_EQ(error_of([&] { db.database.query(kEndlessProduct, output); }).reason(), Error::Reason::cancelled);
  EXPECT_EQ(error_of([&] { db.database.statistics(); }).reason(), Error::Reason::cancelled);
  db.database.set_cancellation({});
  EXPECT_EQ(db.select("SELECT ?o { :n7 :next ?o }"), "n8");
}

TEST(Cancellation, StopsQueriesThatWriteNothing) {
  TrialDatabase db;
  db.load(chain_of(300));
  for (const char* query : {
           "SELECT (SUM(STRLEN(CONCAT(STR(?a), STR(?d), STR(?g), STR(?j)))) AS ?n) { ?a ?b ?c . ?d ?e ?f . "
           "?g ?h ?i . ?j ?k ?l }",
           "ASK { ?a <e:next>* ?b . ?c <e:next>* ?d . ?e <e:next>* ?f FILTER(CONCAT(STR(?b), STR(?d), "
           "STR(?f)) = STR(?a) && RAND() > 2) }",
       }) {
    db.database.set_cancellation(deadline_in(std::chrono::milliseconds(100)));
    EXPECT_EQ(error_of([&] { db.answer(query); }).reason(), Error::Reason::timed_out) << query;
  }
}

// The deadlines fall all over the change, and no outcome depends on where.
TEST(Cancellation, AtAnyMomentLeavesAChangeWholeOrUndone) {
  const std::string addition = chain_of(60) + ":next a owl:TransitiveProperty ; rdfs:domain :A .";
  TrialDatabase undisturbed;
  undisturbed.load(":A rdfs:subClassOf [ owl:onProperty :p ; owl:someValuesFrom :A ] . :a a :A .");
  const uint64_t derived = undisturbed.load(addition).database.derived_facts;

  TrialDatabase db;
  db.load(":A rdfs:subClassOf [ owl:onProperty :p ; owl:someValuesFrom :A ] . :a a :A .");
  const Lines before = sorted_lines(db.exported());
  for (std::chrono::microseconds time(0);; time += time / 8 + std::chrono::microseconds(100)) {
    db.database.set_cancellation(deadline_in(time));
    const std::string failure = failure_of([&] { db.load(addition); });
    db.database.set_cancellation({});
    if (failure == "no failure") break;
    ASSERT_EQ(failure.substr(0, failure.find('\n')), "timed out");
    ASSERT_EQ(sorted_lines(db.exported()), before) << time.count();
  }
  EXPECT_EQ(db.database.statistics().derived_facts, derived);
  EXPECT_THAT(db.database.verify().damage, IsEmpty());
}

TEST(Cancellation, AtAnyMomentLeavesLaterAnswersRight) {
  TrialDatabase db;
  db.load(chain_of(200));
  const std::string query = "SELECT ?a (COUNT(*) AS ?n) { ?a :next+ ?b . ?c :next ?b } GROUP BY ?a";
  const std::string expected = db.select(query);
  for (std::chrono::microseconds time(0);; time += time / 4 + std::chrono::microseconds(100)) {
    db.database.set_cancellation(deadline_in(time));
    std::string answer;
    const std::string failure = failure_of([&] { answer = db.select(query); });
    if (failure == "timed out") continue;
    ASSERT_EQ(failure, "no failure");
    EXPECT_EQ(answer, expected);
    break;
  }
}

}  // namespace
}  // namespace stoa::testing
