#include <fmt/core.h>
#include <gmock/gmock.h>

#include "loaders/jsonld/json.h"
#include "tests/support/parsed.h"
#include "tests/support/scratch.h"

namespace stoa::testing {
namespace {

using ::testing::AllOf;
using ::testing::ElementsAre;
using ::testing::HasSubstr;

const std::string kXsdType = "^^<http://www.w3.org/2001/XMLSchema#";

Parsed parse_jsonld(const std::string& text, ReadOptions options = {}) {
  return parse_rdf("f.jsonld", text, std::move(options));
}

TEST(JsonLd, ExpandsTermsAndValues) {
  const Parsed parsed = parse_jsonld(R"({
    "@context": {"@vocab": "e:", "@language": "EN", "to": {"@type": "@id"}, "from": {"@reverse": "e:to"}},
    "@id": "a", "to": "b", "from": {"@id": "c"}, "says": "hi",
    "n": [1, 1.0, 2.5, 1e21, 12345678901234567890, true]})");
  EXPECT_THAT(parsed.rows, ElementsAre("<http://b/a> <e:n> \"1\"" + kXsdType + "integer>",
                                       "<http://b/a> <e:n> \"1.0E21\"" + kXsdType + "double>",
                                       "<http://b/a> <e:n> \"12345678901234567890\"" + kXsdType + "integer>",
                                       "<http://b/a> <e:n> \"2.5E0\"" + kXsdType + "double>",
                                       "<http://b/a> <e:n> \"true\"" + kXsdType + "boolean>",
                                       "<http://b/a> <e:says> \"hi\"@en", "<http://b/a> <e:to> <http://b/b>",
                                       "<http://b/c> <e:to> <http://b/a>"));
  EXPECT_EQ(parsed.warnings, "");
}

TEST(JsonLd, TheNodesOfAGraphAreReadInChunksWhateverTheirStringsHold) {
  std::string nodes;
  for (int i = 0; i < 40; ++i)
    nodes += (i == 0 ? "" : ",\n") + std::string(R"({"p": ["],\\", "\"}{,"], "q": {"@list": [1]}})");
  for (const std::string& text :
       {R"({"@graph": [)" + nodes + R"(], "@context": {"@vocab": "e:"}})",
        R"({"@id": "e:g", "@context": {"@vocab": "e:"}, "@graph": [)" + nodes + "]}"})
    EXPECT_EQ(parse_jsonld(text).rows.size(), 40U * 5);
}

TEST(JsonLd, AFaultHasItsLineAndCause) {
  for (const auto& [text, message] :
       {std::pair{"[{\"@id\": \"e:a\"},\n {\"@id\": 5}]", "f.jsonld:2:3: invalid @id value"},
        {"[{\"@id\": \"e:a\"},\n]", "f.jsonld:1:17: this is not valid JSON"},
        {"{\"@graph\": [{}]\n\n, 7}", "f.jsonld:3:"},
        {"{\"@context\": {\n\"a\": \"b:c\", \"b\": \"a:c\"}}", "f.jsonld:2:1: cyclic IRI mapping"},
        {"{\"@context\":\n \"https://example.org/c\"}", "--context https://example.org/c=FILE"}})
    EXPECT_THAT(parse_jsonld(text).failure, HasSubstr(message)) << text;
}

TEST(JsonLd, WhatTheStandardDropsIsReported) {
  for (const char* text : {R"({"@id": "e:a", "name": "A"})", R"({"@id": "e:a", "_:p": 1})",
                           R"([{"@value": 1}])", R"({"@context": {"@base": null}, "@id": "a", "e:p": 1})"}) {
    const Parsed parsed = parse_jsonld(text);
    EXPECT_THAT(parsed.rows, ElementsAre()) << text;
    EXPECT_THAT(parsed.warnings, AllOf(HasSubstr("f.jsonld:1:"), HasSubstr("left out"))) << text;
  }
}

TEST(JsonLd, AContextIsTheFileThatItsUrlIsMappedTo) {
  const Scratch scratch;
  scratch.write("inner/terms.jsonld", R"({"@context": {"p": "e:p"}})");
  ReadOptions options;
  options.contexts["https://example.org"] =
      scratch.write("outer.jsonld", R"({"@context": ["inner/terms.jsonld"]})");
  options.contexts["https://example.org/loop"] = scratch.write("loop.jsonld", "{\n\"@context\": \"loop\"}");
  EXPECT_THAT(parse_jsonld(R"({"@context": "https://example.org/loop"})", options).failure,
              HasSubstr("loop.jsonld:2:1: context overflow"));
  EXPECT_THAT(parse_jsonld(R"({"@context": "http://example.org/", "@id": "e:a", "p": "x"})", options).rows,
              ElementsAre("<e:a> <e:p> \"x\""));
}

TEST(JsonLd, NestingHasALimit) {
  EXPECT_THAT(parse_jsonld(std::string(600, '[') + std::string(600, ']')).failure,
              HasSubstr("more than 500 levels"));
  std::string terms;
  for (int i = 0; i < 600; ++i) terms += fmt::format(R"("t{:03}": "t{:03}:x/", )", i, i + 1);
  EXPECT_THAT(parse_jsonld("{\"@context\": {" + terms + "\"t600\": \"e:\"}}").failure,
              HasSubstr("more than 500 levels"));
}

TEST(JsonLd, JsonLiteralsAreCanonical) {
  const auto canonical = [](std::string_view text) {
    return jsonld::canonical_json(jsonld::parse_json(text, [](const jsonld::Json&) {}));
  };
  EXPECT_EQ(canonical("[1E21, 100.0, -0, 0.000001, 1e-7, 123.456e1, -1.5e300]"),
            "[1e+21,100,0,0.000001,1e-7,1234.56,-1.5e+300]");
  // By UTF-16, in which the second key starts with a surrogate.
  EXPECT_EQ(canonical(R"({"\uFB00": "\u001f\n", "\uD83D\uDE00": null})"),
            "{\"\U0001F600\":null,\"\uFB00\":\"\\u001f\\n\"}");
}

}  // namespace
}  // namespace stoa::testing
