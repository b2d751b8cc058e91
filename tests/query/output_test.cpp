#include <algorithm>

#include "tests/support/trial.h"

namespace stoa::testing {
namespace {

using Facts = ExportOptions::Facts;

class ResultFormats : public ::testing::Test {
 protected:
  ResultFormats() {
    db_.load(R"(:a :text "é,\"<&\n"@en ; :number -7 ; :formula "=1+1" ; :blank [] ; :bell "\u0007" .)");
  }

  std::string answer(const char* format,
                     const char* query = "SELECT ?s ?t ?n ?unbound { ?s :text ?t ; :number ?n }") {
    return db_.answer(query, {.format = format});
  }

  TrialDatabase db_;
};

TEST_F(ResultFormats, Tsv) {
  EXPECT_EQ(answer("tsv"), "?s\t?t\t?n\t?unbound\n<e:a>\t\"é,\\\"<&\\n\"@en\t-7\t\n");
  EXPECT_THAT(answer("tsv", "SELECT ?b { :a :blank ?b }"),
              ::testing::MatchesRegex("\\?b\n_:b1-[0-9]+\\.0\n"));
}

TEST_F(ResultFormats, Csv) {
  EXPECT_EQ(answer("csv"), "s,t,n,unbound\r\ne:a,\"é,\"\"<&\n\",-7,\r\n");
  EXPECT_EQ(answer("csv", "SELECT ?f { :a :formula ?f }"), "f\r\n'=1+1\r\n");
}

TEST_F(ResultFormats, CsvMarksWhatASpreadsheetWouldRunUnlessToldNotTo) {
  const auto cell = [&](const std::string& term, bool guard_formulas) {
    const std::string text = db_.answer("SELECT ?v { VALUES ?v { " + term + " } }",
                                        {.format = "csv", .guard_formulas = guard_formulas});
    return text.substr(3, text.size() - 5);
  };
  for (const std::string term : {"'+44 20 7946'", "'@SUM(A1)'", "'-2+3'@en", "'\\t=1'", "'-1+1'^^xsd:integer",
                                 "'-1'^^xsd:positiveInteger", "'-0044-13-15'^^xsd:date", "'-1'^^:own"})
    EXPECT_EQ(cell(term, true), "'" + cell(term, false)) << term;
  for (const auto& [text, type] :
       std::map<std::string, std::string>{{"-0044", "gYear"},
                                          {"-0044-03-15", "date"},
                                          {"-0044-03-15T12:00:00Z", "dateTime"},
                                          {"--03-15", "gMonthDay"},
                                          {"-P1D", "duration"},
                                          {"-123456789012345678901234567890", "integer"},
                                          {"+1.50", "decimal"},
                                          {"-INF", "double"},
                                          {"-", "string"},
                                          {"a=b", "string"}})
    EXPECT_EQ(cell(std::string("'").append(text).append("'^^xsd:").append(type), true), text);
}

TEST_F(ResultFormats, CsvHasAHeaderForAskAndNoEmptyLine) {
  EXPECT_EQ(answer("csv", "ASK {}"), "_askResult\r\ntrue\r\n");
  EXPECT_EQ(answer("tsv", "ASK {}"), "true\n");
  EXPECT_EQ(answer("csv", "SELECT ?v { VALUES ?v { '' UNDEF } }"), "v\r\n\"\"\r\n\"\"\r\n");
}

TEST_F(ResultFormats, Json) {
  EXPECT_EQ(answer("json"),
            R"({"head":{"vars":["s","t","n","unbound"]},"results":{"bindings":[
{"s":{"type":"uri","value":"e:a"},"t":{"type":"literal","value":"é,\"<&\n","xml:lang":"en"},)"
            R"("n":{"type":"literal","value":"-7","datatype":"http://www.w3.org/2001/XMLSchema#integer"}}
]}}
)");
  EXPECT_EQ(answer("json", "SELECT ?x { ?x :none ?x }"),
            "{\"head\":{\"vars\":[\"x\"]},\"results\":{\"bindings\":[\n]}}\n");
  EXPECT_THAT(answer("json", "SELECT ?unbound { :a :text [] . :a ?p [] } LIMIT 2"),
              HasSubstr("[\n{},\n{}\n]"));
  EXPECT_EQ(answer("json", "ASK {}"), "{\"head\":{},\"boolean\":true}\n");
}

TEST_F(ResultFormats, Xml) {
  EXPECT_THAT(
      answer("xml"),
      HasSubstr(
          "<variable name=\"unbound\"/></head>\n<results>\n<result><binding "
          "name=\"s\"><uri>e:a</uri></binding>"
          "<binding name=\"t\"><literal xml:lang=\"en\">é,&#34;&#60;&#38;\n</literal></binding>"
          "<binding name=\"n\"><literal datatype=\"http://www.w3.org/2001/XMLSchema#integer\">-7</literal>"
          "</binding></result>\n</results>\n</sparql>\n"));
  EXPECT_THAT(answer("xml", "ASK { :a :none :b }"), HasSubstr("<boolean>false</boolean>"));
  EXPECT_THAT(failure_of([&] { answer("xml", "SELECT * { :a :bell ?b }"); }), HasSubstr("U+0007"));
  for (const char* query :
       {R"(SELECT ?v { BIND ("a\uFFFF" AS ?v) })", R"(SELECT ?v { BIND ("\uFFFE" AS ?v) })"})
    EXPECT_THROW(answer("xml", query), FormatError) << query;
  EXPECT_THAT(answer("xml", R"(SELECT ?v { BIND ("\uFFFD" AS ?v) })"), HasSubstr("\uFFFD"));
}

TEST_F(ResultFormats, Table) {
  EXPECT_EQ(answer("table", "SELECT * { ?s :number ?n }"), "?s  ?n\n--  --\n:a  -7\n(1 row)\n");
  EXPECT_THAT(failure_of([&] { answer("yaml"); }), HasSubstr("cannot be written as 'yaml'"));
}

TEST(GraphExport, SeparatesLoadedFromInferredFacts) {
  TrialDatabase db;
  db.load(":p rdfs:range :C . :a :p :b, 'no subject' .");
  EXPECT_EQ(in_brief(db.exported({Facts::loaded})), "a p \"no subject\" . | a p b . | p range C .");
  EXPECT_EQ(in_brief(db.exported({Facts::inferred})), "b type C .");
  EXPECT_EQ(in_brief(db.exported()), "a p \"no subject\" . | a p b . | b type C . | p range C .");
}

TEST(GraphExport, NamesEveryEqualTermButNoTrivialEquality) {
  TrialDatabase db;
  db.load(":a owl:sameAs :b ; :p :c .");
  EXPECT_EQ(in_brief(db.exported({Facts::loaded})), "a p c . | a sameAs b .");
  EXPECT_EQ(in_brief(db.exported({Facts::inferred})), "b p c . | b sameAs a .");
}

TEST(GraphExport, EachFormatLoadsBackAsItWas) {
  TrialDatabase db;
  db.load(R"(:a a :C ; :p "01"^^xsd:integer, "t\t\"\\\n\u0000é"@en, <e:odd|iri> . :g { :a :p :b })");
  const Lines quads = sorted_lines(db.exported({.format = "nq"}));
  EXPECT_EQ(quads.size(), 5U);
  EXPECT_EQ(std::ranges::count(quads, "<e:a> <e:p> <e:b> <e:g> ."), 1);
  for (const std::string format : {"nt", "nq", "ttl", "trig"}) {
    const bool with_graphs = format == "nq" || format == "trig";
    db.warnings.clear();
    TrialDatabase copy;
    copy.database.load({copy.scratch.write("copy." + format, db.exported({.format = format}))});
    EXPECT_EQ(db.warnings.size(), with_graphs ? 0U : 1U);
    EXPECT_EQ(sorted_lines(copy.exported({.format = "nq"})),
              with_graphs ? quads : sorted_lines(db.exported()));
  }
}

}  // namespace
}  // namespace stoa::testing
