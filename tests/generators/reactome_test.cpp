#include "tests/generators/generated.h"

namespace stoa::testing {
namespace {

TEST(ReactomeData, KeepsToBiopaxAndSharesBetweenPathways) {
  GeneratedData data("reactome", 20, "http://www.biopax.org/release/biopax-level3.owl#");
  data.expect_ranges(
      {{"?x a :Complex", "?x :component ?y", 1, 3},
       {"?x a :PhysicalEntity", "?y :component ?x", 0, 1},
       {"?x a :PhysicalEntity", "?x :cellularLocation ?y . ?y :xref ?z", 1, 1},
       {"?x a :EntityReference", "?x :displayName ?y", 1, 1},
       {"?x a :EntityFeature", "?y :entityFeature ?x", 0, 1},
       {"?x a :Xref", "?x :id ?y ; :db ?z", 1, 1},
       {"?x a :Degradation", "?x :right ?y", 0, 0},
       {"?x a :Catalysis", "?x :controlled ?y ; :controlType 'ACTIVATION' . ?y a :Conversion", 1, 1},
       {"?x a :Conversion", "?y :pathwayOrder ?z . ?z :stepProcess ?x", 1, 1}});
  EXPECT_EQ(data.count("?x a :Pathway FILTER NOT EXISTS { ?y :pathwayComponent ?x }"), 20);
  EXPECT_NEAR(data.ratio("?x :component ?y", "?x a :Complex"), 81.0 / 39, 0.15);
  EXPECT_NEAR(data.ratio("?x :author ?y", "?x a :PublicationXref"), 355.0 / 64, 0.5);
  EXPECT_NEAR(data.ratio("?x :entityReference ?y FILTER(STRBEFORE(STR(?x), '#') != STRBEFORE(STR(?y), '#'))",
                         "?x :entityReference ?y"),
              0.18, 0.06);
}

}  // namespace
}  // namespace stoa::testing
