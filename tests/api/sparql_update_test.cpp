#include "tests/support/trial.h"

namespace stoa::testing {
namespace {

using ::testing::Contains;

// The updates use the prefixes that the first load has left.
class SparqlUpdate : public ::testing::Test {
 protected:
  ChangeSummary update(const std::string& text) { return db_.database.update(text); }
  std::string loaded() { return in_brief(db_.exported({ExportOptions::Facts::loaded, "nq"})); }

  void expect_refusal(const std::string& text, const std::string& message) {
    const std::string before = loaded();
    EXPECT_THAT(failure_of([&] { update(text); }), HasSubstr(message)) << text;
    EXPECT_EQ(loaded(), before) << text;
  }

  TrialDatabase db_;
};

TEST_F(SparqlUpdate, EachOperationSeesWhatTheOneBeforeEntails) {
  db_.load(":A rdfs:subClassOf :B .");
  const ChangeSummary summary = update(
      "INSERT DATA { :a a :A } ; INSERT { ?x a :C } WHERE { ?x a :B } ; DELETE DATA { :a a :A } ;"
      "INSERT { ?x a :D } WHERE { ?x a :B }");
  EXPECT_EQ(db_.select("SELECT ?c { :a a ?c }"), "C");
  EXPECT_EQ(summary.facts_added, 2);
  EXPECT_EQ(summary.facts_removed, 1);
  EXPECT_THAT(db_.warnings, IsEmpty());
}

TEST_F(SparqlUpdate, DeletesBeforeItInsertsAndMatchesOnlyOnce) {
  db_.load(":a :n 1, 2 .");
  update("DELETE { ?s :n ?n } INSERT { ?s :n ?m ; :q ?unbound } WHERE { ?s :n ?n BIND(?n + 1 AS ?m) }");
  EXPECT_EQ(db_.select("SELECT ?p ?o { :a ?p ?o }", {.explicit_only = true}), "n 2 | n 3");
}

TEST_F(SparqlUpdate, WarnsOfDeletedFactsThatStillFollow) {
  db_.load(":A rdfs:subClassOf :B . :a a :A, :B . :b owl:sameAs :c . :c :p :d .");
  update("DELETE DATA { :a a :B . :b :p :d . :never :seen :before }");
  EXPECT_THAT(db_.warnings, ElementsAre(HasSubstr("2 deleted fact(s) still hold")));
  EXPECT_EQ(db_.select("SELECT ?x { { ?x a :B } UNION { ?x :p :d } }"), "a | b | c");
  db_.warnings.clear();
  update("DELETE WHERE { ?x :p ?y } ; DELETE WHERE { ?x a :B } ; DELETE WHERE { ?x a :A }");
  EXPECT_THAT(db_.warnings, IsEmpty());
  EXPECT_EQ(db_.select("SELECT ?x { { ?x a :B } UNION { ?x :p :d } }"), "");
}

TEST_F(SparqlUpdate, MakesNewBlankNodesAndReachesStoredOnes) {
  db_.load(":a :p _:n . :b :p _:n .");
  for (int i = 0; i < 2; ++i) {
    update("INSERT DATA { _:n :q 1 . GRAPH :g { _:n :r 1 } }");
    update("INSERT { ?s :own _:n, ?made . _:n :of ?s } WHERE { ?s :p ?o BIND(BNODE('n') AS ?made) }");
  }
  EXPECT_EQ(db_.select("SELECT (COUNT(*) AS ?n) { ?x :q 1 GRAPH :g { ?x :r 1 } }"), "2");
  EXPECT_EQ(db_.select("SELECT (COUNT(DISTINCT ?x) AS ?n) { ?s :own ?x }"), "8");
  EXPECT_EQ(db_.select("SELECT (COUNT(*) AS ?n) { ?s :own/:of ?s }"), "4");
  update("DELETE { :a :p ?o } INSERT { :c :p ?o } WHERE { :a :p ?o }");
  EXPECT_EQ(db_.select("SELECT ?s { :b :p/^:p ?s }"), "b | c");
}

TEST_F(SparqlUpdate, LeavesOutWhatIsNoTriple) {
  db_.load(":a :p 1, [] .");
  update("INSERT { ?o :q :a . :a ?o :b . GRAPH ?o { :a :r :b } } WHERE { :a :p ?o }");
  EXPECT_THAT(db_.warnings, ElementsAre(HasSubstr("update:1:1: 4 triple(s) were not inserted")));
  expect_refusal("INSERT DATA { <a> :p :b }", "<a> is a relative IRI");
}

TEST_F(SparqlUpdate, UsingOverridesWithForMatchingOnly) {
  db_.load(":d :p :o . :g { :a :p :o } :h { :b :p :o }");
  update(
      "WITH :g INSERT { ?s :q :o } WHERE { ?s :p :o } ; WITH :g INSERT { ?s :r :o } USING :h WHERE { ?s :p "
      ":o } ;"
      "WITH :g INSERT { GRAPH :i { ?s :p ?g } } WHERE { GRAPH ?g { ?s :p :o } }");
  EXPECT_EQ(loaded(), "a p g i . | a p o g . | a q o g . | b p h i . | b p o h . | b r o g . | d p o .");
}

TEST_F(SparqlUpdate, AFailureChangesNothing) {
  db_.load(":g { :a :p :b }", {.consistent = true});
  db_.database.load({db_.scratch.write("rule.rls", "false :- <e:A>(?x), <e:B>(?x) .")});
  const std::string first = "INSERT DATA { :a a :A } ;\n";
  expect_refusal(first + "CREATE GRAPH :g", "update:2:1: the graph <e:g> exists already");
  expect_refusal(first + "COPY :typo TO :g", "update:2:1: the graph <e:typo> has no triples");
  expect_refusal(first + "LOAD <e:remote>", "update:2:1: LOAD reads local files only");
  expect_refusal(first + "INSERT { ?x a :B } WHERE { ?x a :A }", "must stay consistent");
  update(first + "INSERT { ?x a :B } WHERE { ?x a :A } ; DELETE WHERE { ?x a :A }");
  EXPECT_EQ(loaded(), "a p b g . | a type B .");
}

TEST_F(SparqlUpdate, LoadsLocalFiles) {
  db_.load("");
  const std::string good = iri_of_file(db_.scratch.write("my data.ttl", "<e:a> <e:p> <e:b> ."));
  const std::string bad = iri_of_file(db_.scratch.write("bad.nt", "<e:c> <e:p> <e:d> .\n<e:c> oops .\n"));
  expect_refusal("LOAD <" + good + "> ; LOAD <" + bad + '>', "bad.nt:2:");
  update("LOAD SILENT <" + bad + "> ; LOAD <" + good + "> ; LOAD <" + good + "> INTO GRAPH :g");
  EXPECT_EQ(loaded(), "a p b . | a p b g .");
  EXPECT_THAT(db_.warnings, Contains(HasSubstr("LOAD SILENT loaded nothing")));
}

TEST_F(SparqlUpdate, ClearingKeepsTheRules) {
  db_.load(":a a :A .");
  db_.database.load({db_.scratch.write("rule.rls", "<e:B>(?x) :- <e:A>(?x), on(1) . on(1) .")});
  update("MOVE DEFAULT TO :g ; INSERT DATA { :b a :A }");
  EXPECT_EQ(in_brief(db_.exported({.format = "nq"})), "a type A g . | b type A . | b type B .");
}

TEST_F(SparqlUpdate, UnionGraphsIsRememberedUntilItIsTurnedOff) {
  db_.load(":schema { :A rdfs:subClassOf :B } :g { :a a :A } :h { :a a :A }");
  EXPECT_THAT(db_.warnings, ElementsAre(HasSubstr("--union-graphs")));
  EXPECT_EQ(db_.select("SELECT * { ?x a :B }"), "");
  db_.warnings.clear();
  db_.load(":h { :b a :A }", {.union_graphs = true});
  EXPECT_THAT(db_.warnings, IsEmpty());
  EXPECT_EQ(db_.select("SELECT * { ?x a :B }"), "a | b");
  EXPECT_TRUE(update("DROP GRAPH :h").database.union_graphs);
  EXPECT_EQ(db_.select("SELECT * { ?x a :B }"), "a");
  db_.load("", {.union_graphs = false});
  EXPECT_EQ(db_.select("SELECT * { ?x a :B }"), "");
}

}  // namespace
}  // namespace stoa::testing
