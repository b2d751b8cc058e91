#include <gmock/gmock.h>

#include <numeric>

#include "database/transaction.h"
#include "query/graph_export.h"
#include "storage/disk/snapshot.h"
#include "tests/support/programs.h"
#include "tests/support/scratch.h"

namespace stoa::testing {
namespace {

// A database whose every change starts from what is on disk.
class Stored {
 public:
  explicit Stored(const Tuning& tuning)
      : tuning_(tuning), blocks_(std::make_shared<BlockStore>(scratch_.path("db"), Folder::Access::create)) {}

  ChangeSummary change(Direction direction, const std::string& name, const std::string& text,
                       const ChangeOptions& options = {}) {
    Snapshot snapshot(blocks_, tuning_);
    Monitor monitor;
    ChangeSummary summary =
        update_store({scratch_.write(name, text)}, options, direction, snapshot.store(), monitor);
    snapshot.commit(monitor);
    return summary;
  }

  Model model() { return model_of(Snapshot(blocks_, tuning_).store()); }

  std::multiset<std::string> triples() {
    std::string text;
    TextOutput output([&](std::string_view piece) { text += piece; });
    Monitor monitor;
    export_graph(Snapshot(blocks_, tuning_).store(), FactKinds::all, Format::ntriples, output, monitor);
    output.close();
    std::multiset<std::string> lines;
    std::istringstream stream(text);
    for (std::string line; std::getline(stream, line);) lines.insert(line);
    return lines;
  }

 private:
  Scratch scratch_;
  Tuning tuning_;
  std::shared_ptr<BlockStore> blocks_;
};

// Rules that differ only in their variables' names are one rule to a database.
std::string identity(const NaiveRule& rule) {
  Dictionary dictionary;
  for (const char* name :
       {"p0", "p1", "p2", "p3", "p4", "p5", "p6", "p7", "p8", "c0", "c1", "c2", "c3", "c4", "c5"})
    dictionary.intern(iri_key(name));
  for (const char* number : {"0", "1", "2", "3", "4", "5", "8"})
    dictionary.intern(literal_key(number, "http://www.w3.org/2001/XMLSchema#integer"));
  return parse_rules(text_of(rule), {}, {.in_database = true}, dictionary).rules.at(0).identity;
}

void expect_same_as_from_nothing(Features features) {
  size_t retractions = 0;
  for (unsigned seed = 0; seed < seeds(15); ++seed) {
    with_threads(std::array{1, 2, 8}[seed % 3], [&] {
      RandomPrograms random(seed, features);
      const ChangeOptions options{.chase = seed % 4 == 0 ? ChaseVariant::skolem : ChaseVariant::restricted};
      Stored database(seed % 2 == 0 ? kTinyTuning : kDefaultTuning);
      std::set<NaiveAtom> facts;
      std::vector<NaiveRule> rules;
      std::string history;
      for (int step = 0; step < 10 && !::testing::Test::HasFailure(); ++step) {
        const Direction direction = step == 0 || random.below(5) < 2 ? Direction::load : Direction::remove;
        std::set<NaiveAtom> some_facts =
            random.facts(step == 0 ? (features.equality ? 12 : 40) : random.below(4));
        std::vector<NaiveRule> some_rules = random.rules(direction == Direction::remove ? 0
                                                         : step == 0                    ? 8
                                                                                        : random.below(3));
        if (direction == Direction::load) {
          facts.insert(some_facts.begin(), some_facts.end());
          rules.insert(rules.end(), some_rules.begin(), some_rules.end());
        } else {
          if (!facts.empty())
            some_facts.insert(*std::next(facts.begin(), random.below(static_cast<int>(facts.size()))));
          if (!rules.empty() && random.below(3) == 0)
            some_rules.push_back(rules[random.below(static_cast<int>(rules.size()))]);
          for (const NaiveAtom& fact : some_facts) facts.erase(fact);
          for (const NaiveRule& gone : some_rules)
            std::erase_if(rules, [&](const NaiveRule& rule) { return identity(rule) == identity(gone); });
        }
        history +=
            (direction == Direction::load ? "% load\n" : "% remove\n") + text_of(some_facts, some_rules);
        retractions += database.change(direction, "change.rls", text_of(some_facts, some_rules), options)
                                   .derived_change < 0
                           ? 1
                           : 0;
        EXPECT_EQ(ground_part(database.model()), ground_part(naive_model(facts, rules)))
            << "seed " << seed << '\n'
            << history;
      }
    });
  }
  EXPECT_GT(retractions, seeds(15));
}

TEST(Updates, OfDatalogEqualALoadFromNothing) { expect_same_as_from_nothing({}); }
TEST(Updates, ThroughNegationAndAggregatesEqualALoadFromNothing) {
  expect_same_as_from_nothing({.negation = true, .numbers = true});
}
TEST(Updates, WithEqualityEqualALoadFromNothing) {
  expect_same_as_from_nothing({.negation = true, .equality = true});
}
TEST(Updates, WithNullsKeepTheCertainAnswers) { expect_same_as_from_nothing({.existentials = true}); }
TEST(Updates, WithNullsAndEqualityKeepTheCertainAnswers) {
  expect_same_as_from_nothing({.equality = true, .existentials = true});
}

// Few names, used as classes, properties and individuals alike, so that the schema is derived and renamed
// too.
std::string random_triple(RandomPrograms& random) {
  const std::array schema{"rdfs:subClassOf",    "rdfs:subPropertyOf", "rdfs:domain",
                          "rdfs:range",         "owl:inverseOf",      "owl:equivalentClass",
                          "owl:someValuesFrom", "owl:onProperty",     "owl:sameAs"};
  const auto name = [&] { return ":n" + std::to_string(random.below(7)); };
  const std::string subject = name();
  switch (random.below(12)) {
    case 0:
      return subject +
             (random.below(2) == 0 ? " a owl:TransitiveProperty .\n" : " a owl:SymmetricProperty .\n");
    case 1:
      return subject + " rdfs:subPropertyOf " +
             (random.below(3) == 0 ? "rdf:type" : schema[random.below(3)]) + " .\n";
    case 2:
    case 3:
      return subject + " a " + name() + " .\n";
    case 4:
    case 5:
    case 6:
      return subject + ' ' + name() + ' ' + name() + " .\n";
    default:
      return subject + ' ' + schema[random.below(schema.size())] + ' ' + name() + " .\n";
  }
}

TEST(Updates, OfAnOntologyEqualALoadFromNothing) {
  const auto turtle = [](const std::set<std::string>& triples) {
    std::string text =
        "@prefix : <http://example.org/> . @prefix rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#> .\n"
        "@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> . @prefix owl: "
        "<http://www.w3.org/2002/07/owl#> .\n";
    for (const std::string& triple : triples) text += triple;
    return text;
  };
  for (unsigned seed = 0; seed < seeds(15) && !HasFailure(); ++seed) {
    RandomPrograms random(seed, {});
    Stored database(seed % 2 == 0 ? kTinyTuning : kDefaultTuning);
    std::set<std::string> told;
    std::string history;
    for (int step = 0; step < 6 && !HasFailure(); ++step) {
      const bool load = step == 0 || random.below(2) == 0;
      std::set<std::string> some;
      for (int n = step == 0 ? 14 : 2; n > 0; --n)
        some.insert(load ? random_triple(random)
                         : *std::next(told.begin(), random.below(static_cast<int>(told.size()))));
      for (const std::string& triple : some) {
        load ? void(told.insert(triple)) : void(told.erase(triple));
        history += std::to_string(step) + (load ? " + " : " - ") + triple;
      }
      database.change(load ? Direction::load : Direction::remove, "change.ttl", turtle(some));
      Stored fresh(kDefaultTuning);
      fresh.change(Direction::load, "all.ttl", turtle(told));
      EXPECT_EQ(database.triples(), fresh.triples()) << "seed " << seed << '\n' << history;
    }
  }
}

TEST(Updates, ANewRuleRunsOnceAndNothingElseDoes) {
  Stored database(kDefaultTuning);
  database.change(
      Direction::load, "a.rls",
      "e(1, 2) . e(2, 3) . e(3, 4) . p(?x, ?y) :- e(?x, ?y) . p(?x, ?z) :- p(?x, ?y), e(?y, ?z) .");
  const ChangeSummary summary = database.change(Direction::load, "b.rls", "pfar(?y) :- p(1, ?y), ?y > 2 .");
  EXPECT_EQ(summary.derived_change, 2);
  EXPECT_EQ(summary.timing.rounds, 1);
  ASSERT_EQ(summary.timing.rules.size(), 1);
  EXPECT_THAT(summary.timing.rules[0].rule, ::testing::HasSubstr("pfar"));
}

TEST(Updates, AClashOfLiteralsLastsUntilOneValueIsLeft) {
  Stored database(kTinyTuning);
  const auto clashes = [&](Direction direction, const std::string& text) {
    const std::vector<Contradiction> found =
        database.change(direction, "a.rls", text).database.contradictions;
    return found.empty() ? 0 : found[0].count;
  };
  EXPECT_EQ(clashes(Direction::load, "f(a, 1) . f(a, 2) . f(a, 3) . ?y = ?z :- f(?x, ?y), f(?x, ?z) ."), 3);
  EXPECT_EQ(clashes(Direction::remove, "f(a, 1) ."), 1);
  EXPECT_EQ(clashes(Direction::remove, "f(a, 3) ."), 0);
}

TEST(Updates, ACatalogFromBeforeUnionGraphsStillReads) {
  Store store;
  write_catalog({.reasoning = Reasoning::rdfs, .union_graphs = true, .next_scope = 7}, store);
  EXPECT_TRUE(read_catalog(store).union_graphs);
  store.notes["catalog"] = std::string("\1\0\0\1\7\0\0\0\0\0", 10);
  EXPECT_EQ(read_catalog(store).next_scope, 7);
  EXPECT_FALSE(read_catalog(store).union_graphs);
}

TEST(Updates, ALostEqualitySplitsOnlyTheClassesThatRestedOnIt) {
  Stored database(kDefaultTuning);
  database.change(Direction::load, "a.rls", R"(
    ?x = ?y :- same(?x, ?y) . ?y = ?z :- mother(?x, ?y), mother(?x, ?z) .
    same(a, b) . same(b, c) . same(u, v) . mother(a, m) . mother(c, n) . rich(m) . rich(u) .
    p(?x) :- rich(?x) . pair(?x) :- mother(c, ?x) . pin(a) :- rich(?x) .)");
  EXPECT_EQ(database.change(Direction::remove, "b.rls", "same(a, b) .").recomputed, "");
  EXPECT_EQ(database.model(), (Model{{"p", {{"m"}, {"u"}, {"v"}}}, {"pair", {{"n"}}}, {"pin", {{"a"}}}}));
}

TEST(Updates, OfEqualIndividualsUnderAnOntologyEqualALoadFromNothing) {
  const std::string prefixes =
      "@prefix : <e:> . @prefix owl: <http://www.w3.org/2002/07/owl#> ."
      "@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .\n";
  const std::string ontology = R"(
    :f a owl:FunctionalProperty ; rdfs:range :A . :g a owl:InverseFunctionalProperty ; owl:inverseOf :h .
    :t a owl:TransitiveProperty . :f rdfs:subPropertyOf :t .
    :BC owl:intersectionOf (:B :C) ; rdfs:subClassOf :SomeD . :SomeD owl:onProperty :g ; owl:someValuesFrom :D .
    :SomeA owl:onProperty :t ; owl:someValuesFrom :A ; rdfs:subClassOf :C .
    :OnlyE owl:onProperty :h ; owl:allValuesFrom :E . :D rdfs:subClassOf :OnlyE .
    :Has owl:onProperty :t ; owl:hasValue :i0 ; rdfs:subClassOf :B .)";
  size_t splits = 0;
  for (unsigned seed = 0; seed < seeds(9); ++seed) {
    RandomPrograms random(seed, {});
    const ChangeOptions options{.reasoning =
                                    std::array{Reasoning::rl, Reasoning::horn, Reasoning::dl}[seed % 3]};
    const auto individual = [&] { return ":i" + std::to_string(random.below(14)); };
    std::set<std::string> told;
    while (told.size() < 22) {
      const std::string verb =
          std::array{"owl:sameAs", "owl:sameAs", ":f", ":g", ":t", "a", "a"}[random.below(7)];
      std::string triple = individual() + ' ' + verb + ' ';
      triple += verb == "a" ? std::array{":B", ":C", ":D"}[random.below(3)] : individual();
      told.insert(triple + " .\n");
    }
    const auto all_text = [&] { return std::accumulate(told.begin(), told.end(), prefixes + ontology); };
    Stored database(seed % 2 == 0 ? kTinyTuning : kDefaultTuning);
    database.change(Direction::load, "all.ttl", all_text(), options);
    for (int step = 0; step < 6; ++step) {
      const std::string gone =
          told.extract(std::next(told.begin(), random.below(static_cast<int>(told.size())))).value();
      const ChangeSummary summary = database.change(Direction::remove, "gone.ttl", prefixes + gone);
      splits += gone.find("sameAs") != std::string::npos && summary.recomputed.empty() ? 1 : 0;
      Stored fresh(kDefaultTuning);
      fresh.change(Direction::load, "all.ttl", all_text(), options);
      const auto named = [](std::multiset<std::string> lines) {
        std::erase_if(lines, [](const std::string& line) { return line.find("_:") != std::string::npos; });
        return lines;
      };
      ASSERT_EQ(named(database.triples()), named(fresh.triples()))
          << "seed " << seed << ": without " << gone << all_text();
    }
  }
  EXPECT_GT(splits, seeds(9) / 3);
}

TEST(Updates, ACutThroughAClosureKeepsBothHalves) {
  constexpr size_t kNodes = 400;
  std::string text = "p(?x, ?z) :- p(?x, ?y), p(?y, ?z) . past(?x) :- p(0, ?x) .\n";
  for (size_t i = 1; i < kNodes; ++i)
    text += "p(" + std::to_string(i - 1) + ", " + std::to_string(i) + ") .\n";
  Stored database(kDefaultTuning);
  database.change(Direction::load, "a.rls", text);
  database.change(Direction::remove, "b.rls", "p(199, 200) .");
  Model model = database.model();
  EXPECT_EQ(model["p"].size(), 200U * 199);
  EXPECT_EQ(model["past"].size(), 199U);
}

TEST(Updates, TheSummarySaysWhatWasRecomputed) {
  Stored database(kDefaultTuning);
  database.change(Direction::load, "a.rls",
                  "same(a, b) . p(a) . p(c) . q(d) . ?x = ?y :- same(?x, ?y) . r(?x, !n) :- q(?x) .");
  EXPECT_EQ(database.change(Direction::remove, "b.rls", "p(c) .").recomputed, "");
  EXPECT_THAT(database.change(Direction::remove, "b.rls", "q(d) .").recomputed,
              ::testing::HasSubstr("existential"));
  EXPECT_THAT(database.change(Direction::remove, "b.rls", "same(a, b) .").recomputed,
              ::testing::HasSubstr("equality"));
  EXPECT_EQ(database.model(), (Model{{"p", {{"a"}}}}));
}

}  // namespace
}  // namespace stoa::testing
