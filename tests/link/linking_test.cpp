#include <fmt/core.h>

#include <random>

#include "stoa/link.h"
#include "tests/support/trial.h"

namespace stoa::testing {
namespace {

class Linking : public ::testing::Test {
 protected:
  void tables(const std::string& source, const std::string& target) {
    options_.source.path = scratch_.write("source.csv", source);
    options_.target.path = scratch_.write("target.csv", target);
  }

  void silk(const std::string& rule, const std::string& more = "") {
    options_.specification = scratch_.write(
        "silk.xml",
        "<Silk><Interlinks><Interlink><SourceDataset var='a'/><TargetDataset var='b'/>\n<LinkageRule>" +
            rule + "</LinkageRule>" + more + "</Interlink></Interlinks></Silk>");
  }

  void limes(const std::string& metric, double threshold, const std::string& property = "v") {
    const auto side = [&](const char* name, char variable) {
      return fmt::format("<{0}><VAR>?{1}</VAR><PROPERTY>{2}</PROPERTY></{0}>", name, variable, property);
    };
    options_.specification = scratch_.write(
        "limes.xml", fmt::format("<!DOCTYPE LIMES SYSTEM "
                                 "'limes.dtd'><LIMES>{}{}<METRIC>{}</METRIC><ACCEPTANCE><THRESHOLD>{}</"
                                 "THRESHOLD></ACCEPTANCE></LIMES>",
                                 side("SOURCE", 'x'), side("TARGET", 'y'), metric, threshold));
  }

  static std::string compare(const std::string& attributes, const std::string& function = "",
                             const std::string& parameters = "") {
    const auto input = [&](const char* path) {
      const std::string plain = fmt::format("<Input path='{}'/>", path);
      return function.empty() ? plain
                              : fmt::format("<TransformInput function='{}'>{}{}</TransformInput>", function,
                                            plain, parameters);
    };
    return "<Compare " + attributes + ">" + input("?a/v") + input("?b/v") + "</Compare>";
  }

  // Without the header.
  std::string links() {
    std::string text;
    summary_ = link_entities(
        output_to(text), options_,
        {.threads = 2, .on_warning = [this](const std::string& why) { warnings_.push_back(why); }});
    return in_brief(options_.format == "tsv" ? text.substr(text.find('\n') + 1) : text);
  }

  std::string score(const std::string& a, const std::string& b) {
    tables("id,v\n1,\"" + a + "\"\n", "id,v\n2,\"" + b + "\"\n");
    const std::string found = links();
    return found.empty() ? "none" : found.substr(4);
  }

  Scratch scratch_;
  LinkOptions options_;
  LinkSummary summary_;
  Lines warnings_;
};

// With a threshold of 1 a score is one less the distance. Jaro's and Winkler's values are those of Winkler's
// papers.
TEST_F(Linking, SilksMeasuresHaveTheirDefinedValues) {
  const std::vector<std::array<std::string, 5>> cases{
      {"metric='levenshteinDistance' threshold='4'", "", "kitten", "sitting", "0.2500"},
      {"metric='levenshtein' threshold='1'", "", "kitten", "sitting", "0.5714"},
      {"metric='jaro' threshold='1'", "", "MARTHA", "MARHTA", "0.9444"},
      {"metric='jaroWinkler' threshold='1'", "", "DIXON", "DICKSONX", "0.8133"},
      {"metric='equality'", "", "a", "A", "none"},
      {"metric='inequality'", "", "a", "A", "1.0000"},
      {"metric='jaccard' threshold='1'", "tokenize", "a b c", "b c d", "0.5000"},
      {"metric='dice' threshold='1'", "tokenize", "a b c", "b c d", "0.6667"},
      {"metric='softjaccard' threshold='1'", "tokenize", "red house tall", "rod mouse", "0.6667"},
      {"metric='num' threshold='10'", "", "1e1", "12.5", "0.7500"},
      {"metric='date' threshold='4'", "", "2024-02-28", "2024-03-01", "0.5000"},
      {"metric='date' threshold='100'", "", "1974", "1974-04", "0.1000"},
      {"metric='dateTime' threshold='100'", "", "2024-01-01T01:00:00+01:00", "2024-01-01T00:00:10Z",
       "0.9000"},
      {"metric='wgs84' threshold='1000'", "", "0 179.5", "POINT(-179.5 0)", "0.8888"},
      {"metric='equality'", "removeBlanks", "a b", "ab", "1.0000"},
      {"metric='equality'", "removeSpecialChars", "é-1 !", "é1", "1.0000"},
      {"metric='equality'", "lowerCase", "ÉA", "éa", "1.0000"},
      {"metric='equality'", "upperCase", "ÉA", "éa", "1.0000"},
      {"metric='equality'", "capitalize", "élan vital", "Élan vital", "1.0000"},
      {"metric='equality'", "capitalize", "a b", "A B", "none"},
      {"metric='equality'", "stem", "connected ponies", "Connections pony", "1.0000"}};
  for (const auto& [attributes, function, a, b, expected] : cases) {
    silk(compare(attributes, function));
    EXPECT_EQ(score(a, b), expected) << attributes << ' ' << function;
  }
  silk(compare("metric='equality'", "capitalize", "<Param name='allWords' value='true'/>"));
  EXPECT_EQ(score("a b", "A B"), "1.0000");
}

TEST_F(Linking, SilksAggregationsWeighScores) {
  const std::string both = compare("metric='num' threshold='10' weight='3'") +
                           compare("metric='num' threshold='4'");  // 0.8 and 0.5
  for (const auto& [type, expected] : std::map<std::string, std::string>{{"min", "0.5000"},
                                                                         {"max", "0.8000"},
                                                                         {"average", "0.7250"},
                                                                         {"quadraticMean", "0.7365"},
                                                                         {"geometricMean", "0.7113"}}) {
    silk("<Aggregate type='" + type + "'>" + both + "</Aggregate>");
    EXPECT_EQ(score("1", "3"), expected) << type;
  }
}

TEST_F(Linking, LimesMeasuresAndOperators) {
  const std::vector<std::array<std::string, 2>> cases{
      {"jaccard(x.v, y.v)", "0.4000"},
      {"overlap(x.v, y.v)", "0.6667"},
      {"cosine(y.v, x.v)", "0.5774"},
      {"exactMatch(x.v, y.v)", "none"},
      {"levenshtein(x.v, y.v)", "0.5714"},
      {"trigrams(x.v, y.v)", "0.3333"},
      {"AND(jaccard(x.v,y.v)|0.4, overlap(x.v,y.v)|0.6)", "0.4000"},
      {"AND(jaccard(x.v,y.v)|0.5, overlap(x.v,y.v)|0.6)", "none"},
      {"OR(jaccard(x.v,y.v)|0.3, overlap(x.v,y.v)|0.7)", "0.4000"},
      {"ADD(0.5*jaccard(x.v,y.v)|0.1, 0.3*overlap(x.v,y.v)|0.1)", "0.4000"},
      {"MINUS(overlap(x.v,y.v)|0.5, jaccard(x.v,y.v)|0.3)", "none"},
      {"XOR(jaccard(x.v,y.v)|0.5, overlap(x.v,y.v)|0.5)", "0.6667"}};
  for (const auto& [metric, expected] : cases) {
    limes(metric, 0.2);
    EXPECT_EQ(score("a b c", "a b d e"), expected) << metric;
  }
  limes("exactmatch(x.n, y.n)", 1, "v AS nolang->lowercase->replace(-,) RENAME n");
  EXPECT_EQ(score("A-b", "ab"), "1.0000");
  limes("euclidean(x.v, y.v)", 0.1, "v AS removebraces->number");
  EXPECT_EQ(score("12 kg (3 bags)", "15"), "0.2500");
}

TEST_F(Linking, FiltersLimitTheLinksOfAnEntity) {
  tables("id,v\na,1\nb,2\n", "id,v\nx,2\ny,4\n");
  const std::string rule = compare("metric='num' threshold='10'");
  silk(rule, "<Filter limit='1'/>");
  EXPECT_EQ(links(), "a x 0.9000 | b x 1.0000");
  silk(rule, "<Filter oneToOne='true' threshold='0.7'/>");
  EXPECT_EQ(links(), "a y 0.7000 | b x 1.0000");
}

TEST_F(Linking, AnErrorNamesThePlaceAndTheCause) {
  tables("id,v\n1,a\n", "id,w\n2,a\n");
  const auto failure = [&](const std::string& rule) { return silk(rule), failure_of([&] { links(); }); };
  EXPECT_THAT(failure(compare("metric='equality'")),
              ::testing::ContainsRegex("silk.xml:2:.*target.csv has no column v; it has id, w"));
  EXPECT_THAT(failure(compare("metric='soundex'")),
              HasSubstr("silk.xml:2:14: the measure soundex is not supported"));
  EXPECT_THAT(failure(compare("metric='equality'", "reverse")),
              HasSubstr("the function reverse is not supported"));
  EXPECT_THAT(failure(compare("metric='num' threshold='some'")), HasSubstr("expected a number"));
  tables("id,v\n1,a\n2,b,c\n", "");
  EXPECT_THAT(failure(compare("metric='equality'")),
              HasSubstr("source.csv:3:1: this row has 3 cell(s), and the header 2"));
}

TEST_F(Linking, TablesAreReadAsTheyWereSavedAndIdsStayText) {
  tables("\xEF\xBB\xBFv;ID\r\ncaf\xE9;=1+1\r\n;\r\n", "id\tv\n<http://e.org/c>\tcafé");
  silk(compare("metric='equality'"));
  EXPECT_EQ(links(), "'=1+1 <http://e.org/c> 1.0000");
  EXPECT_THAT(warnings_, ElementsAre(HasSubstr("source.csv:2:4: this is not UTF-8")));
  options_.format = "nt";
  options_.relation = "skos:exactMatch";
  options_.base = "e:";
  std::string text;
  link_entities(output_to(text), options_);
  EXPECT_EQ(text,
            "<e:source.csv#%3D1%2B1> <http://www.w3.org/2004/02/skos/core#exactMatch> <http://e.org/c> .\n");
}

TEST_F(Linking, AThesaurusGivesSynonyms) {
  tables("id,v\na,Heart attack risk\nb,ASA\n", "id,v\nx,myocardial infarction risk\ny,aspirin\n");
  silk(compare("metric='equality'"));
  EXPECT_EQ(links(), "");
  options_.thesauri = {scratch_.write("list.txt", "# terms\nmyocardial infarction, heart attack\n"),
                       scratch_.write("skos.ttl",
                                      "@prefix s: <http://www.w3.org/2004/02/skos/core#> . <e:1> s:prefLabel "
                                      "'Aspirin'@en ; s:exactMatch <e:2> . <e:2> s:altLabel 'asa' .")};
  EXPECT_EQ(links(), "a x 1.0000 | b y 1.0000");
}

TEST_F(Linking, EquivalentClassesAreCandidatesAndDisjointOnesAreNeverLinked) {
  const std::string prefixes =
      "@prefix : <e:> . @prefix owl: <http://www.w3.org/2002/07/owl#> . @prefix rdfs: "
      "<http://www.w3.org/2000/01/rdf-schema#> .";
  options_.source.path = scratch_.write(
      "a.ttl", prefixes + ":cat a :Animal ; :name 'Jaguar' . :fish a :Animal ; :name 'Barracuda' .");
  options_.target.path = scratch_.path("db");
  Database(options_.target.path, Database::Access::create)
      .load({scratch_.write("b.ttl", prefixes + ":car a :Car ; :label 'Jaguar' . :beast a :Creature ; :label "
                                                "'Jaguars' . :it :label 'Barracuda' .")});
  options_.format = "nt";
  EXPECT_THAT(links(), HasSubstr("cat sameAs car ."));
  options_.ontologies = {
      scratch_.write("o.ttl", prefixes + ":Animal owl:equivalentClass :Creature ; owl:disjointWith :Machine "
                                         ". :Car rdfs:subClassOf :Machine .")};
  EXPECT_EQ(links(), "cat sameAs beast . | fish sameAs it .");
  options_.target.type = ":Animal";
  EXPECT_EQ(links(), "cat sameAs beast .");
}

TEST_F(Linking, LimesRestrictionsAndPropertiesMayBeBareIris) {
  scratch_.write("a.ttl", "<e:a> a <http://e.org/C> ; <http://e.org/v> 'x' . <e:b> <http://e.org/v> 'x' .");
  const std::string side = "<ENDPOINT>a.ttl</ENDPOINT><PROPERTY>http://e.org/v RENAME v</PROPERTY>";
  options_.specification = scratch_.write(
      "limes.xml", "<LIMES><SOURCE><VAR>?x</VAR><RESTRICTION>?x a http://e.org/C</RESTRICTION>" + side +
                       "</SOURCE><TARGET><VAR>?y</VAR>" + side +
                       "</TARGET><METRIC>exactmatch(x.v, "
                       "y.v)</METRIC><ACCEPTANCE><THRESHOLD>1</THRESHOLD></ACCEPTANCE></LIMES>");
  EXPECT_EQ(links(), "a a 1.0000 | a b 1.0000");
}

TEST_F(Linking, SilksMinimumNeedsEveryValue) {
  tables("id,v,w\n1,a,\n2,a,b\n", "id,v,w\n3,a,b\n");
  silk(
      "<Aggregate type='min'>" + compare("metric='equality'") +
      "<Compare metric='equality' required='false'><Input path='w'/><Input path='w'/></Compare></Aggregate>");
  EXPECT_EQ(links(), "2 3 1.0000");
}

TEST_F(Linking, SilksOlderParametersHold) {
  const auto with = [&](const char* metric, const std::string& parameters) {
    silk(fmt::format("<Compare metric='{}'><Input path='?a/v'/><Input path='?b/v'/>{}</Compare>", metric,
                     parameters));
  };
  with("date", "<Param name='max_days' value='20'/>");
  EXPECT_EQ(score("2020-01-01", "2020-01-06"), "0.7500");
  with("date", "<Param name='requireMonthAndDay' value='true'/>");
  EXPECT_EQ(score("2020", "2020"), "none");
  with("wgs84", "<Param name='longitudeFirst' value='true'/><Param name='threshold' value='50'/>");
  EXPECT_EQ(score("120 10", "POINT(120 10)"), "1.0000");
}

TEST_F(Linking, SilksTablesMayHaveNoHeader) {
  scratch_.write("a.txt", "Ada Vance\nBo Lund\n");
  scratch_.write("b.txt", "Bo Lunt\nCy Moor\n");
  const auto source = [](const char* id, const char* url) {
    return fmt::format(
        "<DataSource id='{}' type='csv'><Param name='url' value='{}'/>"
        "<Param name='properties' value='v'/></DataSource>",
        id, url);
  };
  options_.specification = scratch_.write(
      "silk.xml", "<Silk><DataSources>" + source("a", "classpath:a.txt") + source("b", "b.txt") +
                      "</DataSources><Interlinks><Interlink><SourceDataset dataSource='a' var='a'/>"
                      "<TargetDataset dataSource='b' var='b'/><LinkageRule><Compare "
                      "metric='levenshteinDistance' threshold='2'>"
                      "<Input path='?a/p:v'/><Input "
                      "path='?b/p:v'/></Compare></LinkageRule></Interlink></Interlinks><Transforms/></Silk>");
  EXPECT_EQ(links(), "2 1 0.5000");
}

TEST_F(Linking, EqualNamesDoNotRepeatALink) {
  options_.source.path =
      scratch_.write("a.nt",
                     "<e:x> <e:v> \"oak\" .<e:x> <http://www.w3.org/2002/07/owl#sameAs> <e:a> .\n"
                     "<e:x> <http://www.w3.org/2002/07/owl#sameAs> <e:y> .\n");
  options_.target.path =
      scratch_.write("b.nt", "<e:y> <e:v> \"oak\" .\n<e:y> <http://www.w3.org/2002/07/owl#sameAs> <e:x> .\n");
  silk("<Compare metric='equality'><Input path='?a/&lt;e:v>'/><Input path='?b/&lt;e:v>'/></Compare>");
  EXPECT_EQ(links(), in_brief("<e:x>\t<e:y>\t1.0000\n"));
}

TEST_F(Linking, LimesFunctionsAndGraphs) {
  limes("less_than(x.v, y.v)", 1);
  EXPECT_EQ(score("1999", "2001"), "1.0000");
  EXPECT_EQ(score("2001", "2001"), "none");
  limes("exactmatch(x.v, y.v)", 1, "v AS uriasstring");
  EXPECT_EQ(score("http://e.org/Red_Oak", "Red Oak"), "1.0000");

  options_.source.path =
      scratch_.write("a.trig", "<e:g> { <e:a> <e:f> 'Red' ; <e:l> 'Oak' } <e:b> <e:f> 'Red' ; <e:l> 'Oak' .");
  options_.target.path = scratch_.write("b.ttl", "<e:c> <e:n> 'tree.Red.Oak' .");
  options_.specification =
      scratch_.write("limes.xml", R"(<LIMES><PREFIX><NAMESPACE>e:</NAMESPACE><LABEL>p</LABEL></PREFIX>
      <SOURCE><VAR>?x</VAR><GRAPH>p:g</GRAPH><PROPERTY>p:f</PROPERTY><PROPERTY>p:l</PROPERTY>
        <FUNCTION>concat(p:f, p:l, glue=".") RENAME whole</FUNCTION></SOURCE>
      <TARGET><VAR>?y</VAR><PROPERTY>p:n</PROPERTY><FUNCTION>split(p:n, splitChar=".") RENAME kind,rest</FUNCTION></TARGET>
      <METRIC>exactmatch(x.whole, y.rest)</METRIC><ACCEPTANCE><THRESHOLD>1</THRESHOLD></ACCEPTANCE></LIMES>)");
  EXPECT_EQ(links(), in_brief("<e:a>\t<e:c>\t1.0000\n"));
}

TEST_F(Linking, FaultyRowsAreSkippedOnRequest) {
  tables("id,v\n1,a\n2,b,c\n3,b\n", "id,v\n4,b\n");
  silk(compare("metric='equality'"));
  options_.skip_invalid = true;
  EXPECT_EQ(links(), "3 4 1.0000");
  EXPECT_THAT(warnings_, ::testing::Contains(HasSubstr("1 row(s) skipped; the first is row 2")));
}

TEST_F(Linking, AFirstColumnOfNamesIsComparedToo) {
  tables("name,kind\naspirin,drug\ncaffeine,drug\n", "title,kind\nCaffeine,drug\nAspirin,drug\n");
  EXPECT_EQ(links(), "aspirin Aspirin 1.0000 | caffeine Caffeine 1.0000");
}

class ChosenLinking : public Linking {
 protected:
  // Of 400 people, the source has the first 300 and the target `shared` of those and the rest, `copies` times
  // and with typos.
  void people(int copies, int shared = 200) {
    std::string source = "id,name,town,code\n";
    std::string target = "id,serial,place,label\n";
    std::string gold = "left,right\n";
    for (int i = 0; i < 400; ++i) {
      const std::string name = word() + ' ' + word() + ' ' + word();
      const std::string town = word() + "ton";
      if (i < 300) source += fmt::format("s{},{},{},{}\n", i, name, town, random());
      for (int copy = 0; copy < copies && i >= 300 - shared; ++copy) {
        target += fmt::format("t{}.{},{},{},{}\n", i, copy, random(), town,
                              std::string(name).replace(random() % name.size(), 1, "x"));
        if (i < 300) gold += fmt::format("s{0},t{0}.{1}\n", i, copy);
      }
    }
    tables(source, target);
    options_.gold = scratch_.write("gold.csv", gold);
  }

  std::string word() {
    std::string text;
    for (size_t i = 2 + random() % 2; i > 0; --i)
      text += {"bdfgklmnprst"[random() % 12], "aeiou"[random() % 5]};
    return text;
  }

  std::mt19937 random{7};
};

TEST_F(ChosenLinking, FindsFieldsAndAThresholdAndPrintsWhatRunsAgain) {
  people(1);
  const std::string found = links();
  EXPECT_EQ(summary_.quality.value().expected, 200);
  EXPECT_GT(summary_.quality.value().f1, 0.95);
  const std::string chosen = summary_.chosen_specification;
  EXPECT_THAT(chosen, HasSubstr(R"(<Input path="name"/><Input path="label"/>)"));
  EXPECT_THAT(chosen, HasSubstr(R"(oneToOne="true")"));
  EXPECT_THAT(chosen, ::testing::Not(HasSubstr("serial")));
  options_.gold.clear();
  EXPECT_EQ(links(), found);
  options_.specification = scratch_.write("chosen.xml", chosen);
  EXPECT_EQ(links(), found);
}

TEST_F(ChosenLinking, AllowsSeveralLinksWhereTheDataHasThem) {
  people(3);
  links();
  EXPECT_THAT(summary_.chosen_specification, HasSubstr(R"(targetLimit="1"/>)"));
  EXPECT_GT(summary_.quality.value().f1, 0.95);
}

TEST_F(ChosenLinking, HoldsWhereMostRowsHaveNoMatch) {
  people(1, 30);
  links();
  EXPECT_GT(summary_.quality.value().f1, 0.9);
}

TEST_F(ChosenLinking, LearnsFromExamplesAndSaysWhenItDoubts) {
  std::string source = "id,name,code\n";
  std::string target = "id,name,code\n";
  std::string right = "a,b\n";
  std::vector<std::string> codes(12);
  for (std::string& code : codes) code = word();
  for (size_t i = 0; i < codes.size(); ++i) {
    source += fmt::format("s{},{},{}\n", i, word(), codes[i]);
    target += fmt::format("t{},{},{}\n", i, word(), codes[i]);
    right += fmt::format("s0,t{}\n", i);
  }
  tables(source, target);
  links();
  EXPECT_THAT(warnings_, ::testing::Contains(HasSubstr("is doubtful, since so few links")));
  EXPECT_THAT(summary_.chosen_specification, HasSubstr("oneToOne"));
  options_.examples = scratch_.write("examples.csv", right);
  links();
  EXPECT_THAT(summary_.chosen_specification, HasSubstr(R"(targetLimit="1")"));
  options_.examples = scratch_.write("examples.csv", "a,b\nx,y\n");
  EXPECT_THAT(failure_of([&] { links(); }), HasSubstr("it has no link from an entity"));
}

TEST_F(ChosenLinking, MatchesEachKindApartAndLooksOneStepAway) {
  std::array<std::string, 2> graphs;
  std::string gold = "left,right\n";
  std::string name;
  for (int i = 0; i < 200; ++i) {
    // Two persons at a time have one name, so only their addresses tell them apart.
    if (i % 2 == 0) name = word() + ' ' + word();
    const std::string street = word() + ' ' + word();
    const std::string town = word();
    for (const size_t side : {0U, 1U}) {
      graphs[side] += fmt::format(
          "<e:p{0}.{1}> <e:name{0}> '{2}' ; <e:home{0}> <e:h{0}.{1}> .\n"
          "<e:h{0}.{1}> <e:street{0}> '{3}' ; <e:town{0}> '{4}' .\n",
          side, side == 0 ? i : i ^ 1, name, street, town);
    }
    gold += fmt::format("e:p0.{0},e:p1.{1}\ne:h0.{0},e:h1.{1}\n", i, i ^ 1);
  }
  options_.source.path = scratch_.write("a.ttl", graphs[0]);
  options_.target.path = scratch_.write("b.ttl", graphs[1]);
  options_.gold = scratch_.write("gold.csv", gold);
  const std::string found = links();
  EXPECT_GT(summary_.quality.value().f1, 0.95) << summary_.chosen_specification;
  options_.specification = scratch_.write("chosen.xml", summary_.chosen_specification);
  EXPECT_EQ(links(), found);
}

}  // namespace
}  // namespace stoa::testing
