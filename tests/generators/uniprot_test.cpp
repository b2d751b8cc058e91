#include "tests/generators/generated.h"

namespace stoa::testing {
namespace {

TEST(UniprotData, HasTheShapeOfEntriesAndSharesBetweenThem) {
  GeneratedData data("uniprot", 60, "http://purl.uniprot.org/core/");
  const std::string entry = "?x :mnemonic ?m FILTER CONTAINS(STR(?x), '/uniprot/uniprot/')";
  EXPECT_EQ(data.count(entry), 60);
  data.expect_ranges({{entry, "?x :organism ?y . ?y :rank :Species", 1, 1},
                      {entry, "?x :sequence ?y . ?y a :Simple_Sequence", 1, 1},
                      {entry, "?x a :Participant", 1, 1},
                      {entry, "?x :citation ?y", 5, 22},
                      {"?x a :Citation", "?x :title ?y ; :name ?z", 1, 1},
                      {"?x a :Resource", "?x :database ?y", 1, 1},
                      {"?x a :Sequence_Annotation", "?x :range ?y", 1, 1},
                      {"?x a :Cluster", "?y :memberOf ?x", 1, 5}});
  EXPECT_EQ(data.count("?x rdf:subject ?s ; rdf:predicate ?p ; rdf:object ?o FILTER NOT EXISTS { ?s ?p ?o }"),
            0);
  EXPECT_NEAR(data.ratio(entry + " ?x :annotation ?y", entry), 205.0 / 4, 5);
  EXPECT_GT(data.ratio(entry + " ?x rdfs:seeAlso ?y", "?x a :Resource"), 1.1);
  EXPECT_GT(data.count("?x a :Obsolete_Protein"), 0);
}

}  // namespace
}  // namespace stoa::testing
