#include <gtest/gtest.h>

#include "core/fault.h"
#include "core/iri.h"
#include "core/term.h"
#include "core/unicode.h"
#include "core/vocabulary.h"

namespace stoa::testing {
namespace {

using Pairs = std::vector<std::pair<std::string, std::string>>;

TEST(Iri, ResolvesTheExamplesOfRfc3986) {
  // clang-format off
  const Pairs cases{
      {"g:h", "g:h"}, {"g", "http://a/b/c/g"}, {"./g", "http://a/b/c/g"}, {"g/", "http://a/b/c/g/"},
      {"/g", "http://a/g"}, {"//g", "http://g"}, {"?y", "http://a/b/c/d;p?y"}, {"g?y", "http://a/b/c/g?y"},
      {"#s", "http://a/b/c/d;p?q#s"}, {"g#s", "http://a/b/c/g#s"}, {"g?y#s", "http://a/b/c/g?y#s"},
      {";x", "http://a/b/c/;x"}, {"g;x", "http://a/b/c/g;x"}, {"g;x?y#s", "http://a/b/c/g;x?y#s"},
      {"", "http://a/b/c/d;p?q"}, {".", "http://a/b/c/"}, {"./", "http://a/b/c/"}, {"..", "http://a/b/"},
      {"../", "http://a/b/"}, {"../g", "http://a/b/g"}, {"../..", "http://a/"}, {"../../", "http://a/"},
      {"../../g", "http://a/g"}, {"../../../g", "http://a/g"}, {"../../../../g", "http://a/g"},
      {"/./g", "http://a/g"}, {"/../g", "http://a/g"}, {"g.", "http://a/b/c/g."}, {".g", "http://a/b/c/.g"},
      {"g..", "http://a/b/c/g.."}, {"..g", "http://a/b/c/..g"}, {"./../g", "http://a/b/g"},
      {"./g/.", "http://a/b/c/g/"}, {"g/./h", "http://a/b/c/g/h"}, {"g/../h", "http://a/b/c/h"},
      {"g;x=1/./y", "http://a/b/c/g;x=1/y"}, {"g;x=1/../y", "http://a/b/c/y"},
      {"g?y/./x", "http://a/b/c/g?y/./x"}, {"g?y/../x", "http://a/b/c/g?y/../x"},
      {"g#s/./x", "http://a/b/c/g#s/./x"}, {"g#s/../x", "http://a/b/c/g#s/../x"}, {"http:g", "http:g"}};
  // clang-format on
  for (const auto& [reference, target] : cases)
    EXPECT_EQ(resolve_iri("http://a/b/c/d;p?q", reference), target) << reference;
}

TEST(Iri, ResolvesAgainstUnusualBases) {
  EXPECT_EQ(resolve_iri("http://a", "g"), "http://a/g");
  EXPECT_EQ(resolve_iri("http://a/b#old", ""), "http://a/b");
  EXPECT_EQ(resolve_iri("urn:x:y", "#f"), "urn:x:y#f");
  EXPECT_EQ(resolve_iri("", "../g"), "../g");
}

TEST(Iri, KnowsSchemesAndEncodesPaths) {
  for (const char* iri : {"a:", "svn+ssh://h", "x-1.y:z"}) EXPECT_TRUE(is_absolute_iri(iri)) << iri;
  for (const char* iri : {"", ":a", "1a:b", "a/b:c", "a"}) EXPECT_FALSE(is_absolute_iri(iri)) << iri;
  EXPECT_TRUE(is_clean_iri("http://a/é?x=[1]"));
  EXPECT_FALSE(is_clean_iri("http://a/b c"));
  EXPECT_EQ(percent_encode("a b/é~", "/"), "a%20b/%C3%A9~");
  EXPECT_EQ(file_iri("/data/my file#1.nt"), "file:///data/my%20file%231.nt");
}

TEST(TermSpelling, EscapesWhatNTriplesRequires) {
  const Pairs cases{{iri_key("e:é"), "<e:é>"},
                    {iri_key("e:a b|"), R"(<e:a\u0020b\u007C>)"},
                    {literal_key("a\"b\\c\n\r\t\x01\x7Fé"), R"("a\"b\\c\n\r\t\u0001\u007Fé")"},
                    {literal_key("x", xsd::kString), R"("x")"},
                    {literal_key("x\"^^<y>", "e:t"), R"("x\"^^<y>"^^<e:t>)"},
                    {literal_key("x\"^^<y>"), R"("x\"^^<y>")"},
                    {language_key("a\"@b", "EN-gb"), R"("a\"@b"@en-gb)"},
                    {blank_key(3, "label"), "_:b3_label"},
                    {blank_key(3, "@120.0"), "_:b3-120.0"},
                    {blank_key(3, "a-b_c:d."), "_:b3_a-x2db_c-x3ad-x2e"},
                    {std::string(kNullMark) + "0123456789 and ids", "_:n30313233343536373839"},
                    {"!1", "_:n7"}};
  for (const auto& [key, spelling] : cases) {
    std::string text;
    append_ntriples(text, key, 7);
    EXPECT_EQ(text, spelling);
  }
  EXPECT_NE(blank_key(1, "1a"), blank_key(11, "a"));
  for (const char* name :
       {"1:a", "1:@2.3", "1:@x", "1:_", "1:-x41", "q_1.2:é", "0:ab:c", "7", "1:", "1:a."}) {
    const std::string key = std::string("_:") + name;
    std::string label;
    append_blank_label(label, key, kNoTerm);
    EXPECT_EQ(key_of_blank_label(label), key) << label;
  }
  for (const char* label : {"", "x1", "b1_-x41", "b1_-xzz", "b1-a", "n12"})
    EXPECT_EQ(key_of_blank_label(label), "") << label;
}

TEST(TermSpelling, ShortensOnlyWellFormedIntegersAndBooleans) {
  const Pairs cases{{literal_key("-01", xsd::kInteger), "-01"},
                    {literal_key("true", xsd::kBoolean), "true"},
                    {literal_key("1", xsd::kBoolean), R"("1"^^<http://www.w3.org/2001/XMLSchema#boolean>)"},
                    {literal_key("-", xsd::kInteger), R"("-"^^<http://www.w3.org/2001/XMLSchema#integer>)"},
                    {literal_key("1"), R"("1")"}};
  for (const auto& [key, spelling] : cases) {
    std::string text;
    append_short(text, key, 7);
    EXPECT_EQ(text, spelling);
  }
}

TEST(Unicode, FindsWhereUtf8Ends) {
  EXPECT_EQ(valid_utf8_prefix("aé€😀"), 10U);
  EXPECT_EQ(count_characters("aé€😀"), 4U);
  EXPECT_EQ(to_utf8(to_characters("aé€😀")), "aé€😀");
  for (const char* bad : {"\x80", "\xC0\xAF", "\xE2\x82", "\xED\xA0\x80", "\xF4\x90\x80\x80", "\xFF"}) {
    for (const size_t before : {0, 7, 64, 100})
      EXPECT_EQ(valid_utf8_prefix(std::string(before, 'a') + bad + "z"), before);
  }
  std::string text;
  EXPECT_FALSE(append_utf8(text, 0xD800));
  EXPECT_FALSE(append_utf8(text, 0x110000));
  EXPECT_EQ(text, "");
  EXPECT_EQ(printable("a\x1B[0m").find('\x1B'), std::string::npos);
}

TEST(FaultText, MarksTheColumnInCharacters) {
  EXPECT_EQ(describe_at({"f.nt", 10}, "one\néé x y\r\nthree", 9, "bad"), "f.nt:11:4: bad\n  éé x y\n     ^");
  EXPECT_LT(describe_at({"f.nt", 1}, std::string(10000, 'x'), 5000, "bad").size(), 300U);
}

}  // namespace
}  // namespace stoa::testing
