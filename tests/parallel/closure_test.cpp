#include <gtest/gtest.h>

#include <random>

#include "parallel/fixpoint/circuit.h"
#include "tests/support/programs.h"
#include "tests/support/scratch.h"

namespace stoa::testing {
namespace {

NaiveRule rule_of(NaiveAtom head, std::vector<NaiveAtom> body) {
  return {{std::move(head)}, std::move(body)};
}

// Whether a walk took the first rule. What it found, and the rounds after it, must be the naive result.
bool walks_rightly(const std::set<NaiveAtom>& facts, const std::vector<NaiveRule>& rules) {
  const std::string text = text_of(facts, rules);
  LoadedProgram loaded(text, kTinyTuning);
  Program program(*loaded.store.dictionary);
  for (const Rule& rule : loaded.rules) program.add(rule, kNever);
  Fixpoint fixpoint(loaded.store, program, loaded.monitor);
  fixpoint.reschedule();
  fixpoint.insert(loaded.facts);
  ActiveRule& first = program.rules().front();
  bool walked = false;
  for (uint32_t column = 0; column < first.head().arity && !walked; ++column) {
    const Circuit circuit(first, column, program);
    walked = !circuit.rules().empty();
    if (!walked) continue;
    fixpoint.insert(circuit.walk(loaded.store, fixpoint.equality(), 1e9).value());
    for (ActiveRule* rule : circuit.rules()) rule->seen = fixpoint.epoch();
  }
  while (fixpoint.next_rank()) fixpoint.run_round();
  EXPECT_EQ(ground_part(model_of(loaded.store)), ground_part(naive_model(facts, rules))) << text;
  return walked;
}

std::set<NaiveAtom> random_facts(std::mt19937& random, const std::map<std::string, size_t>& arities) {
  const size_t nodes = 2 + random() % 8;
  std::set<NaiveAtom> facts;
  for (const auto& [predicate, arity] : arities) {
    for (size_t left = 1 + random() % (nodes + 2); left > 0; --left) {
      Tuple terms;
      while (terms.size() < arity) terms.push_back("c" + std::to_string(random() % nodes));
      facts.insert({predicate, terms});
    }
  }
  return facts;
}

TEST(Closure, OfAllRulesWithTwoBinaryAtomsTheWalksDeriveWhatTheyShould) {
  std::mt19937 random(1);
  size_t walks = 0;
  for (unsigned code = 0; code < 81 * 4; ++code) {
    const auto term = [&](unsigned place) { return "?v" + std::to_string(code / 4 / place % 3); };
    const Tuple terms{term(1), term(3), term(9), term(27)};
    if (std::ranges::count(terms, "?v0") == 0 || std::ranges::count(terms, "?v1") == 0) continue;
    const NaiveRule rule =
        rule_of({"p0", {"?v0", "?v1"}}, {{"p" + std::to_string(code % 2), {term(1), term(3)}},
                                         {"p" + std::to_string(code / 2 % 2), {term(9), term(27)}}});
    for (int trial = 0; trial < 3; ++trial)
      walks += walks_rightly(random_facts(random, {{"p0", 2}, {"p1", 2}}), {rule}) ? 1 : 0;
  }
  EXPECT_GE(walks, 3 * 10U);
}

TEST(Closure, WalksThroughSeveralPredicates) {
  const std::vector<std::vector<NaiveRule>> programs{
      {rule_of({"p0", {"?k", "?z"}}, {{"p1", {"?k", "?y"}}, {"pe", {"?y", "?z"}}}),
       rule_of({"p1", {"?k", "?y"}}, {{"p0", {"?k", "?y"}}, {"pu", {"?y"}}})},
      {rule_of({"p0", {"?k", "?z"}}, {{"p1", {"?y", "?k"}}, {"pe", {"?y", "?w"}}, {"pe", {"?z", "?w"}}}),
       rule_of({"p1", {"?y", "?k"}}, {{"p0", {"?k", "?y"}}}),
       rule_of({"p0", {"?y", "?k"}}, {{"p0", {"?k", "?y"}}})},
      {rule_of({"pu", {"?z"}}, {{"pv", {"?y"}}, {"pe", {"?y", "?z"}}}),
       rule_of({"pv", {"?y"}}, {{"pu", {"?y"}}, {"pe", {"c0", "c1"}}})},
      {rule_of({"pt", {"?j", "?z", "?k"}}, {{"pt", {"?j", "?y", "?k"}}, {"pe", {"?z", "?y"}}})},
      {{{{"p0", {"?k", "?z"}}},
        {{"p0", {"?k", "?y"}}, {"pe", {"?y", "?z"}}},
        {{"pu", {"?z"}}},
        {{"!=", {"?y", "?z"}}}}}};
  for (unsigned seed = 0; seed < seeds(100); ++seed) {
    std::mt19937 random(seed);
    const auto facts =
        random_facts(random, {{"p0", 2}, {"p1", 2}, {"pe", 2}, {"pt", 3}, {"pu", 1}, {"pv", 1}});
    const std::vector<NaiveRule>& rules = programs[seed % programs.size()];
    ASSERT_TRUE(walks_rightly(facts, rules)) << "seed " << seed;
  }
}

TEST(Closure, ALongPathThroughTwoPredicatesTakesFewRounds) {
  constexpr size_t kLength = 5000;
  std::string text = "p(k, 0) . q(?k, ?y) :- p(?k, ?y), e(?y, ?z) . p(?k, ?z) :- q(?k, ?y), e(?y, ?z) .\n";
  for (size_t i = 0; i < kLength; ++i)
    text += "e(" + std::to_string(i) + ", " + std::to_string(i + 1) + ") .\n";
  LoadedProgram program(text, kDefaultTuning);
  program.run();
  EXPECT_EQ(model_of(program.store)["p"].size(), kLength + 1);
  EXPECT_LT(program.engine->rounds(), kLength / 50);
}

}  // namespace
}  // namespace stoa::testing
