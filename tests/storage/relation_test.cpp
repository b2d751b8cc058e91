#include <gtest/gtest.h>

#include "core/tasks.h"
#include "storage/relation/collector.h"
#include "storage/relation/seek.h"
#include "tests/support/row_sets.h"
#include "tests/support/scratch.h"

namespace stoa::testing {
namespace {

// Each combination of arity 0 to 5, the two tunings, and 1 or 8 threads, under several seeds.
template <class Trial>
void for_each_setting(unsigned seeds, Trial trial) {
  for (unsigned seed = 0; seed < seeds && !::testing::Test::HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    std::mt19937 random(seed);
    with_threads(seed / 12 % 2 == 0 ? 1 : 8,
                 [&] { trial(random, seed % 6, seed / 6 % 2 == 0 ? kTinyTuning : kDefaultTuning); });
  }
}

TEST(Collector, GivesTheDistinctUnknownRowsInOrder) {
  for_each_setting(144, [](std::mt19937& random, uint32_t arity, const Tuning& tuning) {
    const TermId most = std::array<TermId, 4>{3, 70, 70'000, 4'000'000'000}[random() % 4];
    std::vector<Tuple> rows(random() % 700);
    for (Tuple& row : rows) row = random_tuple(random, arity, most);
    TupleSet known;
    for (size_t i = 0; i < rows.size(); i += 1 + random() % 9) known.insert(rows[i]);
    if (random() % 2 == 0) known.clear();

    Collector collector(arity, tuning);
    // The bound may be too low for some rows.
    if (random() % 2 == 0) collector.expect(1e6, 50);
    for_each_task(rows.size(), [&](size_t i) { collector.add_row(rows[i]); });
    TupleSet expected(rows.begin(), rows.end());
    for (const Tuple& row : known) expected.erase(row);
    const Relation relation(run_of(arity, known, tuning));
    expect_run_holds(*collector.finish(known.empty() ? nullptr : &relation), expected);
  });
}

TEST(Collector, ProjectsARun) {
  for_each_setting(48, [](std::mt19937& random, uint32_t arity, const Tuning& tuning) {
    const TupleSet rows = random_tuples(random, arity + 1, 200, 9);
    std::vector<uint32_t> columns(random() % 4);
    for (uint32_t& column : columns) column = random() % (arity + 1);
    TupleSet expected;
    for (const Tuple& row : rows) {
      Tuple projected;
      for (const uint32_t column : columns) projected.push_back(row[column]);
      expected.insert(projected);
    }
    expect_run_holds(*project_run(*run_of(arity + 1, rows, tuning), columns, tuning), expected);
  });
}

TEST(Collector, UnitesLongStretchesOfSeveralThreads) {
  for_each_setting(48, [](std::mt19937& random, uint32_t arity, const Tuning& tuning) {
    // Stretches of neighbouring ids, which overlap at times.
    std::vector<std::pair<TermId, TermId>> stretches(60);
    for (auto& [first, end] : stretches) end = (first = 1 + random() % 6000) + random() % 100;
    const auto row_of = [&](TermId id) { return Tuple(1 + arity % 2, id); };
    Collector collector(1 + arity % 2, tuning);
    for_each_task(stretches.size(), [&](size_t i) {
      for (TermId id = stretches[i].first; id < stretches[i].second; ++id) collector.add_row(row_of(id));
    });
    TupleSet expected;
    for (const auto& [first, end] : stretches) {
      for (TermId id = first; id < end; ++id) expected.insert(row_of(id));
    }
    expect_run_holds(*collector.finish(nullptr), expected);
  });
}

TEST(Collector, TransposesPairsOfAnySpreadAndSkew) {
  for_each_setting(96, [](std::mt19937& random, uint32_t size, Tuning tuning) {
    if (random() % 2 == 0) tuning.buffer_rows = 200;
    const TermId least = std::array<TermId, 3>{1, 1000, 4'000'000'000}[random() % 3];
    const TermId spread = std::array<TermId, 5>{1, 9, 5000, 3'000'000, ~TermId{0} - least}[random() % 5];
    const unsigned percent_at_hubs = random() % 2 * 90;
    TupleSet rows;
    TupleSet expected;
    for (size_t i = 0; i < size_t{size} * size * 150; ++i) {
      const TermId subject = 1 + random() % 3000;
      const TermId object = least + random() % (random() % 100 < percent_at_hubs ? 3 : spread);
      rows.insert({subject, object});
      expected.insert({object, subject});
    }
    expect_run_holds(*project_run(*run_of(2, rows, tuning), std::array{1U, 0U}, tuning), expected);
  });
}

// The keys mostly go in step with the rows. Later rounds go back, and so earn the run a directory.
TEST(Seek, FindsWhatABisectionDoes) {
  std::mt19937 random(1);
  for (const unsigned rarity : {2U, 20U, 200U}) {
    std::vector<TermId> rows;
    std::vector<TermId> keys;
    for (TermId key = 1; key < 2000; ++key) {
      const unsigned repeats = random() % rarity == 0 ? random() % 3 : 1;
      for (TermId i = 0; i < repeats; ++i) rows.insert(rows.end(), {key + 5, i});
      keys.insert(keys.end(), random() % rarity == 0 ? random() % 3 : 1, key + 5);
    }
    keys.insert(keys.end(), {0, 5, 2005, ~TermId{0}});
    const RunPtr run = make_run(2, rows.size() / 2, rows, kDefaultTuning);
    for (int round = 0; round < 4; ++round) {
      std::vector<RowRange> ranges(keys.size());
      seek_ranges(*run, std::array<const TermId*, 1>{keys.data()}, keys.size(), ranges.data());
      for (size_t i = 0; i < keys.size(); ++i) {
        const auto expected = std::equal_range(run->column(0), run->column(0) + run->size(), keys[i]);
        ASSERT_EQ(ranges[i].size(), expected.second - expected.first) << keys[i];
        ASSERT_TRUE(ranges[i].size() == 0 || run->column(0) + ranges[i].begin == expected.first) << keys[i];
      }
      std::shuffle(keys.begin(), keys.begin() + 500, random);
    }
    EXPECT_NE(run->key_index().directory(), nullptr);
  }
}

TEST(Relation, AgreesWithASetThroughAppendEraseAndCompact) {
  for_each_setting(24, [](std::mt19937& random, uint32_t arity, const Tuning& tuning) {
    const TermId most = std::array<TermId, 6>{1, 300, 20, 7, 4, 3}[arity];
    Relation relation(arity);
    TupleSet model;
    for (int step = 0; step < 25; ++step) {
      const Relation copy = relation;
      const TupleSet before = model;
      change_at_random(relation, model, random, most, tuning);
      if (random() % 3 == 0) relation.compact(tuning);
      expect_relation_holds(relation, model, random, most, tuning);
      expect_run_holds(*copy.to_run(tuning), before);
    }
  });
}

TEST(Relation, CompactingKeepsFewParts) {
  with_threads(1, [] {
    Relation relation(1);
    for (TermId id = 1; id <= 1000; ++id) {
      relation.append(run_of(1, {{id}}, kDefaultTuning));
      relation.compact(kDefaultTuning);
      ASSERT_LE(relation.parts().size(), 11U);
    }
    EXPECT_EQ(relation.size(), 1000U);
  });
}

TEST(Relation, AMergeKeepsOnlyTheOrdersThatWereAskedFor) {
  with_threads(1, [] {
    Relation relation(3);
    const auto grow = [&](TermId id) {
      relation.append(run_of(3, {{id, 9 - id, 5}}, kDefaultTuning));
      relation.compact(kDefaultTuning);
      return relation.parts().at(0).rows;
    };
    const SegmentPtr first = grow(1);
    first->in_order({1, 2, 0}, kDefaultTuning);
    first->in_order({2, 0, 1}, kDefaultTuning);
    const SegmentPtr second = grow(2);
    EXPECT_EQ(second->orders().size(), 3U);
    EXPECT_EQ(first->orders().size(), 3U) << "another holder's segment stays whole";
    expect_run_holds(second->in_order({1, 2, 0}, kDefaultTuning), {{7, 5, 2}, {8, 5, 1}});
    EXPECT_EQ(grow(3)->orders(), (std::vector<Order>{{0, 1, 2}, {1, 2, 0}}));
  });
}

TEST(Relation, KeepsEpochsApartWhereMergingIsForbidden) {
  with_threads(1, [] {
    Relation relation(1);
    for (TermId id = 1; id <= 4; ++id) relation.append(run_of(1, {{id}}, kTinyTuning), id);
    relation.compact(kDefaultTuning, [](Epoch older, Epoch newer) { return (older <= 2) == (newer <= 2); });
    EXPECT_EQ(relation.parts().size(), 2U);
    expect_run_holds(*relation.until(2).to_run(kTinyTuning), {{1}, {2}});
    expect_run_holds(*relation.since(2).to_run(kTinyTuning), {{3}, {4}});
    EXPECT_TRUE(relation.changed_since(3));
    EXPECT_FALSE(relation.changed_since(4));
  });
}

}  // namespace
}  // namespace stoa::testing
