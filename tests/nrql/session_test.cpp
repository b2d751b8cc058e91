#include <fmt/core.h>

#include "tests/support/nrql.h"

namespace stoa::testing {
namespace {

TEST(NrqlSession, AnErrorNamesLineAndCause) {
  TrialSession session("(define-concrete-domain-attribute age :type integer)");
  const std::vector<std::pair<std::string, std::string>> cases{
      {"(instance a b)\n  (frobnicate a)", "forms:2:4: the form frobnicate is not supported"},
      {"(instance a)", "instance takes 2 argument(s), not 1"},
      {"(instance a (twice r))", "the concept operator twice is not supported"},
      {"\n(retrieve (?x) (?x a)", "forms:2:1: this is never closed"},
      {"(retrieve (?y) (?x a))", "forms:1:12: this variable is not free in the body"},
      {"(retrieve (?x) (?x ?y age))", "a variable stands for no value"},
      {"(retrieve (?x) (?x ex:A))", "the prefix 'ex:' is not known"},
      {"(retrieve (?x) (?x a) :fast t)", "the option :fast is not supported"},
      {"(retrieve (?x) (?x ?y ?z q))", "no defined query of this name with 3 parameter(s)"},
      {"(tbox-retrieve (?x) (?x ?y has-pet))", "a TBox query has the roles"},
      {"(constraints (= (* x y) 1))", "must be linear"},
      {"(attribute-filler a \"old\" age)", "expected a number"},
      {"(owl-read-file \"nowhere.owl\")", "there is no such file"},
      {"(set-nrql-mode 7)", "the modes 0 to 6"},
      {"(instance a \xFF)", "not UTF-8"},
      {std::string(600, '(') + std::string(600, ')'), "nested more than 500 levels"},
      {"alice", "expected a form"}};
  for (const auto& [forms, message] : cases) EXPECT_THAT(session.failure(forms), HasSubstr(message)) << forms;
  EXPECT_EQ(session.ask("(retrieve (?x) (?x b))"), "(((?X A)))");
}

TEST(NrqlSession, NamesAndStringsArePrintedSoThatTheyReadBack) {
  TrialSession session(
      "(instance |a b| c) (instance |x\\|y\n| c) (instance |12| c) (instance élan c) #| no (form |# ; nor "
      "(this");
  const std::string names = session.ask("(concept-instances c)");
  EXPECT_EQ(names, "(|a b| |x\\|y\\x0A| |12| éLAN)");
  EXPECT_EQ(session.ask("(retrieve (?x) (and (?x c) (neg (?x (one-of " + names.substr(1) + "))))"), "NIL");
}

TEST(NrqlSession, AHeadOperatorIsNotTakenForAnAttribute) {
  TrialSession session("(related a b r) (related a c r)");
  const std::vector<std::pair<std::string, std::string>> cases{
      {"(count ?y)", "forms:1:12: beside an aggregate, this must be in a group-by"},
      {"(:sum-distinct ?y)", "the aggregate sum-distinct is"},
      {"(max (told-value (age ?y)))", "the aggregate max is"},
      {"(group-by ?x) (group-by ?y)", "only one group-by"},
      {"(order asc ?x)", "the head operator order is"},
      {"(types ?y)", "the head operator types is"},
      {"(direct-types-flat ?y)", "the head operator direct-types-flat is"},
      {"(describe ?y)", "the head operator describe is"},
      {"((lambda (y) y) ?y)", "the head operator lambda is"}};
  for (const auto& [entries, message] : cases)
    EXPECT_THAT(session.failure("(retrieve (?x " + entries + ") (?x ?y r))"), HasSubstr(message));

  EXPECT_EQ(session.ask("(define-concrete-domain-attribute count :type integer) "
                        "(retrieve ((count ?x)) (?x b r))"),
            "((((COUNT ?X) :NO-CD-OBJECTS)))");
  EXPECT_THAT(session.warnings, IsEmpty());
  session.ask("(retrieve ((median ?y)) (?x ?y r))");
  EXPECT_THAT(session.warnings, ElementsAre("MEDIAN is not known as an attribute or a property"));
}

TEST(NrqlSession, APrefixWithoutASeparatorGetsAHash) {
  const std::vector<std::pair<std::string, std::string>> cases{{"http://e.org/o", "http://e.org/o#"},
                                                               {"http://e.org/o.owl", "http://e.org/o.owl#"},
                                                               {"http://e.org/o#", "http://e.org/o#"},
                                                               {"http://e.org/o/", "http://e.org/o/"},
                                                               {"urn:pets:", "urn:pets:"},
                                                               {"http://e.org/GO_", "http://e.org/GO_"}};
  for (const auto& [written, space] : cases) {
    TrialSession session(fmt::format(
        "(define-prefix \"o\" \"{}\") (instance #!o:a c) (instance o:b c) (instance #!O:c c)", written));
    EXPECT_EQ(session.ask("(concept-instances c)"), fmt::format("(|{0}a| |{0}b| |{0}c|)", space));
  }
  const Scratch scratch;
  TrialSession session(
      "(owl-read-file \"" +
      scratch.write("o.ttl", "@prefix o: <http://e.org/o> . <e:tom> a <http://e.org/o#Cat> .") + "\")");
  EXPECT_EQ(session.ask("(concept-instances #!o:Cat)"), "(|e:tom|)");
}

TEST(NrqlSession, ForgettingTakesBackWhatFollowed) {
  TrialSession session(
      "(implies a b) (implies (some r b) c) (instance x a) (related y x r) (instance z (and a d))");
  EXPECT_EQ(session.ask("(concept-instances c) (concept-instances b)"), "(Y) | (X Z)");
  EXPECT_EQ(session.ask("(forget-role-assertion default y x r) (concept-instances c)"), "NIL");
  EXPECT_EQ(session.ask("(forget () (instance z (and d a))) (concept-instances b)"), "(X)");
  EXPECT_THAT(session.warnings, IsEmpty());
  EXPECT_EQ(session.ask("(forget-concept-assertion x b) (concept-instances b)"), "(X)");
  EXPECT_THAT(session.warnings, ElementsAre(HasSubstr("this was never told")));
  EXPECT_EQ(session.ask("(forget (:tbox default) (implies a b)) (concept-instances b)"), "NIL");
}

TEST(NrqlSession, UniversalsAndCountingAreProvenByContradiction) {
  TrialSession session(R"((functional f) (related a b f) (instance b good) (related c d r) (instance d good)
                          (related e b r) (related e x r) (instance x (not good)) (instance g (all r (and good kind))))");
  EXPECT_EQ(session.ask("(concept-instances (all f good))"), "(A)");
  EXPECT_EQ(session.ask("(concept-instances (all r good))"), "(G)");
  EXPECT_EQ(session.ask("(concept-instances (at-least 2 r))"), "(E)");
  EXPECT_EQ(session.ask("(retrieve (?x) (and (?x good) (?x (at-most 1 f))))"), "(((?X B)) ((?X D)))");
  EXPECT_EQ(session.ask("(concept-instances (at-least 3 r))"), "NIL");
  EXPECT_THAT(session.warnings, IsEmpty());
  session.ask("(transitive t) (concept-instances (at-least 3 t)) (concept-instances (at-least 3 t))");
  EXPECT_THAT(session.warnings, ElementsAre(HasSubstr("(AT-LEAST 3 T) is not fully covered")));
}

TEST(NrqlSession, AUnionIsCoveredInABaseOfAnySize) {
  TrialSession session(
      "(implies a (or b c)) (implies (and b d) e) (implies (and c d) e) (instance x a) (instance x d)");
  EXPECT_EQ(session.ask("(concept-instances e) (instance y a) (concept-instances (or b c))"), "(X) | (X Y)");
  std::string others;
  for (int i = 0; i < 2500; ++i) others += "(instance other" + std::to_string(i) + " d) ";
  session.ask(others + "(instance y d)");
  EXPECT_EQ(session.ask("(concept-instances e)"), "(X Y)");
  EXPECT_THAT(session.warnings, IsEmpty());
}

TEST(NrqlSession, AnUncoveredAxiomGivesOneWarning) {
  TrialSession session("(transitive t) (implies a (at-most 2 t)) (instance x a)");
  EXPECT_EQ(session.ask("(concept-instances a) (instance y a) (concept-instances a)"), "(X) | (X Y)");
  EXPECT_THAT(session.warnings, ElementsAre(HasSubstr("are not fully covered")));
}

TEST(NrqlSession, NamesAreUniqueOnlyOnRequest) {
  TrialSession session("(functional f) (related a b f) (related a c f) (instance b good)");
  EXPECT_EQ(session.ask("(retrieve (?x) (?x good))"), "(((?X B)) ((?X C)))");
  EXPECT_EQ(session.ask("(set-unique-name-assumption t) (abox-consistent?) (retrieve () (b good))"),
            "NIL | :ABOX-INCONSISTENT");
  EXPECT_EQ(session.ask("(dont-check-abox-consistency-before-querying) (retrieve () (b good))"), "T");
}

TEST(NrqlSession, SeveralOpenQueriesKeepTheFactsThatTheyStartedWith) {
  std::string many;
  for (int i = 0; i < 20000; ++i) many += fmt::format("(instance i{} a)", i);
  for (const std::string mode : {"(enable-lazy-tuple-computation)", "(enable-eager-tuple-computation)"}) {
    TrialSession session(many + "(instance i0 b) (process-tuple-at-a-time)" + mode);
    EXPECT_EQ(session.ask("(retrieve (?x) (?x a)) (retrieve (?x) (?x b) :id few)"),
              "(:QUERY-1 :RUNNING) | (FEW :RUNNING)");
    Lines tuples = session.lines("(get-next-tuple :query-1)");
    EXPECT_EQ(session.ask("(instance late a) (instance late b) (get-next-tuple few) (get-next-tuple few) "
                          "(get-next-tuple few)"),
              ":WARNING-KB-HAS-CHANGED | ((?X I0)) | :EXHAUSTED");
    EXPECT_EQ(session.ask("(get-current-tuple :query-1)"), tuples[0]);
    const std::string rest = session.lines("(get-all-remaining-tuples :query-1)")[0];
    EXPECT_EQ(in_order('(' + tuples[0] + ' ' + rest.substr(1)), session.ask("(get-answer :query-1)"));
    EXPECT_EQ(session.ask("(get-answer-size :query-1) (reexecute-query few) (get-answer-size few)"),
              "20000 | (FEW :RUNNING) | 2");
    EXPECT_EQ(session.ask("(retrieve (?x) (?x a) :how-many 3) (get-answer-size :last)"),
              "(:QUERY-3 :RUNNING) | 3");
    EXPECT_EQ(session.ask("(delete-query few) (get-answer few) (all-queries)"),
              ":NOT-FOUND | (:QUERY-1 :QUERY-3)");
  }
}

TEST(NrqlSession, ANegationHasNoFirstPhase) {
  TrialSession session("(domain r a) (related x y r) (set-nrql-mode 6)");
  EXPECT_EQ(session.ask("(retrieve (?x) (neg (?x a)))"), "(((?X Y)))");
}

TEST(NrqlSession, APremiseIsRolledBack) {
  TrialSession session("(implies a b) (instance x a)");
  EXPECT_EQ(session.ask("(retrieve-under-premise ((instance y a)) (?x) (?x b)) (retrieve (?x) (?x b))"),
            "(((?X X)) ((?X Y))) | (((?X X)))");
}

TEST(NrqlSession, ARuleCopiesValuesForgetsAndFailsWhole) {
  TrialSession session(
      R"((define-concrete-domain-attribute age :type integer) (define-datatype-property years)
                          (attribute-filler x 7 age) (instance x new) (instance y new))");
  EXPECT_THAT(session.failure("(firerule (?x new) ((instance ?x old) (related ?x ?x)))"),
              HasSubstr("related takes 3"));
  EXPECT_EQ(session.ask("(concept-instances old)"), "NIL");
  session.ask(
      "(firerule (?x new) ((datatype-role-filler ?x (told-value (age ?x)) years) (forget-concept-assertion "
      "?x new)))");
  EXPECT_EQ(session.ask("(concept-instances new) (concept-instances (= years 7))"), "NIL | (X)");
}

TEST(NrqlSession, TheTaxonomyHasSynonymsTopAndBottom) {
  TrialSession session("(equivalent a b) (implies c a) (implies top any) (implies none (and c (not a)))");
  EXPECT_EQ(session.ask("(tbox-retrieve (?x) (c ?x has-parent))"), "(((?X A)) ((?X B)))");
  EXPECT_EQ(session.ask("(tbox-retrieve (?x) (?x top))"), "(((?X *TOP*)) ((?X ANY)))");
  EXPECT_EQ(session.ask("(tbox-retrieve (?x) (?x bottom))"), "(((?X *BOTTOM*)) ((?X NONE)))");
  EXPECT_EQ(session.ask("(tbox-retrieve (?x) (and (top ?x) (neg (project-to (?x) (?x ?y has-ancestor)))))"),
            "(((?X *TOP*)) ((?X ANY)))");
  EXPECT_EQ(session.ask("(concept-subsumes? a c) (concept-subsumes? c a) (concept-satisfiable? none)"),
            "T | NIL | NIL");
}

TEST(NrqlSession, ANewAboxKeepsTheTbox) {
  TrialSession session("(in-tbox t) (implies a b) (in-abox one t) (instance x a)");
  EXPECT_EQ(session.ask("(concept-instances b) (in-abox two t) (instance y a) (concept-instances b)"),
            "(X) | (Y)");
  EXPECT_EQ(session.ask("(in-knowledge-base other) (instance y a) (concept-instances b)"), "NIL");
}

TEST(NrqlSession, FilesIncludeOthersFromTheirOwnFolder) {
  const Scratch scratch;
  scratch.write("kb/facts.racer", "(instance x a)");
  const std::string loop = scratch.write("kb/loop.racer", "(include-kb \"loop.racer\")");
  TrialSession session("(racer-read-file \"" +
                       scratch.write("kb/main.racer", "(include-kb \"facts.racer\")") + "\")");
  EXPECT_EQ(session.ask("(concept-instances a)"), "(X)");
  EXPECT_THAT(session.failure("(include-kb \"" + loop + "\")"), HasSubstr("more than 32 levels deep"));
}

TEST(NrqlSession, ADatabaseIsQueriedAndNeverChanged) {
  const Scratch scratch;
  const std::string file = scratch.write(
      "zoo.ttl", R"(@prefix z: <http://e.org/z#> . @prefix owl: <http://www.w3.org/2002/07/owl#> .
    z:Lion <http://www.w3.org/2000/01/rdf-schema#subClassOf> [ owl:onProperty z:eats ; owl:someValuesFrom z:Meat ] .
    z:Lion owl:disjointWith z:Meat . z:leo a z:Lion ; z:knows z:max, "a rumour" ; z:name "Leo" .)");
  Database(scratch.path("db"), Database::Access::create).load({file}, {.consistent = true});
  TrialSession session("", {scratch.path("db")});
  const std::string leo = "(((?X |http://e.org/z#leo|)))";
  EXPECT_EQ(
      session.ask("(retrieve (?x) (?x |http://e.org/z#Lion|)) (retrieve (?x) (?x (some z:eats z:Meat)))"),
      leo + " | " + leo);
  EXPECT_EQ(session.ask("(retrieve (?x) (?x (not z:Meat)))"), leo);
  EXPECT_EQ(session.ask("(individual-fillers z:leo z:knows)"), "(|http://e.org/z#max|)");
  EXPECT_EQ(session.ask("(retrieve ((told-value (z:name ?x))) (?x z:Lion))"),
            "((((:TOLD-VALUE (|http://e.org/z#name| ?X)) (\"Leo\"))))");
  EXPECT_THAT(session.warnings, IsEmpty());
  EXPECT_EQ(session.ask("(forget-concept-assertion z:leo z:Lion) (retrieve () (?x z:Lion))"), "NIL");
  EXPECT_EQ(TrialSession("", {scratch.path("db")}).ask("(retrieve (?x) (?x z:Lion))"), leo);
}

}  // namespace
}  // namespace stoa::testing
