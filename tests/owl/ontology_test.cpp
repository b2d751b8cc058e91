#include "tests/support/trial.h"

namespace stoa::testing {
namespace {

struct Entailment {
  const char* rule;
  Reasoning weakest;
  const char* axiom;
  const char* data;
  const char* query;
  const char* before;  // the answers without the axiom
  const char* after;
};

constexpr const char* kMembers = "SELECT * { ?x a :C }";
constexpr const char* kPairs = "SELECT * { ?x :q ?y }";
constexpr Reasoning kRdfs = Reasoning::rdfs;
constexpr Reasoning kRl = Reasoning::rl;

// clang-format off
constexpr Entailment kEntailments[] = {
    {"cax_sco", kRdfs, ":A rdfs:subClassOf :B . :B rdfs:subClassOf :C . :C rdfs:subClassOf :D .",
     ":a a :A . :d a :D .", kMembers, "", "a"},
    {"prp_spo1", kRdfs, ":p rdfs:subPropertyOf :q .", ":a :p :b, 1 .", kPairs, "", "a 1 | a b"},
    {"prp_dom", kRdfs, ":p rdfs:domain :C .", ":a :p :b .", kMembers, "", "a"},
    {"prp_rng", kRdfs, ":p rdfs:range :C .", ":a :p :b, 'no subject' .", kMembers, "", "b"},
    {"prp_eqp", kRl, ":p owl:equivalentProperty :q . :q owl:equivalentProperty :r .", ":a :p :b . :c :r :d .",
     kPairs, "", "a b | c d"},
    {"prp_inv", kRl, ":p owl:inverseOf :q . :q owl:inverseOf :r .", ":a :p :b, 1 . :c :r :d .", kPairs, "",
     "b a | d c"},
    {"prp_symp", kRl, ":q a owl:SymmetricProperty .", ":a :q :b .", kPairs, "a b", "a b | b a"},
    {"prp_trp", kRl, ":q a owl:TransitiveProperty .", ":a :q :b . :b :q :c . :c :q :b .", kPairs,
     "a b | b c | c b", "a b | a c | b b | b c | c b | c c"},
    {"cax_eqc", kRl, ":A owl:equivalentClass :C . :C owl:equivalentClass :B .", ":a a :A . :b a :B .", kMembers,
     "", "a | b"},
    {"cls_int1", kRl, ":C owl:equivalentClass [ owl:intersectionOf (:A :B :D) ] .",
     ":a a :A, :B, :D . :b a :A, :B .", kMembers, "", "a"},
    {"cls_int2", kRl, ":A owl:intersectionOf (:B :C) .", ":a a :A . :b a :B .", kMembers, "", "a"},
    {"cls_svf1", kRl, "[ owl:onProperty :p ; owl:someValuesFrom :C ] rdfs:subClassOf :C .",
     ":a :p :b . :b :p :c . :c a :C ; :p :d .", kMembers, "c", "a | b | c"},
    {"cls_svf2", kRl, "[ owl:onProperty :p ; owl:someValuesFrom owl:Thing ] rdfs:subClassOf :C .",
     ":a :p :b . :c :q :d .", kMembers, "", "a"},
    {"eq_rep_s_o", kRl, ":a owl:sameAs :b .", ":a :q :c . :d :q :b .", kPairs, "a c | d b",
     "a c | b c | d a | d b"},
    {"eq_rep_p", kRl, ":p owl:sameAs :q .", ":a :p :b .", kPairs, "", "a b"},
    {"eq_rep_class", kRl, ":A owl:sameAs :C .", ":a a :A .", kMembers, "", "a"},
    {"derived_axiom", kRdfs, ":narrower rdfs:subPropertyOf rdfs:subClassOf .", ":A :narrower :C . :a a :A .",
     kMembers, "", "a"},
    {"derived_characteristic", kRl, ":Mutual rdfs:subClassOf owl:SymmetricProperty .",
     ":q a :Mutual . :a :q :b .", kPairs, "a b", "a b | b a"},
    {"subproperty_of_type", kRdfs, ":is rdfs:subPropertyOf rdf:type .", ":a :is :A . :A rdfs:subClassOf :C .",
     kMembers, "", "a"},
    {"superproperty_of_type", kRdfs, "rdf:type rdfs:subPropertyOf :q .", ":a a :A .", kPairs, "", "a A"},
};
// clang-format on

void PrintTo(const Entailment& entailment, std::ostream* out) { *out << entailment.rule; }

class OntologyRule : public ::testing::TestWithParam<Entailment> {};

TEST_P(OntologyRule, AppliesWhileItsAxiomAndDataAreThere) {
  const Entailment& e = GetParam();
  TrialDatabase db;
  db.load(e.data);
  EXPECT_EQ(db.select(e.query), e.before);
  db.load(e.axiom);
  EXPECT_EQ(db.select(e.query), e.after);
  db.remove(e.data);
  EXPECT_EQ(db.select(e.query), "");
  db.load(e.data);
  EXPECT_EQ(db.select(e.query), e.after);
  db.remove(e.axiom);
  EXPECT_EQ(db.select(e.query), e.before);
}

TEST_P(OntologyRule, AppliesFromItsReasoningModeOn) {
  const Entailment& e = GetParam();
  TrialDatabase db;
  for (const Reasoning mode : {Reasoning::rl, Reasoning::none, Reasoning::rdfs}) {
    db.load(std::string(e.axiom) + e.data, {.reasoning = mode});
    EXPECT_EQ(db.select(e.query), mode >= e.weakest ? e.after : e.before) << to_string(mode);
  }
}

INSTANTIATE_TEST_SUITE_P(Each, OntologyRule, ::testing::ValuesIn(kEntailments));

TEST(Ontology, AnAxiomMayArriveATripleAtATime) {
  const Lines triples{":C owl:intersectionOf :l1 .", ":l1 rdf:first :A .",     ":l1 rdf:rest :l2 .",
                      ":l2 rdf:first :R .",          ":l2 rdf:rest rdf:nil .", ":R owl:someValuesFrom :B .",
                      ":R owl:onProperty :p ."};
  TrialDatabase db;
  db.load(":a a :A ; :p :b . :b a :B .");
  for (const std::string& triple : triples) {
    EXPECT_EQ(db.select(kMembers), "");
    db.load(triple);
  }
  for (const std::string& triple : triples) {
    EXPECT_EQ(db.select(kMembers), "a") << triple;
    db.remove(triple);
    EXPECT_EQ(db.select(kMembers), "") << triple;
    db.load(triple);
  }
}

TEST(Ontology, RuleFilesAndAxiomsFeedEachOther) {
  TrialDatabase db;
  db.load(":A :below :B . :a a :A .");
  const std::string rules = db.scratch.write("p.rls", R"(
      <http://www.w3.org/2000/01/rdf-schema#subClassOf>(?x, ?y) :- <e:below>(?x, ?y) .
      <e:C>(?x) :- <e:B>(?x) .)");
  db.database.load({rules});
  EXPECT_EQ(db.select(kMembers), "a");
  db.remove(":A :below :B .");
  EXPECT_EQ(db.select(kMembers), "");
}

TEST(Ontology, CountsTheAxiomsThatItDoesNotCover) {
  using Counts = std::map<std::string, uint64_t>;
  const std::string axioms = R"(
      :A owl:disjointWith :B, :C . :p a owl:FunctionalProperty ; owl:inverseOf :q .
      :A rdfs:subClassOf [ owl:onProperty :p ; owl:someValuesFrom :B ] .
      [ owl:onProperty :p ; owl:someValuesFrom :C ] rdfs:subClassOf :D .
      :E owl:intersectionOf :loop ; owl:unionOf :loop, (:A :B) . :loop rdf:first :A ; rdf:rest :loop .)";
  TrialDatabase db;
  EXPECT_EQ(db.load(axioms).database.uncovered_axioms,
            (Counts{{"owl:FunctionalProperty", 1},
                    {"owl:disjointWith", 2},
                    {"owl:unionOf", 1},
                    {"owl:unionOf with a malformed list", 1},
                    {"owl:intersectionOf with a malformed list", 1},
                    {"owl:someValuesFrom as a superclass", 1}}));
  EXPECT_EQ(db.load("", {.reasoning = kRdfs}).database.uncovered_axioms["owl:inverseOf"], 1U);
  db.remove(axioms);
  EXPECT_EQ(db.database.statistics().uncovered_axioms, Counts());
}

TEST(Ontology, WarnsOnceOfAnImportThatIsNotLoaded) {
  TrialDatabase db;
  db.load(
      ":one a owl:Ontology ; owl:imports :two, <e:two#>, :version, :absent . :two a owl:Ontology ; "
      "owl:versionIRI "
      ":version .");
  db.load(":a :p :b .");
  EXPECT_THAT(db.warnings, ElementsAre(HasSubstr("the import <e:absent>")));
}

}  // namespace
}  // namespace stoa::testing
