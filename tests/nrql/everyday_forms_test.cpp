#include "tests/support/nrql.h"

namespace stoa::testing {
namespace {

constexpr const char* kFleet = R"(
    (define-primitive-role carries :inverse carried-by) (define-primitive-role part-of :transitive t)
    (define-primitive-role tows :transitive t :inverse towed-by)
    (implies barge boat) (equivalent boat vessel) (equivalent laden (and boat (some carries top)))
    (instance ada barge) (instance bea boat) (instance cal boat)
    (related ada coal carries) (related ada sand carries) (related bea coal carries))";

TEST(NrqlTaxonomy, GivesSetsOfNames) {
  TrialSession session(kFleet);
  EXPECT_EQ(session.lines("(concept-ancestors barge) (concept-descendants vessel) (concept-parents laden) "
                          "(concept-children top) (concept-synonyms boat) (all-atomic-concepts)"),
            (Lines{"((*TOP* TOP) (BOAT VESSEL))", "((*BOTTOM* BOTTOM) (BARGE) (LADEN))", "((BOAT VESSEL))",
                   "((BOAT VESSEL))", "(BOAT VESSEL)", "(BARGE BOAT BOTTOM LADEN TOP VESSEL)"}));
  EXPECT_EQ(
      session.lines("(taxonomy)"),
      Lines{"((TOP NIL ((BOAT VESSEL))) (BARGE ((BOAT VESSEL)) (BOTTOM)) ((BOAT VESSEL) (TOP) (BARGE LADEN)) "
            "(LADEN ((BOAT VESSEL)) (BOTTOM)) (BOTTOM (BARGE LADEN) NIL))"});
  EXPECT_EQ(session.lines("(concept-parents (and barge (some carries top)))"), Lines{"((BARGE) (LADEN))"});
  EXPECT_THAT(session.failure("(concept-ancestors raft)"), HasSubstr("no such concept"));
}

TEST(NrqlTaxonomy, PlacesIndividuals) {
  TrialSession session(kFleet);
  EXPECT_EQ(
      session.lines("(individual-types bea) (individual-direct-types ada) (individual-direct-types coal)"),
      (Lines{"((*TOP* TOP) (BOAT VESSEL) (LADEN))", "((BARGE) (LADEN))", "((*TOP* TOP))"}));
  EXPECT_THAT(session.failure("(individual-types nobody)"), HasSubstr("no such individual"));
}

TEST(NrqlTaxonomy, KnowsTransitiveRolesAndCoherence) {
  TrialSession session(kFleet);
  EXPECT_EQ(session.lines("(all-transitive-roles) (tbox-coherent?) (implies wreck (and barge (not boat))) "
                          "(tbox-coherent?)"),
            (Lines{"((INV PART-OF) PART-OF TOWED-BY TOWS)", "T", "NIL"}));
}

TEST(NrqlCounting, CountsTheTuplesOfEachGroup) {
  TrialSession session(kFleet);
  EXPECT_EQ(session.ask("(retrieve (?x (count ?y) (group-by ?x)) (?x ?y carries))"),
            "(((?X ADA) ((:COUNT ?Y) 2)) ((?X BEA) ((:COUNT ?Y) 1)))");
  EXPECT_EQ(session.lines("(retrieve ((count ?x ?y) (count-distinct ?y)) (?x ?y carries) :how-many 1)"),
            Lines{"((((:COUNT ?X ?Y) 3) ((:COUNT-DISTINCT ?Y) 2)))"});
  EXPECT_EQ(session.lines("(retrieve ((count ?x)) (?x ?y tows))"), Lines{"((((:COUNT ?X) 0)))"});
  EXPECT_EQ(session.lines("(retrieve ((count ?x) (group-by ?x)) (?x barge)) (get-answer-size :last)"),
            (Lines{"((((:COUNT ?X) 1)))", "1"}));
}

TEST(NrqlForms, TuningStopsNoFileAndRefusalsSayWhy) {
  TrialSession session(kFleet);
  EXPECT_EQ(session.lines("(logging-on) (time (prepare-abox)) (time (concept-instances barge))"),
            Lines{"(ADA)"});
  EXPECT_THAT(session.failure("(evaluate (+ 1 2))"), HasSubstr("MiniLisp"));
  EXPECT_THAT(session.failure("(in-rcc-box map :rcc5)"), HasSubstr("RCC"));
  EXPECT_THAT(session.failure("(owl-read-document \"http://example.org/o\")"), HasSubstr("remote source"));
}

TEST(NrqlForms, AFileMayBeInJis) {
  Scratch scratch;
  const auto read = [&](const std::string& text) {
    return "(racer-read-file \"" + scratch.write("jis.racer", text) + "\")";
  };
  TrialSession session;
  EXPECT_EQ(session.lines(read("(instance a \033$B$\"\033(B)") + "(concept-instances あ)"), Lines{"(A)"});
  EXPECT_THAT(session.failure(read("\n\033$B\177\177")), HasSubstr("jis.racer:2"));
}

TEST(NrqlForms, SparqlGivesTuples) {
  TrialSession session(kFleet);
  EXPECT_EQ(session.lines("(sparql-answer-query \"select ?x { ?x a <urn:stoa:krss:LADEN> } order by ?x\")"),
            Lines{"(((?X ADA)) ((?X BEA)))"});
}

TEST(NrqlForms, Racer2sVariablesOutlastAReset) {
  const std::string forms =
      "(full-reset) (related a a r) (retrieve () (?x ?y r)) (restore-standard-settings) (retrieve () ($?x "
      "$?y r))";
  EXPECT_EQ(TrialSession().lines(forms), (Lines{"NIL", "T"}));
  EXPECT_EQ(TrialSession("", {.racer2_variables = true}).lines(forms), (Lines{"T", "NIL"}));
}

}  // namespace
}  // namespace stoa::testing
