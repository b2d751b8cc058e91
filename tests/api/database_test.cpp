#include "tests/support/trial.h"

namespace stoa::testing {
namespace {

using Access = Database::Access;

TEST(DatabaseApi, ASecondLoadAddsAndTheSummaryCountsTheChange) {
  TrialDatabase db;
  const ChangeSummary first = db.load(":A rdfs:subClassOf :B . :a a :A .");
  EXPECT_EQ(first.facts_added, 2U);
  EXPECT_EQ(first.derived_change, 1);
  const ChangeSummary second = db.load(":a a :A . :b a :A . :c a :A .");
  EXPECT_EQ(second.facts_added, 2U);
  EXPECT_EQ(second.derived_change, 2);
  EXPECT_EQ(db.select("SELECT * { ?x a :B }"), "a | b | c");
  const Statistics statistics = db.database.statistics();
  EXPECT_EQ(statistics.loaded_facts, 4U);
  EXPECT_EQ(statistics.derived_facts, 3U);
  EXPECT_EQ(statistics.classes, 2U);
  EXPECT_EQ(statistics.properties, 1U);
  EXPECT_EQ(statistics.ontology_rules, 1U);
}

TEST(DatabaseApi, StaysUsableAfterALoadFails) {
  TrialDatabase db;
  db.load(":a :p :b .");
  EXPECT_THROW(db.load(":lost :p :b . :broken"), Error);
  db.load(":c :p :b .");
  EXPECT_EQ(db.select("SELECT * { ?x :p :b }"), "a | c");
}

TEST(DatabaseApi, AReaderKeepsItsVersionAndCannotWrite) {
  TrialDatabase db;
  db.load(":a :p :b .");
  Database reader(db.scratch.path("db"), Access::read);
  db.remove(":a :p :b .");
  db.load(":c :p :d .");
  std::string text;
  reader.export_facts(output_to(text));
  EXPECT_EQ(in_brief(text), "a p b .");
  EXPECT_THAT(failure_of([&] { reader.load({db.scratch.write("f.nt", "")}); }),
              HasSubstr("for reading only"));
}

TEST(DatabaseApi, BlankNodesBelongToTheirFile) {
  TrialDatabase db;
  const std::string text = "_:n <e:p> <e:o> .\n_:n <e:q> <e:o> .\n";
  const std::string one = db.scratch.write("one.nt", text);
  const std::string two = db.scratch.write("two.nt", text);
  EXPECT_EQ(db.database.load({one, two}).facts_added, 4U);
  EXPECT_EQ(db.select("SELECT ?o { [] :p ?o ; :q ?o }"), "o | o");
  EXPECT_EQ(db.database.load({one}).facts_added, 0U);
  EXPECT_EQ(db.database.remove({two}).facts_removed, 2U);
  EXPECT_EQ(db.select("SELECT ?o { [] :p ?o ; :q ?o }"), "o");
}

TEST(DatabaseApi, ANamedGraphIsKeptApartFromReasoning) {
  TrialDatabase db;
  db.load(":A rdfs:subClassOf :B .");
  db.load(":a a :A .", {.graph = "e:g"});
  EXPECT_THAT(db.warnings, ElementsAre(HasSubstr("default graph only")));
  EXPECT_EQ(in_brief(db.exported({.format = "nq"})), "A subClassOf B . | a type A g .");
}

TEST(DatabaseApi, RemembersItsReasoningMode) {
  TrialDatabase db;
  db.load(":A rdfs:subClassOf :B .", {.reasoning = Reasoning::none});
  EXPECT_EQ(db.load(":a a :A .").database.reasoning, Reasoning::none);
  EXPECT_EQ(db.select("SELECT * { ?x a :B }"), "");
}

TEST(DatabaseApi, RefusesATableWithRaggedRows) {
  TrialDatabase db;
  db.scratch.write("t.csv", "a,b\nc\n");
  const std::string rules = db.scratch.write("p.rls", "@import <e:p> :- csv { resource = \"t.csv\" } .");
  EXPECT_THAT(failure_of([&] { db.database.load({rules}); }), HasSubstr("t.csv:2:1: this row has 1 cell"));
  EXPECT_EQ(db.database.load({rules}, {.skip_invalid = true}).facts_added, 1U);
}

}  // namespace
}  // namespace stoa::testing
