#include "tests/support/parsed.h"

namespace stoa::testing {
namespace {

using ::testing::StartsWith;
using ::testing::UnorderedElementsAre;

std::string in_rdf(std::string_view local) {
  return "<http://www.w3.org/1999/02/22-rdf-syntax-ns#" + std::string(local) + '>';
}

// The properties of <e:s>, which start on the second line.
Parsed described(const std::string& properties, const std::string& prolog = "", ReadOptions options = {}) {
  return parse_rdf("f.rdf",
                   prolog +
                       "<r:Description xmlns:r='http://www.w3.org/1999/02/22-rdf-syntax-ns#' xmlns:e='e:' "
                       "r:about='e:s'>\n" +
                       properties + "</r:Description>",
                   std::move(options));
}

TEST(RdfXmlGrammar, LanguageAndBaseReachAttributesAndEndWithTheirElement) {
  EXPECT_THAT(described("<e:p xml:lang='de' xml:base='http://c/d#x'><r:Description r:ID='n' e:a='1'>"
                        "<e:q r:resource='' e:b='2'/><e:r xml:lang=''>3</e:r></r:Description></e:p>"
                        "<e:p r:resource='o' e:c='4'/>")
                  .rows,
              UnorderedElementsAre("<e:s> <e:p> <http://c/d#n>", "<http://c/d#n> <e:a> \"1\"@de",
                                   "<http://c/d#n> <e:q> <http://c/d>", "<http://c/d> <e:b> \"2\"@de",
                                   "<http://c/d#n> <e:r> \"3\"", "<e:s> <e:p> <http://b/o>",
                                   "<http://b/o> <e:c> \"4\""));
}

TEST(RdfXmlGrammar, CollectionsItemsAndReification) {
  EXPECT_THAT(
      described("<r:li r:parseType='Collection'><r:Description/><r:Description r:about='e:b'/></r:li><r:li "
                "r:ID='t'/>")
          .rows,
      UnorderedElementsAre("<e:s> " + in_rdf("_1") + " _:1:2", "_:1:2 " + in_rdf("first") + " _:1:1",
                           "_:1:2 " + in_rdf("rest") + " _:1:3", "_:1:3 " + in_rdf("first") + " <e:b>",
                           "_:1:3 " + in_rdf("rest") + ' ' + in_rdf("nil"), "<e:s> " + in_rdf("_2") + " \"\"",
                           "<http://b/#t> " + in_rdf("type") + ' ' + in_rdf("Statement"),
                           "<http://b/#t> " + in_rdf("subject") + " <e:s>",
                           "<http://b/#t> " + in_rdf("predicate") + ' ' + in_rdf("_2"),
                           "<http://b/#t> " + in_rdf("object") + " \"\""));
}

TEST(RdfXmlGrammar, XmlLiteralsAreCanonical) {
  EXPECT_THAT(
      described("<e:p r:parseType='Literal'>a&gt;<b xmlns='h:' e:z='\"' y='1'><e:c/><!--n--><d "
                "xmlns=''/></b></e:p>")
          .rows,
      ElementsAre(R"(<e:s> <e:p> "a&gt;<b xmlns="h:" xmlns:e="e:" y="1" e:z="&quot;"><e:c></e:c><!--n-->)"
                  R"(<d xmlns=""></d></b>"^^)" +
                  in_rdf("XMLLiteral")));
}

TEST(RdfXmlGrammar, ErrorsHaveFileLineColumnAndCause) {
  for (const auto& [properties, message] : std::vector<std::pair<std::string, std::string>>{
           {"<p/>", "1: 'p' has no namespace"},
           {"<r:Description/>", "1: r:Description cannot name a property"},
           {"<e:p><e:A/><e:B/></e:p>", "12: <e:B> is inside a property that has its value already"},
           {"<e:p>a<e:b/></e:p>", "7: <e:b> is inside a literal"},
           {"<e:p r:about='e:o'/>", "1: <e:p> stands for a property here"},
           {"<e:p><e:A r:about='e:o' r:nodeID='n'/></e:p>", "6: a node may have only one"},
           {"<e:p>\xE9 </e:p>", "6: this is not in the file's declared encoding"}})
    EXPECT_THAT(described(properties).failure, StartsWith("f.rdf:2:" + message));
}

TEST(RdfXmlGrammar, SlipsLoadWithAWarningUnlessStrict) {
  for (const char* properties :
       {"<e:p r:resource='a b'/>", "<e:p r:nodeID='1'/>", "stray <e:p/>",
        "<e:p><r:Description r:ID='a'/></e:p><e:p><r:Description r:ID='a'/></e:p>"}) {
    EXPECT_EQ(described(properties).rows.size(), 1U);
    EXPECT_THAT(described(properties).warnings, StartsWith("f.rdf:2:"));
    EXPECT_THAT(described(properties, "", {.strict = true}).failure, StartsWith("f.rdf:2:"));
  }
}

TEST(XmlInput, TheDeclaredEncodingAppliesUnlessTheBytesShowUnicode) {
  for (const auto& [mark, encoding, bytes, text] :
       std::vector<std::array<std::string, 4>>{{"", "windows-1252", "\x80", "€"},
                                               {"", "Shift_JIS", "\x93\xFA", "日"},
                                               {"", "utf-16", "é", "é"},
                                               {"\xEF\xBB\xBF", "ISO-8859-1", "é", "é"}}) {
    EXPECT_THAT(
        described("<e:p>" + bytes + "</e:p>", mark + "<?xml version='1.0' encoding='" + encoding + "'?>")
            .rows,
        ElementsAre("<e:s> <e:p> \"" + text + '"'));
  }
}

TEST(XmlInput, AnEntityFromElsewhereIsAFaultAndNeverLeftOut) {
  const std::string elsewhere = "<!DOCTYPE d SYSTEM 'absent.dtd' [<!ENTITY e 'e:'>]>";
  EXPECT_THAT(described("<e:p r:resource='&e;o&amp;'/>", elsewhere).rows, ElementsAre("<e:s> <e:p> <e:o&>"));
  for (const char* properties : {"<e:p r:resource='&x;o'/>", "<e:p>&x;</e:p>"})
    EXPECT_THAT(described(properties, elsewhere).failure, HasSubstr("'&x;' is not declared"));
  EXPECT_THAT(described("<e:p>&x;</e:p>", "<!DOCTYPE d [<!ENTITY x SYSTEM 'absent'>]>").failure,
              StartsWith("f.rdf:2:6: this entity is in another file"));
}

TEST(XmlInput, EntityExpansionIsBounded) {
  std::string entities = "<!ENTITY a '" + std::string(5000, 'x') + "'>";
  for (char name = 'b'; name <= 'z'; ++name) {
    const std::string half{'&', static_cast<char>(name - 1), ';'};
    entities += std::string("<!ENTITY ") + name + " '" + half + half + "'>";
  }
  EXPECT_THAT(described("<e:p>&z;</e:p>", "<!DOCTYPE d [" + entities + "]>").failure,
              HasSubstr("entities expand"));
}

}  // namespace
}  // namespace stoa::testing
