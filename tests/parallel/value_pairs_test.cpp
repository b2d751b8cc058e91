#include "parallel/join/value_pairs.h"

#include <fmt/core.h>
#include <gmock/gmock.h>

#include <random>

#include "parallel/operators/rule_body.h"
#include "tests/support/programs.h"
#include "tests/support/scratch.h"

namespace stoa::testing {
namespace {

// No part of a join is large enough to be sorted.
constexpr Tuning kTestsAllPairs{.wide_rows = 1'000'000};

std::string random_value(std::mt19937& random, size_t kind, size_t near) {
  const size_t size = near + random() % 3;
  switch (random() % 40 == 0 ? random() % 8 : kind) {
    case 0:
      return std::to_string(size);
    case 1:
      return fmt::format("{}.{}", size, random() % 2 * 5);
    case 2:
      return fmt::format("\"{:03}\"", size);
    case 3:
      return fmt::format("\"{}-01-01T00:00:00{}\"^^xsd:dateTime", 1900 + size, random() % 2 ? "Z" : "+02:00");
    case 4:
      return fmt::format("\"{}\"^^xsd:{}", size,
                         std::array{"float", "double", "decimal", "int"}[random() % 4]);
    case 5:
      return fmt::format("\"{}-01-01\"^^xsd:date", 1900 + size);
    default:
      return fmt::format("c{}", size);
  }
}

bool pairs_by_values(LoadedProgram& program) {
  const Rule& rule = program.rules.at(0);
  const Conjunction body = body_of(
      rule, rule.head[0].terms, [&](Predicate p) { return program.store.facts(p); }, Equality(program.store));
  return pairs_by_value(body, *program.store.dictionary, kTinyTuning).has_value();
}

TEST(ValuePairs, GiveWhatTestingAllPairsDoes) {
  const std::array conditions{"?t >= ?from, ?t < ?to",
                              "?from < ?t, ?to >= ?t",
                              "STR(?t) = STR(?from)",
                              "?t + 1 = ?to * 1",
                              "?s = STR(?t), ?s = STR(?to)",
                              "?u = ?t + 1, ?u > ?from, ?u <= ?to, ?t != ?from",
                              "EQUALITY(?t, ?from) = true, ?t <= ?to, ?t >= ?from"};
  size_t paired = 0;
  size_t with_results = 0;
  for (unsigned seed = 0; seed < seeds(84); ++seed) {
    std::mt19937 random(seed);
    std::string text = fmt::format(
        "@prefix xsd: <http://www.w3.org/2001/XMLSchema#> . p(?t, ?to) :- at(?t), span(?from, ?to), {} .\n",
        conditions[seed % conditions.size()]);
    if (seed % 5 == 0) text += "?x = ?y :- same(?x, ?y) . same(c3, c40) . same(c7, 12) .\n";
    for (size_t i = 0; i < 60; ++i) {
      const size_t near = random() % 150;
      text += fmt::format("at({}) . ", random_value(random, seed % 6, random() % 150));
      text += fmt::format("span({}, ", random_value(random, seed % 6, near));
      text += fmt::format("{}) .\n", random_value(random, seed % 6, near + 2));
    }
    LoadedProgram sorted(text, kTinyTuning);
    LoadedProgram tested(text, kTestsAllPairs);
    sorted.run();
    tested.run();
    ASSERT_EQ(model_of(sorted.store), model_of(tested.store)) << text;
    paired += pairs_by_values(sorted) ? 1 : 0;
    with_results += model_of(sorted.store)["p"].empty() ? 0 : 1;
  }
  EXPECT_GT(paired, seeds(84) / 2);
  EXPECT_GT(with_results, seeds(84) / 2);
}

TEST(ValuePairs, KeepThePairsThatAreTypeErrors) {
  std::string text = "p(?t) :- at(?t), span(?from, ?to), ?t >= ?from, ?t < ?to . at(\"noon\") .\n";
  for (size_t i = 0; i < 100; ++i)
    text += fmt::format("at({}) . span({}, {}) .\n", 10 * i, 20 * i, 20 * i + 5);
  LoadedProgram program(text, kTinyTuning);
  program.run();
  EXPECT_EQ(model_of(program.store)["p"].size(), 50U);
  const Rule& rule = program.rules.at(0);
  const Conjunction body = body_of(
      rule, rule.head[0].terms, [&](Predicate p) { return program.store.facts(p); }, Equality(program.store));
  const std::optional<Goal> pairs = pairs_by_value(body, *program.store.dictionary, kTinyTuning);
  ASSERT_TRUE(pairs.has_value());
  EXPECT_EQ(pairs.value_or(Goal()).size(), 50U + 100U);
}

}  // namespace
}  // namespace stoa::testing
