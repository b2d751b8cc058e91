#include <random>

#include "tests/support/programs.h"
#include "tests/support/sql_servers.h"

namespace stoa::testing {
namespace {

constexpr const char* kPets =
    R"(<#Pets> rr:logicalTable [ rr:tableName 'pet' ] ; rr:subjectMap [ rr:template 'e:{name}' ; rr:class :Pet ] ;
  rr:predicateObjectMap [ rr:predicate :owner ; rr:objectMap [ rr:column 'owner' ; rr:termType rr:BlankNode ] ] ,
                        [ rr:predicate :in ; rr:object :zoo ; rr:graphMap [ rr:template 'e:g{owner}' ] ] .)";

class MappedViews : public ::testing::Test, public SqlDatabase {
 protected:
  MappedViews() {
    run("CREATE TABLE pet (name TEXT, owner TEXT); INSERT INTO pet VALUES ('tom', 'ann'), ('rex', NULL)");
  }

  ChangeSummary refresh(const std::string& view = "") {
    return graph_.database.map(mapping_file(kPets), {.source = url(), .view = view});
  }
  std::string animals() { return graph_.select("SELECT ?x { ?x a :Animal }"); }

  TrialDatabase graph_;
};

TEST_F(MappedViews, ALaterRunAppliesTheDifference) {
  graph_.load(":Pet rdfs:subClassOf :Animal .");
  EXPECT_EQ(refresh().database.loaded_facts, 5);
  EXPECT_EQ(animals(), "rex | tom");
  const ChangeSummary same = refresh();
  EXPECT_EQ(same.facts_added + same.facts_removed, 0);
  run("DELETE FROM pet WHERE name = 'tom'; INSERT INTO pet VALUES ('kit', NULL)");
  graph_.load("", {.reasoning = Reasoning::rl});
  const ChangeSummary changed = refresh();
  EXPECT_EQ(std::pair(changed.facts_added, changed.facts_removed), std::pair(1UL, 3UL));
  EXPECT_EQ(animals(), "kit | rex");
  EXPECT_EQ(changed.database.loaded_facts, 3);
}

TEST_F(MappedViews, FactsThatWereLoadedOrThatAnotherViewHasStay) {
  graph_.load(":Pet rdfs:subClassOf :Animal . :tom a :Pet .");
  run("INSERT INTO pet VALUES ('kit', NULL)");
  refresh("one");
  refresh("two");
  graph_.load(":rex a :Pet .");
  run("DELETE FROM pet");
  refresh("one");
  EXPECT_EQ(animals(), "kit | rex | tom");
  refresh("two");
  EXPECT_EQ(animals(), "rex | tom");
}

TEST_F(MappedViews, AFailureChangesNothing) {
  refresh();
  const Lines before = sorted_lines(graph_.exported({.format = "nq"}));
  run("DELETE FROM pet; INSERT INTO pet VALUES ('kit', NULL), (CAST(x'ff' AS TEXT), NULL)");
  EXPECT_THAT(failure_of([&] { refresh(); }), HasSubstr("the map Pets"));
  EXPECT_EQ(sorted_lines(graph_.exported({.format = "nq"})), before);
}

TEST_F(MappedViews, AfterRandomChangesAViewIsWhatAFreshMappingGives) {
  const std::string query =
      "SELECT ?x ?g (COUNT(?y) AS ?n) { ?x a :Pet OPTIONAL { GRAPH ?g { ?x :in :zoo } } OPTIONAL { ?x "
      ":owner/^:owner ?y } } GROUP BY ?x ?g";
  std::mt19937 random(1);
  for (unsigned step = 0; step < seeds(12); ++step) {
    run("DELETE FROM pet WHERE (rowid + " + std::to_string(random()) +
        ") % 3 = 0; INSERT INTO pet VALUES ('p" + std::to_string(random() % 5) + "', 'o" +
        std::to_string(random() % 3) + "'), ('p" + std::to_string(random() % 5) + "', NULL)");
    refresh();
    TrialDatabase fresh;
    const uint64_t facts = fresh.database.map(mapping_file(kPets), {url()}).database.loaded_facts;
    ASSERT_EQ(graph_.database.statistics().loaded_facts, facts);
    ASSERT_EQ(graph_.select(query), fresh.select(query));
  }
}

}  // namespace
}  // namespace stoa::testing
