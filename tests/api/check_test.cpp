#include "stoa/check.h"

#include <gmock/gmock.h>

#include <nlohmann/json.hpp>

#include "cli/commands.h"
#include "stoa/rules.h"
#include "tests/support/scratch.h"

namespace stoa {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;

const std::string kEndless = "parent(?x, !y), person(!y) :- person(?x) .\n";
const std::string kPrefixes =
    "@prefix : <http://example.org/> .\n@prefix owl: <http://www.w3.org/2002/07/owl#> .\n"
    "@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .\n";

class Check : public ::testing::Test {
 protected:
  CheckReport check(const std::string& rules, const CheckOptions& options = {}) {
    return check_program({scratch_.write("p.rls", rules)}, options);
  }

  CheckReport check_with(const std::string& ontology, const std::string& rules) {
    return check_program(
        {scratch_.write("p.rls", kPrefixes + rules), scratch_.write("o.ttl", kPrefixes + ontology)});
  }

  template <class Call>
  static std::string refusal(Call call) {
    try {
      call();
    } catch (const Error& error) {
      return error.what();
    }
    return "";
  }

  testing::Scratch scratch_;
};

TEST_F(Check, TheWitnessMakesTheChaseEndless) {
  const CheckReport report = check(kEndless);
  EXPECT_EQ(report.terminates, Terminates::no);
  EXPECT_EQ(report.criterion, "restricted model-faithful cyclicity");
  EXPECT_THAT(report.witness, ElementsAre("person(c1)", "parent(c1, c2)", "person(c2)"));
  EXPECT_TRUE(report.complete());
  std::string program = kEndless;
  for (const std::string& fact : report.witness) program += fact + " .\n";
  EXPECT_THAT(refusal([&] { run_program(scratch_.write("w.rls", program), {}, {.max_facts = 100}); }),
              HasSubstr("max-facts"));
}

TEST_F(Check, OpensNoImport) {
  EXPECT_EQ(check("@import a :- csv { resource = \"absent.csv\" } .\nb(?x) :- a(?x) .\n").terminates,
            Terminates::yes);
}

TEST_F(Check, TakesParameters) {
  const std::string rules = "@parameter $next = off .\nr(?x, !y), s(!y, $next) :- s(?x, on) .\n";
  EXPECT_EQ(check(rules).terminates, Terminates::yes);
  EXPECT_EQ(check(rules, {.parameters = {{"next", "on"}}}).terminates, Terminates::no);
}

TEST_F(Check, NamesTheRuleThatComputes) {
  const CheckReport report = check("m(?x) :- n(?x) .\nn(?x + 1) :- m(?x) .\n");
  EXPECT_EQ(report.terminates, Terminates::unknown);
  EXPECT_THAT(report.reason, HasSubstr("p.rls:2"));
  ASSERT_EQ(report.cycle.size(), 2U);
  EXPECT_TRUE(report.cycle[0].invents);
  EXPECT_FALSE(report.cycle[1].invents);
}

TEST_F(Check, RefusesWhatRunRefuses) {
  for (const char* rules :
       {"p(?x, ?y) :- a(?x) .", "p(?x) :- a(?x), ~p(?x) .", "p(?x) :- a(?x) . p(?x, ?x) :- a(?x) ."}) {
    const std::string message = refusal([&] { check(rules); });
    EXPECT_THAT(message, HasSubstr("p.rls:1"));
    EXPECT_EQ(message, refusal([&] { run_program(scratch_.path("p.rls"), {}); }));
  }
}

TEST_F(Check, TakesAllFilesAsOneProgram) {
  scratch_.write("rules/a.rls", "r(?x, !y) :- a(?x) .\n");
  scratch_.write("rules/b.rls", "a(?y) :- r(?x, ?y) .\n");
  EXPECT_EQ(check_program({scratch_.path("rules")}).terminates, Terminates::no);
  scratch_.write("rules/c.rls", "b(?x) :- r(?x) .\n");
  EXPECT_THAT(refusal([&] { check_program({scratch_.path("rules")}); }), HasSubstr("arit"));
}

TEST_F(Check, ReportsAxiomsThatAreNotCovered) {
  EXPECT_TRUE(check_with(":A rdfs:subClassOf :B .", "").complete());
  EXPECT_TRUE(
      check_with(":A rdfs:subClassOf [ owl:onProperty :r ; owl:someValuesFrom :A ] .", "").complete());
  const CheckReport report = check_with(":A rdfs:subClassOf [ owl:unionOf (:B :C) ] .", "");
  EXPECT_EQ(report.terminates, Terminates::yes);
  EXPECT_FALSE(report.complete());
}

TEST_F(Check, KnowsThatWitnessesAddRulesAndIgnoreDerivedAxioms) {
  const std::string axioms =
      ":B rdfs:subClassOf [ owl:onProperty :s ; owl:someValuesFrom :C ] . :s rdfs:domain :A .";
  EXPECT_EQ(check_with(axioms, ":r(?x, !y), :B(!y) :- :A(?x) .").terminates, Terminates::unknown);
  EXPECT_TRUE(check_with(axioms, ":C(?x) :- :on(?x) .").complete());
  EXPECT_FALSE(check_with(axioms, "rdfs:subClassOf(:C, :A) :- :on(?x) .").complete());
}

TEST_F(Check, AnAxiomCanCloseACycle) {
  const std::string rule = ":r(?x, !y) :- :A(?x) .\n";
  EXPECT_EQ(check_with(":r rdfs:range :B .", rule).terminates, Terminates::yes);
  EXPECT_EQ(check_with(":r rdfs:range :B . :B rdfs:subClassOf :A .", rule).terminates, Terminates::no);
  EXPECT_EQ(check_with(":r rdfs:range :B .", rule + "rdfs:subClassOf(:B, :A) :- :on(?x) .").terminates,
            Terminates::unknown);
}

TEST_F(Check, TheCommandSucceedsWhateverTheVerdict) {
  const std::string rules = scratch_.write("p.rls", kEndless);
  const std::string out = scratch_.path("out");
  const std::vector<const char*> words{"stoa",   "check", rules.c_str(), "--chase",
                                       "skolem", "-o",    out.c_str(),   "--json"};
  ASSERT_EQ(cli::run_command_line(static_cast<int>(words.size()), words.data()), 0);
  const nlohmann::json json = nlohmann::json::parse(scratch_.read("out"));
  EXPECT_EQ(json["terminates"], "no");
  EXPECT_EQ(json["criterion"], "model-faithful cyclicity");
  EXPECT_EQ(json["cycle"][0]["predicate"], "parent");
  EXPECT_EQ(json["complete"], true);

  ASSERT_EQ(cli::run_command_line(static_cast<int>(words.size()) - 1, words.data()), 0);
  EXPECT_THAT(scratch_.read("out"), HasSubstr("puts a new value in column 2 of parent"));
}

}  // namespace
}  // namespace stoa
