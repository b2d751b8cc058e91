// The examples of Racer's nRQL tutorial, in its order, on a herd of the same shape as its family.

#include "tests/support/nrql.h"

namespace stoa::testing {
namespace {

class NrqlTutorial : public ::testing::Test, public TrialSession {
 protected:
  NrqlTutorial()
      : TrialSession(R"(
          (define-primitive-role has-foal :domain horse :range horse :inverse foal-of)
          (define-primitive-role has-dam :parent foal-of :feature t)
          (define-primitive-role has-sire :parent foal-of :feature t)
          (define-concrete-domain-attribute age :type cardinal)
          (disjoint stallion mare) (implies stallion horse) (implies mare horse)
          (implies horse (or stallion mare)) (implies horse (and animal (an age)))
          (equivalent dam (and mare (some has-foal horse)))
          (equivalent granddam (and dam (some has-foal dam)))
          (instance ada dam) (instance bea dam) (instance cid stallion) (instance jet (not mare))
          (related bea ada has-dam) (related cid ada has-dam)
          (constrained ada ada-age age) (constraints (= ada-age 24)))") {}

  void add_sire() {
    ask(R"((related cid jet has-sire) (constrained jet jet-age age) (constraints (= jet-age 24))
           (constrained cid cid-age age) (constraints (= cid-age 9))
           (defquery dam (?x ?y) (and (?x mare) (?x ?y has-foal))))");
  }

  const std::string everyone_ = "(((?X ADA)) ((?X BEA)) ((?X CID)) ((?X JET)))";
};

TEST_F(NrqlTutorial, Siblings) {
  EXPECT_EQ(ask("(retrieve (?x ?y) (and (?z ?x has-foal) (?z ?y has-foal)))"),
            "(((?X BEA) (?Y CID)) ((?X CID) (?Y BEA)))");
}

TEST_F(NrqlTutorial, ConceptAtoms) {
  EXPECT_EQ(ask("(retrieve (?x) (?x mare))"), "(((?X ADA)) ((?X BEA)))");
  EXPECT_EQ(ask("(retrieve () (?x mare)) (retrieve () (bea mare)) (retrieve () (bea stallion))"),
            "T | T | NIL");
}

TEST_F(NrqlTutorial, RoleAtoms) {
  EXPECT_EQ(ask("(retrieve (?x ?y) (?x ?y has-foal))"), "(((?X ADA) (?Y BEA)) ((?X ADA) (?Y CID)))");
  EXPECT_EQ(ask("(retrieve (?x) (ada ?x has-foal))"), "(((?X BEA)) ((?X CID)))");
}

TEST_F(NrqlTutorial, ConstraintAtoms) {
  add_sire();
  EXPECT_EQ(ask("(retrieve (?x) (?x ?x (constraint (has-sire age) (has-dam age) =)))"), "(((?X CID)))");
  EXPECT_EQ(ask("(retrieve (?x) (?x ?x (constraint (has-sire age) age (< (+ 14 age-2) age-1))))"),
            "(((?X CID)))");
  EXPECT_EQ(ask("(retrieve (?x) (?x ?x (constraint (has-sire age) age (< (+ 15 age-2) age-1))))"), "NIL");
  EXPECT_EQ(ask("(retrieve (?x) (?x ?x (constraint (has-foal has-sire age) age =)))"),
            "(((?X ADA)) ((?X JET)))");
}

TEST_F(NrqlTutorial, HeadProjections) {
  EXPECT_EQ(ask("(retrieve (?x (age ?x)) (?x (and granddam (an age))))"),
            "(((?X ADA) ((AGE ?X) (ADA-AGE))))");
  EXPECT_EQ(ask("(retrieve (?x (told-value (age ?x))) (?x (and granddam (an age))))"),
            "(((?X ADA) ((:TOLD-VALUE (AGE ?X)) (24))))");
}

TEST_F(NrqlTutorial, VariablesWithAndWithoutUniqueNames) {
  add_sire();
  EXPECT_EQ(ask("(retrieve (?x ?y) (and (?x stallion) (?y stallion)))"),
            "(((?X CID) (?Y JET)) ((?X JET) (?Y CID)))");
  EXPECT_EQ(ask("(retrieve ($?x $?y) (and ($?x stallion) ($?y stallion)))"),
            "((($?X CID) ($?Y CID)) (($?X CID) ($?Y JET)) (($?X JET) ($?Y CID)) (($?X JET) ($?Y JET)))");
}

TEST_F(NrqlTutorial, SameAsAndKnownSuccessors) {
  add_sire();
  EXPECT_EQ(ask("(retrieve (?x) (same-as ?x bea))"), "(((?X BEA)))");
  EXPECT_EQ(ask("(retrieve (?x) (?x (has-known-successor has-sire)))"), "(((?X CID)))");
  EXPECT_EQ(ask("(retrieve (?x) (and (?x (some has-foal horse)) (neg (?x (has-known-successor has-foal)))))"),
            "(((?X BEA)))");
}

TEST_F(NrqlTutorial, IndividualsInTheHead) {
  EXPECT_EQ(ask("(retrieve (bea) (bea mare))"), "((($?BEA BEA)))");
  EXPECT_EQ(ask("(retrieve ($?bea) (and (same-as $?bea bea) ($?bea mare)))"), "((($?BEA BEA)))");
}

TEST_F(NrqlTutorial, AUnionRangesOverAllItsVariables) {
  add_sire();
  for (const std::string body :
       {"(union (?x mare) (?y stallion))", "(union (and (?x mare) (?y top)) (and (?x top) (?y stallion)))",
        "(union (?x mare) (?x top))", "(?x top)"})
    EXPECT_EQ(ask("(retrieve (?x) " + body + ")"), everyone_) << body;
}

TEST_F(NrqlTutorial, NegationAsFailure) {
  EXPECT_EQ(ask("(retrieve (?x) (neg (?x mare)))"), "(((?X CID)) ((?X JET)))");
  EXPECT_EQ(ask("(retrieve (?x) (neg (?x unicorn)))"), everyone_);
  EXPECT_EQ(ask("(retrieve (?x) (?x (not unicorn)))"), "NIL");
  ask("(process-tuple-at-a-time) (retrieve (?x ?y) (neg (?x ?y has-foal)))");
  EXPECT_EQ(ask("(get-answer-size :last)"), "10");
}

TEST_F(NrqlTutorial, ANegatedAtomWithAnIndividualHoldsOfAllOthers) {
  for (const std::string query :
       {"(bea) (neg (bea mare))", "($?bea) (neg (and ($?bea mare) (same-as $?bea bea)))",
        "($?bea) (union (neg ($?bea mare)) (neg (same-as $?bea bea)))"})
    EXPECT_EQ(ask("(retrieve " + query + ")"), "((($?BEA ADA)) (($?BEA CID)) (($?BEA JET)))") << query;
}

TEST_F(NrqlTutorial, TrueNegation) {
  add_sire();
  EXPECT_EQ(ask("(retrieve (?x) (?x (not mare)))"), "(((?X CID)) ((?X JET)))");
  EXPECT_EQ(ask("(retrieve (?x ?y) (?x ?y (not has-sire)))"), "(((?X CID) (?Y ADA)) ((?X CID) (?Y BEA)))");
}

TEST_F(NrqlTutorial, PseudoNominals) {
  EXPECT_EQ(ask("(retrieve (?x) (?x (some has-foal beanom)))"), "(((?X ADA)))");
}

TEST_F(NrqlTutorial, DefinedQueriesAndProjection) {
  ask("(defquery dam (?x ?y) (and (?x mare) (?x ?y has-foal)))");
  EXPECT_EQ(ask("(retrieve (?x ?y) (?x ?y dam))"), "(((?X ADA) (?Y BEA)) ((?X ADA) (?Y CID)))");
  EXPECT_EQ(ask("(retrieve (?x) (?x nil dam))"), "(((?X ADA)))");
  EXPECT_EQ(ask("(retrieve (?x) (neg (?x nil dam)))"), everyone_);
  EXPECT_EQ(ask("(retrieve (?x) (neg (project-to (?x) (?x nil dam))))"),
            "(((?X BEA)) ((?X CID)) ((?X JET)))");
}

TEST_F(NrqlTutorial, DatatypeAndAnnotationPropertiesOfAnOwlFile) {
  const Scratch scratch;
  const std::string file =
      scratch.write("riders.owl", R"(<rdf:RDF xmlns="http://e.org/r#" xml:base="http://e.org/r"
      xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:owl="http://www.w3.org/2002/07/owl#"
      xmlns:rdfs="http://www.w3.org/2000/01/rdf-schema#">
    <owl:Class rdf:ID="Rider"><rdfs:label>rider</rdfs:label></owl:Class>
    <owl:AnnotationProperty rdf:ID="note"/>
    <owl:DatatypeProperty rdf:ID="years"><rdfs:range rdf:resource="http://www.w3.org/2001/XMLSchema#integer"/></owl:DatatypeProperty>
    <Rider rdf:about="http://e.org/kim"><years>34</years><note>rides "western"</note></Rider>
    <Rider rdf:about="http://e.org/lou"><years>36</years></Rider></rdf:RDF>)");
  ask("(full-reset) (owl-read-file \"" + file + "\")");
  EXPECT_EQ(ask(R"((retrieve (?x (datatype-fillers (|http://e.org/r#years| ?x)))
                             (?x (some |http://e.org/r#years| (and (min 30) (max 35))))))"),
            "(((?X |http://e.org/kim|) ((:TOLD-VALUE (|http://e.org/r#years| ?X)) (34))))");
  EXPECT_EQ(
      ask("(retrieve ((annotations (#!:note ?x))) (?x #!:Rider))"),
      R"(((((:TOLD-VALUE (|http://e.org/r#note| ?X)) ("rides \"western\""))) (((:TOLD-VALUE (|http://e.org/r#note| ?X)) NIL))))");
  EXPECT_THAT(warnings, IsEmpty());
}

constexpr const char* kPairs = R"((full-reset)
  (implies stallion horse) (implies mare horse) (equivalent broodmare (and mare (some paired-with stallion)))
  (instance dot broodmare) (instance bel broodmare) (instance ace stallion) (instance eva mare) (related eva ace paired-with))";

TEST_F(NrqlTutorial, TwoPhases) {
  ask(kPairs);
  EXPECT_THAT(
      lines(R"((enable-two-phase-query-processing-mode) (enable-phase-two-starts-warning-tokens)
                       (retrieve (?x) (?x broodmare)) (get-next-tuple :query-1) (get-next-tuple :query-1)
                       (get-next-tuple :query-1) (get-next-tuple :query-1) (get-next-tuple :query-1) (get-answer :query-1))"),
      ElementsAre("(:QUERY-1 :RUNNING)", "((?X DOT))", "((?X BEL))", ":WARNING-EXPENSIVE-PHASE-TWO-STARTS",
                  "((?X EVA))", ":EXHAUSTED", "(((?X DOT)) ((?X BEL)) ((?X EVA)))"));
}

TEST_F(NrqlTutorial, ThreeDegreesOfCompleteness) {
  ask(kPairs);
  const std::string both = "(retrieve (?x) (?x broodmare)) (retrieve (?x) (?x mare))";
  EXPECT_EQ(ask("(set-nrql-mode 0)" + both), "(((?X BEL)) ((?X DOT))) | (((?X EVA)))");
  EXPECT_EQ(ask("(set-nrql-mode 1)" + both), "(((?X BEL)) ((?X DOT))) | (((?X BEL)) ((?X DOT)) ((?X EVA)))");
  EXPECT_EQ(ask("(set-nrql-mode 3)" + both),
            "(((?X BEL)) ((?X DOT)) ((?X EVA))) | (((?X BEL)) ((?X DOT)) ((?X EVA)))");
}

TEST_F(NrqlTutorial, ReasoningWithQueries) {
  ask(R"((prepare-abox-query (?x) (?x granddam) :id old) (prepare-abox-query (?x) (?x mare) :id any)
         (prepare-abox-query (?x) (and (?x dam) (?x stallion)) :id none))");
  EXPECT_EQ(ask("(query-consistent-p old) (query-consistent-p none) (query-entails-p old any) "
                "(query-entails-p any old)"),
            "T | NIL | T | NIL");
}

TEST_F(NrqlTutorial, ARuleMakesNewIndividuals) {
  ask(kPairs);
  ask(R"((define-primitive-role has-dam :parent foal-of) (inverse has-foal foal-of)
         (defrule (and (?x mare) (?y stallion) (?x ?y paired-with) (neg (?x (:has-known-successor has-foal))))
                  ((instance (new-ind foal-of ?x ?y) horse) (instance ?x dam) (instance ?y sire)
                   (related (new-ind foal-of ?x ?y) ?x has-dam) (related (new-ind foal-of ?x ?y) ?y has-sire))))");
  EXPECT_EQ(ask("(retrieve (?x) (?x sire))"), "NIL");
  EXPECT_EQ(ask("(run-all-rules) (retrieve (?c ?x ?y) (and (?c horse) (?x ?c has-foal) (?x dam) (?c ?y "
                "has-sire) (?y sire)))"),
            "(((?C FOAL-OF-EVA-ACE) (?X EVA) (?Y ACE)))");
}

TEST_F(NrqlTutorial, TboxQueries) {
  EXPECT_EQ(ask("(tbox-retrieve (?x ?y) (and (?x mare) (?x ?y has-child)))"), "(((?X MARE) (?Y DAM)))");
  EXPECT_EQ(ask("(tbox-retrieve (?y) (mare ?y has-descendant))"),
            "(((?Y *BOTTOM*)) ((?Y DAM)) ((?Y GRANDDAM)))");
}

TEST_F(NrqlTutorial, LubmQueriesNineAndTwelve) {
  ask(R"((full-reset) (implies lecturer faculty) (implies-role head-of member-of) (transitive part-of)
         (equivalent chair (some head-of department)) (domain takes student) (range takes course)
         (instance pat lecturer) (related sam pat advisor) (related sam logic takes) (related pat logic teaches)
         (instance maths department) (related pat maths head-of) (related maths science part-of) (related science www.u0.edu part-of))");
  EXPECT_EQ(ask("(retrieve (?x ?y ?z) (and (?x student) (?y faculty) (?z course) (?x ?y advisor) (?x ?z "
                "takes) (?y ?z teaches)))"),
            "(((?X SAM) (?Y PAT) (?Z LOGIC)))");
  const std::string rest = "(?y department) (?x ?y member-of) (?y www.u0.edu part-of)))";
  const std::string tuple = "(((?X PAT) (?Y MATHS) ($?WWW.U0.EDU WWW.U0.EDU)))";
  EXPECT_EQ(ask("(retrieve (?x ?y www.u0.edu) (and (?x chair) " + rest), tuple);
  // With the TBox's hierarchies alone, only the chair is missed.
  EXPECT_EQ(ask("(set-nrql-mode 1) (retrieve (?x ?y www.u0.edu) (and (?x chair) " + rest), "NIL");
  EXPECT_EQ(ask("(retrieve (?x ?y www.u0.edu) (and (?x faculty) " + rest), tuple);
}

}  // namespace
}  // namespace stoa::testing
