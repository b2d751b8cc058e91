#include "parallel/transitivity.h"

#include <gtest/gtest.h>

#include <random>
#include <set>

#include "storage/collector.h"
#include "tests/support/programs.h"
#include "tests/support/scratch.h"

namespace stoa::testing {
namespace {

using Pairs = std::set<std::pair<TermId, TermId>>;

TEST(Transitivity, FindsWhatWarshallsAlgorithmDoes) {
  for (unsigned seed = 0; seed < seeds(40); ++seed) {
    std::mt19937 random(seed);
    const TermId nodes = 2 + random() % 25;
    Pairs edges;
    std::vector<TermId> values;
    for (size_t left = random() % (2 * nodes); left > 0; --left) {
      const auto& [from, to] = *edges.emplace(1 + random() % nodes, 1 + random() % nodes).first;
      values.insert(values.end(), {from, to});
    }
    Pairs closed = edges;
    for (TermId via = 1; via <= nodes; ++via) {
      for (TermId from = 1; from <= nodes; ++from) {
        for (TermId to = 1; to <= nodes && closed.contains({from, via}); ++to) {
          if (closed.contains({via, to})) closed.emplace(from, to);
        }
      }
    }
    std::erase_if(closed, [&](const auto& pair) { return edges.contains(pair); });
    Pairs found;
    const Relation relation(make_run(2, values.size() / 2, values, kTinyTuning));
    Relation(missing_from_closure(relation, kTinyTuning)).for_each_row([&](auto row) {
      found.emplace(row[0], row[1]);
    });
    ASSERT_EQ(found, closed) << "seed " << seed;
  }
}

TEST(Transitivity, IsRecognisedInAnyOrderAndOnlyInItsShape) {
  const auto link = [](Variable from, Variable to, TermId name = 7) {
    return Atom(name, as_terms({from, to}));
  };
  const auto fits = [&](const Atom& head, std::vector<Atom> body) {
    return is_transitivity(Rule::generated("", head, std::move(body)));
  };
  EXPECT_TRUE(fits(link(0, 2), {link(0, 1), link(1, 2)}));
  EXPECT_TRUE(fits(link(1, 0), {link(2, 0), {8, {Term::constant(7)}}, link(1, 2)}));
  EXPECT_FALSE(fits(link(2, 0), {link(0, 1), link(1, 2)}));
  EXPECT_FALSE(fits(link(0, 0), {link(0, 1), link(1, 0)}));
  EXPECT_FALSE(fits(link(0, 2), {link(0, 1), link(1, 2, 8)}));
  EXPECT_FALSE(fits(link(0, 2), {link(0, 1), link(1, 2), {8, as_terms({1})}}));
}

}  // namespace
}  // namespace stoa::testing
