#include <fmt/core.h>
#include <gmock/gmock.h>

#include <thread>

#include "storage/spill/overflow.h"
#include "storage/spill/spilled_bytes.h"
#include "tests/support/programs.h"
#include "tests/support/scratch.h"

namespace stoa::testing {
namespace {

Model run(const std::string& text, size_t threads, const Tuning& tuning, EngineOptions options = {}) {
  Model model;
  with_threads(threads, [&] {
    LoadedProgram program(text, tuning);
    program.run(options);
    model = model_of(program.store);
  });
  return model;
}

void expect_naive_result(Features features, ChaseKind chase = ChaseKind::restricted) {
  size_t derived = 0;
  for (unsigned seed = 0; seed < seeds(60); ++seed) {
    RandomPrograms random(seed, features);
    const std::set<NaiveAtom> facts = random.facts(features.equality ? 12 : 40);
    const std::vector<NaiveRule> rules = random.rules(features.existentials ? 7 : 10);
    const std::string text = text_of(facts, rules);
    const Model expected = ground_part(naive_model(facts, rules));
    for (const size_t threads : {1, 2, 8})
      ASSERT_EQ(ground_part(run(text, threads, kTinyTuning, {chase})), expected) << threads << " threads\n"
                                                                                 << text;
    ASSERT_EQ(ground_part(run(text, 2, kDefaultTuning, {chase})), expected) << text;
    derived += expected != ground_part(naive_model(facts, {})) ? 1 : 0;
  }
  EXPECT_GT(derived, seeds(60) / 2) << "the programs should mostly derive something";
}

TEST(Engine, DatalogMatchesTheNaiveEvaluator) { expect_naive_result({}); }
TEST(Engine, NegationAndArithmeticMatchTheNaiveEvaluator) {
  expect_naive_result({.negation = true, .numbers = true});
}
TEST(Engine, EqualityMatchesItsAxioms) { expect_naive_result({.negation = true, .equality = true}); }
TEST(Engine, RestrictedChaseGivesTheCertainAnswers) { expect_naive_result({.existentials = true}); }
TEST(Engine, SkolemChaseGivesTheCertainAnswers) {
  expect_naive_result({.existentials = true}, ChaseKind::skolem);
}
TEST(Engine, ChaseWithEqualityGivesTheCertainAnswers) {
  expect_naive_result({.equality = true, .existentials = true});
}
TEST(Engine, FactsThatSpillMatchTheNaiveEvaluator) {
  const CacheCapacity capacity(0);
  const SpillThreshold threshold(100);
  const uint64_t before = bytes_spilled();
  expect_naive_result({.negation = true, .numbers = true});
  EXPECT_GT(bytes_spilled(), before);
}

// Hands over one more rule each time that it is asked, which is whenever a level has derived something.
class Trickle : public RuleSource {
 public:
  explicit Trickle(std::vector<std::vector<Rule>> waiting) : waiting_(std::move(waiting)) {}

  bool watches(Predicate /*predicate*/) const override { return true; }
  std::vector<Rule> rules(Store& /*store*/, const Program& /*program*/) override {
    return given < waiting_.size() ? waiting_[given++] : std::vector<Rule>();
  }

  size_t given = 0;

 private:
  std::vector<std::vector<Rule>> waiting_;
};

TEST(Engine, RulesFromASourceJoinInMidway) {
  size_t late = 0;
  for (unsigned seed = 0; seed < seeds(150); ++seed) {
    RandomPrograms random(seed,
                          {.negation = seed % 3 != 0, .numbers = seed % 3 == 1, .equality = seed % 3 == 2});
    const std::set<NaiveAtom> facts = random.facts(seed % 3 == 2 ? 12 : 40);
    std::vector<NaiveRule> rules = random.rules(6);
    const std::vector<NaiveRule> more = random.rules(6);
    with_threads(std::array{1, 2, 8}[seed / 3 % 3], [&] {
      LoadedProgram program(text_of(facts, rules), kTinyTuning);
      std::vector<std::vector<Rule>> waiting;
      waiting.reserve(more.size());
      for (const NaiveRule& rule : more) waiting.push_back(program.parse(text_of(rule)));
      Trickle source(waiting);
      program.run({}, {&source});
      rules.insert(rules.end(), more.begin(), more.begin() + static_cast<ptrdiff_t>(source.given));
      late += source.given - 1;
      EXPECT_EQ(ground_part(model_of(program.store)), ground_part(naive_model(facts, rules)))
          << text_of(facts, rules);
    });
  }
  EXPECT_GT(late, seeds(150));
}

// Has another thread add a rule in the middle of a recursive level.
class Interruption : public RuleSource {
 public:
  Interruption(LoadedProgram& program, Rule rule, uint64_t round)
      : program_(program), rule_(std::move(rule)), round_(round) {}

  bool watches(Predicate /*predicate*/) const override {
    if (program_.engine->rounds() == round_) std::thread([&] { program_.engine->add_rule(rule_); }).join();
    return false;
  }
  std::vector<Rule> rules(Store& /*store*/, const Program& /*program*/) override { return {}; }

 private:
  LoadedProgram& program_;
  Rule rule_;
  uint64_t round_;
};

TEST(Engine, ARuleAddedBetweenRoundsRestartsNothing) {
  // The comparison keeps it from being a walk, which would take one round.
  std::string text = "p(0) . p(?y) :- p(?x), next(?x, ?y), ?x < ?y . far(3, 100) .\n";
  for (int i = 0; i < 40; ++i) text += "next(" + std::to_string(i) + ", " + std::to_string(i + 1) + ") .\n";
  LoadedProgram program(text, kTinyTuning);
  Interruption interruption(program, program.parse("p(?y) :- p(?x), far(?x, ?y) .")[0], 20);
  program.run({}, {&interruption});
  EXPECT_EQ(model_of(program.store)["p"].size(), 42);
  EXPECT_EQ(program.engine->rounds(), 41);
}

TEST(Engine, ACascadeOfEqualitiesTakesFewRounds) {
  constexpr size_t kLength = 3000;
  std::string text =
      "?y = ?z :- next(?x, k, ?y), next(?x, k, ?z) . ?z = ?y :- up(?y, ?x, ?j), up(?z, ?x, ?j) .\n";
  text += "next(r, k, a0) . next(r, k, b0) . p(?x) :- last(?x) . last(a" + std::to_string(kLength) + ") .\n";
  for (size_t i = 0; i < kLength; ++i) {
    for (const std::string side : {"a", "b"}) text += fmt::format("up({0}{1}, {0}{2}, j) . ", side, i + 1, i);
    text += fmt::format("up(c{}, a{}, other) .\n", i, i);
  }
  LoadedProgram program(text, kDefaultTuning);
  program.run();
  EXPECT_EQ(model_of(program.store)["p"], (std::set<Tuple>{{"a3000"}, {"b3000"}}));
  EXPECT_EQ(Equality(program.store).aliases().size(), kLength + 1);
  EXPECT_LT(program.engine->rounds(), kLength / 20);
}

TEST(Engine, ARuleOfHundredsOfAtomsDoesNotEnumerateItsPaths) {
  constexpr int kAtoms = 400;
  std::string text =
      "e(a, a) . e(a, b) . e(b, a) . e(b, b) . e(c, d) . e(?x, ?y) :- p(?x, ?y) .\np(?v0, ?v400) :- ";
  for (int i = 0; i < kAtoms; ++i) {
    const int at = i * 7 % kAtoms;
    text += "e(?v" + std::to_string(at) + ", ?v" + std::to_string(at + 1) + (i + 1 < kAtoms ? "), " : ") .");
  }
  EXPECT_EQ(run(text, 2, kDefaultTuning), (Model{{"p", {{"a", "a"}, {"a", "b"}, {"b", "a"}, {"b", "b"}}}}));
}

TEST(Engine, ALargeClosureHasTheSizeThatArithmeticSays) {
  constexpr size_t kNodes = 700;
  std::string text = "p(?x, ?y) :- e(?x, ?y) . p(?x, ?z) :- p(?x, ?y), p(?y, ?z) .\n";
  for (size_t i = 0; i + 1 < kNodes; ++i)
    text += "e(" + std::to_string(i * 37 % kNodes) + ", " + std::to_string((i + 1) * 37 % kNodes) + ") .\n";
  with_threads(4, [&] {
    LoadedProgram program(text, kDefaultTuning);
    program.run();
    EXPECT_EQ(program.store.facts({program.store.dictionary->find("<p>"), 2}).size(),
              kNodes * (kNodes - 1) / 2);
  });
}

TEST(Engine, AClassOfEqualNamesIsStoredOnce) {
  constexpr size_t kNames = 300;
  std::string text = "?x = ?y :- next(?x, ?y) . pair(?x, ?y) :- next(?x, _), next(_, ?y) .\n";
  for (size_t i = 1; i < kNames; ++i)
    text += "next(n" + std::to_string(i - 1) + ", n" + std::to_string(i) + ") .\n";
  LoadedProgram program(text, kDefaultTuning);
  program.run();
  EXPECT_EQ(program.store.facts({program.store.dictionary->find("<pair>"), 2}).size(), 1);
  EXPECT_EQ(Equality(program.store).aliases().size(), kNames - 1);
}

TEST(Engine, NamesThatShareAKeyAreLinkedWithoutListingAllPairs) {
  std::string text = "?y = ?z :- f(?k, ?y), live(?k), f(?k, ?z) . live(a) . live(b) .\n";
  for (int i = 0; i < 600; ++i)
    text += std::string("f(") + "abc"[i % 3] + ", n" + std::to_string(i) + ") .\n";
  LoadedProgram program(text, kDefaultTuning);
  program.run({.most_facts = 1000});
  const Equality equality(program.store);
  const auto size_of = [&](const char* key) {
    return equality.class_size(equality.canonical(program.store.dictionary->find(key)));
  };
  EXPECT_EQ(size_of("<n0>"), 200);
  EXPECT_EQ(size_of("<n1>"), 200);
  EXPECT_EQ(size_of("<n2>"), 1);
}

TEST(Engine, TheRestrictedChaseRunsDatalogFirstAndSkipsSatisfiedHeads) {
  const std::string text = "a(1) . a(2) . b(1, 5) . p(?x, !y) :- a(?x) . p(?x, ?y) :- b(?x, ?y) .";
  EXPECT_EQ(run(text, 1, kDefaultTuning)["p"].size(), 2);
  EXPECT_EQ(run(text, 1, kDefaultTuning, {ChaseKind::skolem})["p"].size(), 3);
}

TEST(Engine, RefusesWhatItCannotFinish) {
  const auto fault_of = [](const std::string& text) -> std::string {
    try {
      run(text, 1, kDefaultTuning, {.most_facts = 100});
    } catch (const Fault& fault) {
      return std::to_string(static_cast<int>(fault.kind())) + ' ' + fault.what();
    }
    return "no fault";
  };
  using ::testing::ContainsRegex;
  EXPECT_THAT(fault_of("p(a) . r(?x, !y), p(!y) :- p(?x) ."), ContainsRegex("^4 .*--max-facts"));
  EXPECT_THAT(
      fault_of("p(?x) :- a(?x), ~q(?x) .\nq(?x) :- p(?x) ."),
      ContainsRegex(
          "^1 test.rls:1:1: .*negation.*p depends on ~q by test.rls:1.*q depends on p by test.rls:2"));
  EXPECT_THAT(fault_of("p(#count(?x)) :- p(?x) ."), ContainsRegex("^1 .*cycle through an aggregate"));
  EXPECT_THAT(fault_of("?x = ?y :- e(?x, ?y), ~q(?x) ."), ContainsRegex("^1 .*cycle through equality"));
  EXPECT_EQ(fault_of("?y = ?z :- e(?x, ?y), e(?x, ?z), ?y != ?z ."), "no fault");
}

}  // namespace
}  // namespace stoa::testing
