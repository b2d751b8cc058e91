#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <mutex>
#include <random>

#include "parallel/join/join.h"
#include "tests/support/scratch.h"

namespace stoa::testing {
namespace {

using Pairs = std::vector<std::array<TermId, 2>>;
using Paths = std::vector<std::array<TermId, 4>>;

Goal goal_of(const Pairs& pairs, Variable from, const Tuning& tuning) {
  std::vector<TermId> values;
  for (const auto& pair : pairs) values.insert(values.end(), pair.begin(), pair.end());
  return {Relation(make_run(2, pairs.size(), values, tuning)),
          {Term::variable(from), Term::variable(from + 1)}};
}

// Every match of a(0, 1), b(1, 2), ..., as often as it is found.
Conjunction chain_of(const std::vector<Pairs>& relations, const Tuning& tuning) {
  Conjunction chain;
  chain.counted = true;
  for (const Pairs& pairs : relations) chain.goals.push_back(goal_of(pairs, chain.variable_count++, tuning));
  ++chain.variable_count;
  for (Variable v = 0; v < chain.variable_count; ++v) chain.output.push_back(Term::variable(v));
  return chain;
}

// Half of the edges leave node 0.
Pairs edges_with_a_hub(std::mt19937& random, size_t count) {
  const auto node = [&] { return static_cast<TermId>(random() % 8 == 0 ? 0 : random() % 60); };
  Pairs edges;
  for (size_t i = 0; i < count; ++i) edges.push_back({i % 2 == 0 ? 0 : node(), node()});
  std::ranges::sort(edges);
  edges.erase(std::unique(edges.begin(), edges.end()), edges.end());
  return edges;
}

TEST(Skew, JoinsOverHubsFindEachMatchOnce) {
  for (unsigned seed = 0; seed < 8; ++seed) {
    std::mt19937 random(seed);
    const std::vector<Pairs> edges{edges_with_a_hub(random, 4 + 10 * seed), edges_with_a_hub(random, 150),
                                   edges_with_a_hub(random, 150)};
    Paths expected;
    for (const auto& a : edges[0]) {
      for (const auto& b : edges[1]) {
        for (const auto& c : edges[2]) {
          if (a[1] == b[0] && b[1] == c[0]) expected.push_back({a[0], a[1], b[1], c[1]});
        }
      }
    }
    for (const size_t threads : {1, 2, 7, 64}) {
      Paths found;
      std::mutex mutex;
      with_threads(threads, [&] {
        Dictionary dictionary;
        Join(chain_of(edges, kTinyTuning), dictionary, kTinyTuning).run([&](Columns columns, size_t count) {
          const std::lock_guard lock(mutex);
          for (size_t i = 0; i < count; ++i)
            found.push_back({columns[0][i], columns[1][i], columns[2][i], columns[3][i]});
          return true;
        });
      });
      std::ranges::sort(found);
      EXPECT_EQ(found, expected) << "seed " << seed << ", " << threads << " threads";
    }
  }
}

// A task holds rows back until its batch is full, so a short batch marks the end of a task.
TEST(Skew, TheNeighboursOfOneHubAreSharedAmongTasks) {
  constexpr Tuning kTuning{.batch_rows = 4096, .task_rows = 100};
  constexpr TermId kNeighbours = 4000;
  Pairs neighbours;
  for (TermId i = 0; i < kNeighbours; ++i) neighbours.push_back({1, i});
  std::atomic<size_t> rows = 0;
  std::atomic<size_t> batches = 0;
  with_threads(4, [&] {
    Dictionary dictionary;
    Join(chain_of({{{0, 1}}, neighbours}, kTuning), dictionary, kTuning).run([&](Columns, size_t count) {
      rows += count;
      ++batches;
      return true;
    });
  });
  EXPECT_EQ(rows, kNeighbours);
  EXPECT_GE(batches, kNeighbours / kTuning.task_rows);
}

}  // namespace
}  // namespace stoa::testing
