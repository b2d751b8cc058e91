#include "tests/support/trial.h"

namespace stoa::testing {
namespace {

using Counts = std::map<std::string, uint64_t>;
constexpr Reasoning kRl = Reasoning::rl;

struct Clash {
  const char* rule;
  std::string axiom;
  const char* harmless;
  const char* data;
  const char* cause;
  const char* example;
};

std::string numbered(const std::string& stem, int count) {
  std::string text;
  for (int i = 0; i < count; ++i) text += stem + std::to_string(i) + ' ';
  return text;
}

// clang-format off
const Clash kClashes[] = {
    {"cax_dw", ":A owl:disjointWith [ owl:onProperty :p ; owl:someValuesFrom :B ] .", ":a a :A ; :p :b .", ":b a :B .",
     "the axiom :A owl:disjointWith (:p some :B) (cax-dw)", ":a a :A, :a a (:p some :B)"},
    {"cax_adc", "[] a owl:AllDisjointClasses ; owl:members (:A :B :C) .", ":a a :A . :b a :C .", ":a a :C .",
     "all disjoint: :A, :B, :C", ":a a :A, :a a :C"},
    {"cax_adc_long", "[] a owl:AllDisjointClasses ; owl:members (" + numbered(":A", 40) + ") .",
     ":a a :A3 . :b a :A39 .", ":a a :A39 .", ":A5, 34 more", ":a a :A3, :a a :A39"},
    {"prp_adp_long", "[] a owl:AllDisjointProperties ; owl:members (" + numbered(":p", 30) + ") .",
     ":a :p1 1 ; :p2 2 .", ":a :p9 01 .", "prp-adp", ":a :p1 "},
    {"eq_diff2_long", "[] a owl:AllDifferent ; owl:members (" + numbered(":a", 3000) + ") .", ":a7 owl:sameAs :b .",
     ":a2999 owl:sameAs :b .", "all different: :a0, :a1", ":a7 owl:sameAs :a2999"},
    {"eq_diff1", ":u owl:differentFrom :v .", ":u owl:sameAs :w .", ":v owl:sameAs :w .", "eq-diff1",
     ":u owl:differentFrom :v"},
    {"eq_diff2", "[] a owl:AllDifferent ; owl:members (:u :v) .", ":u owl:sameAs :w .", ":v owl:sameAs :w .",
     "all different: :u, :v", "owl:sameAs"},
    {"prp_pdw_by_value", ":p owl:propertyDisjointWith :q .", ":a :p 1 ; :q 1e0 .", ":a :q 01 .", "prp-pdw",
     ":a :p 1, :a :q 01"},
    {"prp_npa2_by_value", "[] owl:sourceIndividual :a ; owl:assertionProperty :p ; owl:targetValue 1 .",
     ":a :p 2 . :b :p 1 .", ":a :p 1.0 .", "not :a :p 1", ":a :p "},
    {"prp_fp", ":p a owl:FunctionalProperty . :q a owl:FunctionalProperty .", ":a :q 3, 3.0 ; :p 1 .", ":a :p 2 .",
     "the axiom :p a owl:FunctionalProperty (prp-fp)", ":a :p 1, :a :p 2, so 1 = 2"},
    {"prp_fp_of_zeros", ":p a owl:FunctionalProperty .", ":a :p 0e0, 0e1 .", ":a :p -0e0 .", "prp-fp", "-0e0"},
    {"dt_not_type", ":p rdfs:range xsd:byte .", ":a :p 127, 1.0, :b, 'x'^^:unknown .", ":a :p 128 .", "dt-not-type",
     "128 a xsd:byte, as in :a :p 128"},
    {"cls_nothing2", ":A rdfs:subClassOf owl:Nothing .", ":a a :B .", ":a a :A .", "cls-nothing2", ":a a owl:Nothing"},
};
// clang-format on

void PrintTo(const Clash& clash, std::ostream* out) { *out << clash.rule; }

class OntologyContradiction : public ::testing::TestWithParam<Clash> {};

TEST_P(OntologyContradiction, NamesTheAxiomAndTheFactsWhileBothAreThere) {
  const Clash& clash = GetParam();
  TrialDatabase db;
  EXPECT_THAT(db.load(clash.axiom, {.reasoning = kRl}).database.contradictions, IsEmpty());
  EXPECT_EQ(describe(db.load(clash.harmless).database.contradictions), "");
  const std::vector<Contradiction> found = db.load(clash.data).database.contradictions;
  ASSERT_EQ(found.size(), 1U) << describe(found);
  EXPECT_THAT(found[0].cause, HasSubstr(clash.cause));
  EXPECT_THAT(found[0].examples, ::testing::Contains(HasSubstr(clash.example)));
  EXPECT_EQ(describe(db.remove(clash.data).database.contradictions), "");
  db.load(clash.data);
  EXPECT_EQ(describe(db.remove(clash.axiom).database.contradictions), "");
}

INSTANTIATE_TEST_SUITE_P(Each, OntologyContradiction, ::testing::ValuesIn(kClashes));

TEST(Coverage, ListsTheAxiomsBeyondRl) {
  const std::string axioms = R"(
      :A owl:disjointWith :B, :C . :p a owl:FunctionalProperty ; owl:inverseOf :q . :r a owl:ReflexiveProperty .
      :A rdfs:subClassOf [ owl:onProperty :p ; owl:someValuesFrom :B ] .
      [ owl:unionOf ([ owl:onProperty :p ; owl:someValuesFrom :C ] :F) ] rdfs:subClassOf :D .
      :G rdfs:subClassOf [ owl:complementOf [ owl:onProperty :p ; owl:allValuesFrom :C ] ] .
      :E owl:unionOf (:A :B) . owl:Thing rdfs:subClassOf :H .)";
  TrialDatabase db;
  const Statistics found = db.load(axioms, {.reasoning = kRl}).database;
  EXPECT_EQ(found.uncovered_axioms, (Counts{{"owl:ReflexiveProperty", 1},
                                            {"owl:Thing as a subclass", 1},
                                            {"owl:allValuesFrom as a subclass", 1},
                                            {"owl:unionOf as a superclass", 1},
                                            {"owl:someValuesFrom as a superclass", 1}}));
  EXPECT_THAT(found.uncovered_texts.at("owl:allValuesFrom as a subclass"),
              ElementsAre(":G rdfs:subClassOf (not (:p only :C))"));
  EXPECT_THAT(found.uncovered_texts.at("owl:unionOf as a superclass"),
              ElementsAre(":E owl:equivalentClass :A or :B"));
  EXPECT_EQ(db.load("", {.reasoning = Reasoning::rdfs}).database.uncovered_axioms["owl:inverseOf"], 1U);
  db.remove(axioms);
  EXPECT_EQ(db.database.statistics().uncovered_axioms, Counts());
  EXPECT_THAT(db.database.statistics().uncovered_texts, IsEmpty());
}

TEST(Coverage, SkipsMalformedAxiomsAndKeepsTheirTriples) {
  TrialDatabase db;
  const ChangeSummary summary = db.load(R"(
      :E owl:intersectionOf :loop . :loop rdf:first :A ; rdf:rest :loop .
      :p owl:maxCardinality 1 . :R owl:onProperty :p ; owl:maxCardinality 'one' .
      :A rdfs:subClassOf 'B' . :S owl:onProperty :p ; owl:maxQualifiedCardinality 0 .
      :a a :A, :R, :S ; :p :b, :c .)",
                                        {.reasoning = kRl});
  EXPECT_EQ(summary.database.uncovered_axioms,
            (Counts{{"owl:intersectionOf with a malformed list", 1},
                    {"owl:maxCardinality without owl:onProperty", 1},
                    {"owl:maxCardinality that is no natural number", 1},
                    {"owl:maxQualifiedCardinality without owl:onClass", 1},
                    {"rdfs:subClassOf with a literal for a class or a property", 1}}));
  EXPECT_EQ(summary.database.derived_facts, 0U);
  EXPECT_EQ(sorted_lines(db.exported()).size(), summary.facts_added);
}

TEST(Explanation, FindsAnEqualityThatRenamedItsOwnAxiom) {
  for (const char* order : {":a :p :x . :d :p :x .", ":d :p :x . :a :p :x ."}) {
    TrialDatabase db(1);
    db.load(order, {.reasoning = kRl});
    db.load(":D owl:oneOf (:d) ; rdfs:subClassOf :K . :K owl:hasKey (:p) . :a a :K .");
    std::string proof;
    db.database.explain(":a a :D", output_to(proof));
    EXPECT_THAT(proof, HasSubstr("prp-key"));
  }
}

TEST(Explanation, ShowsAxiomsAndNotTheirTriples) {
  TrialDatabase db;
  db.load(
      ":C owl:equivalentClass [ owl:intersectionOf (:A [ owl:onProperty :p ; owl:hasValue 1 ]) ] . :a a :A ; "
      ":p 01 .",
      {.reasoning = kRl});
  std::string proof;
  db.database.explain(":a a :C", output_to(proof));
  EXPECT_EQ(proof, R"(:a a :C
  by the axiom (:A and (:p value 1)) rdfs:subClassOf :C (cax-sco)
    :a a (:A and (:p value 1))
      by the axiom :A and (:p value 1) (cls-int1)
        :a a :A  (loaded)
        :a a (:p value 1)
          by the axiom :p value 1 (cls-hv2)
            :a :p 01  (loaded)
    (:A and (:p value 1)) rdfs:subClassOf :C
      by scm-eqc1
        :C owl:equivalentClass (:A and (:p value 1))  (loaded)
)");
}

}  // namespace
}  // namespace stoa::testing
