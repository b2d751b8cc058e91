#include <fmt/core.h>

#include "stoa/link.h"
#include "tests/support/trial.h"

namespace stoa::testing {
namespace {

constexpr const char* kAlignmentIri = "http://knowledgeweb.semanticweb.org/heterogeneity/alignment";

class GoldLinks : public ::testing::Test {
 protected:
  // How many of how many right links are found. Those found are a1 with b1, and a2 with b2.
  std::string found_of(const std::string& name, const std::string& gold) {
    const auto side = [&](char letter) {
      return scratch_.write(
          fmt::format("{}.ttl", letter),
          fmt::format("<e:{0}1> <e:name> 'Blue Heron Books' . <e:{0}2> <e:name> 'Northgate Cycles' .",
                      letter));
    };
    warnings_.clear();
    std::string links;
    const LinkSummary summary = link_entities(
        output_to(links), {.source = {side('a')}, .target = {side('b')}, .gold = scratch_.write(name, gold)},
        {.on_warning = [this](const std::string& why) {
          if (!why.starts_with("the threshold")) warnings_.push_back(why);
        }});
    return fmt::format("{} of {}", summary.quality.value().correct, summary.quality.value().expected);
  }

  static std::string alignment(const std::string& cells, const std::string& separator = "#") {
    return fmt::format(
        "<?xml version='1.0' encoding='utf-8' standalone='no'?>\n<rdf:RDF xmlns='{}{}' "
        "xmlns:rdf='http://www.w3.org/1999/02/22-rdf-syntax-ns#'><Alignment><xml>yes</xml><level>0</level>"
        "<onto1><Ontology "
        "rdf:about='e:a'><location>a.ttl</location></Ontology></onto1>{}</Alignment></rdf:RDF>",
        kAlignmentIri, separator, cells);
  }

  static std::string cell(const std::string& first, const std::string& second,
                          const std::string& relation = "=", const std::string& measure = "1.0",
                          const std::string& attributes = "") {
    return fmt::format(
        "<map><Cell {}><entity1 rdf:resource='e:{}'/><entity2 rdf:resource='e:{}'/><relation> {} </relation>"
        "<measure rdf:datatype='xsd:float'>{}</measure></Cell></map>",
        attributes, first, second, relation, measure);
  }

  Scratch scratch_;
  Lines warnings_;
};

TEST_F(GoldLinks, AnAlignmentGivesItsEquivalences) {
  for (const char* separator : {"#", ""}) {
    EXPECT_EQ(found_of("gold.rdf", alignment(cell("a1", "b1") + cell("a2", "b3", "=", "0.6"), separator)),
              "1 of 2");
    EXPECT_THAT(warnings_, IsEmpty());
  }
  EXPECT_EQ(found_of("gold.xml", alignment(cell("a1", "b1", "=", "1", "cid='1'") + cell("a2", "b2", "%"))),
            "1 of 1");
  EXPECT_THAT(failure_of([&] { found_of("gold.rdf", alignment("<map>")); }), HasSubstr("gold.rdf:2:"));
  EXPECT_EQ(found_of("gold.rdf", alignment(cell("a1", "b1") + cell("a2", "b2", "&lt;") +
                                           cell("a1", "b2", "%") + cell("a2", "b1", "=", "0.0"))),
            "1 of 1");
  EXPECT_THAT(warnings_, ElementsAre(HasSubstr("gold.rdf: 3 cell(s) are left out")));
  EXPECT_EQ(found_of("gold.ttl",
                     fmt::format("@prefix : <{}#> . [] :entity1 <e:a2> ; :entity2 <e:b2> .", kAlignmentIri)),
            "1 of 1");
}

TEST_F(GoldLinks, RdfMayNameTheTargetFirst) {
  EXPECT_EQ(found_of("gold.rdf", alignment(cell("b1", "a1") + cell("b2", "a2"))), "2 of 2");
  EXPECT_EQ(
      found_of("gold.ttl",
               "@prefix owl: <http://www.w3.org/2002/07/owl#> . <e:a1> owl:sameAs <e:b1> ; owl:differentFrom "
               "<e:b2> . <e:b1> owl:sameAs <e:a1> . <e:b2> owl:sameAs <e:a2> ."),
      "2 of 2");
}

TEST_F(GoldLinks, LinksOfOtherEntitiesGetAWarning) {
  EXPECT_EQ(found_of("gold.csv", "left,right\ne:x,e:y\n"), "0 of 1");
  EXPECT_THAT(warnings_, ElementsAre(HasSubstr("gold.csv: it has no link from an entity of the source")));
}

}  // namespace
}  // namespace stoa::testing
