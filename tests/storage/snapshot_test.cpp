#include "storage/disk/snapshot.h"

#include <fstream>

#include "core/tasks.h"
#include "tests/support/row_sets.h"
#include "tests/support/trial.h"

namespace stoa::testing {
namespace {

namespace fs = std::filesystem;
using Access = Folder::Access;
using Terms = std::map<std::string, TermId>;

// IRIs, literals and blank nodes, a few of them longer than any buffer.
std::string key_number(size_t n) {
  const std::string name = std::to_string(n) + std::string(n % 9973 == 5 ? 300'000 : n % 40, 'x');
  return n % 3 == 0 ? iri_key("e:" + name) : n % 3 == 1 ? literal_key(name) : blank_key(1, name);
}

// Tasks intern overlapping samples of keys, singly and in batches. All must agree with `terms`, which grows.
void intern_at_random(Dictionary& dictionary, Terms& terms, std::mt19937& random, size_t each,
                      size_t choices) {
  std::vector<Lines> keys(32);
  std::vector<std::vector<TermId>> ids(keys.size(), std::vector<TermId>(each));
  for (Lines& sample : keys) {
    while (sample.size() < each) sample.push_back(key_number(random() % choices));
  }
  for_each_task(keys.size(), [&](size_t task) {
    if (task % 2 == 0) {
      dictionary.intern(std::vector<std::string_view>(keys[task].begin(), keys[task].end()),
                        ids[task].data());
    } else {
      for (size_t i = 0; i < each; ++i) ids[task][i] = dictionary.intern(keys[task][i]);
    }
  });
  for (size_t task = 0; task < keys.size(); ++task) {
    for (size_t i = 0; i < each; ++i)
      ASSERT_EQ(terms.try_emplace(keys[task][i], ids[task][i]).first->second, ids[task][i]);
  }
}

void expect_terms(const Dictionary& dictionary, const Terms& terms) {
  EXPECT_EQ(dictionary.size(), terms.size());
  EXPECT_EQ(dictionary.find("<e:absent>"), kNoTerm);
  for (const auto& [key, id] : terms) {
    ASSERT_TRUE(id != kNoTerm && id < dictionary.id_bound());
    ASSERT_EQ(dictionary.find(key), id);
    ASSERT_EQ(dictionary.key(id), key);
    ASSERT_EQ(dictionary.is_literal(id), is_literal(key));
  }
}

class Snapshots : public ::testing::Test {
 protected:
  Snapshot open(Access access, const Tuning& tuning = kTinyTuning) const {
    return {std::make_shared<BlockStore>(scratch_.path("db"), access), tuning};
  }

  void commit(const Tuning& tuning, const std::function<void(Store&)>& change) const {
    Snapshot snapshot = open(Access::create, tuning);
    change(snapshot.store());
    Monitor monitor([](const std::string& warning) { ADD_FAILURE() << warning; });
    snapshot.commit(monitor);
  }

  std::vector<fs::path> table_files() const {
    std::vector<fs::path> files;
    for (const fs::directory_entry& file : fs::directory_iterator(scratch_.path("db/blocks"))) {
      if (file.path().extension() == ".sst") files.push_back(file);
    }
    return files;
  }

  // Changes relations of arity 0 to 3 at each commit, and reads all back after it.
  void expect_random_commits(int commits, const Tuning& tuning) {
    constexpr std::array<TermId, 4> kMost{1, 300, 20, 7};
    std::array<TupleSet, 4> all;
    std::array<TupleSet, 4> told;
    Terms terms;
    TermId name = kNoTerm;
    for (int version = 0; version < commits && !HasFailure(); ++version) {
      SCOPED_TRACE(version);
      commit(tuning, [&](Store& store) {
        // The manifest checks that ids exist.
        for (size_t n = 0; version == 0 && n < 1000; ++n)
          terms[key_number(n)] = store.dictionary->intern(key_number(n));
        name = terms[key_number(0)];
        intern_at_random(*store.dictionary, terms, random_, 1, 3000);
        for (int packs = version % 3; packs > 0; --packs) {
          store.dictionary->pack(version % 5 < 3 ? Dictionary::KeyRoom::kept : Dictionary::KeyRoom::freed);
          if (version % 2 == 0) intern_at_random(*store.dictionary, terms, random_, 1, 3000);
          if (version % 4 == 2) expect_terms(*store.dictionary, terms);
        }
        for (uint32_t arity = 0; arity < 4; ++arity) {
          change_at_random(store.table({name, arity}).all, all[arity], random_, kMost[arity], tuning);
          change_at_random(store.table({name, arity}).told, told[arity], random_, kMost[arity], tuning);
        }
        store.notes["version"] = std::to_string(version);
      });
      Snapshot reader = open(Access::read, tuning);
      EXPECT_EQ(reader.store().notes["version"], std::to_string(version));
      if (version % 5 == 4) expect_terms(*reader.store().dictionary, terms);
      for (uint32_t arity = 0; arity < 4; ++arity) {
        const Table& table = reader.store().table({name, arity});
        expect_relation_holds(table.all, all[arity], random_, kMost[arity], tuning);
        expect_relation_holds(table.told, told[arity], random_, kMost[arity], tuning);
      }
    }
  }

  // Makes `rows` all the facts of the database.
  void replace_facts(const TupleSet& rows) const {
    commit(kTinyTuning, [&](Store& store) {
      store.table({store.dictionary->intern("<e:p>"), 2}).all = Relation(run_of(2, rows, kTinyTuning));
    });
  }

  static RunPtr facts_of(const Snapshot& snapshot) {
    return snapshot.store().facts({snapshot.store().dictionary->find("<e:p>"), 2}).to_run(kTinyTuning);
  }

  Scratch scratch_;
  std::mt19937 random_{7};
};

TEST(Dictionary, GivesEachKeyOneIdWhileItGrowsOnEightThreads) {
  with_threads(8, [] {
    std::mt19937 random(1);
    Dictionary dictionary;
    Terms terms;
    intern_at_random(dictionary, terms, random, 5000, 150'000);
    expect_terms(dictionary, terms);
  });
}

// Enough that most of them count as scattered, and have their keys prefetched.
TEST(Dictionary, KnowsKeysThatRecurFarApart) {
  with_threads(4, [] {
    std::vector<std::string> keys(300'000);
    for (size_t i = 0; i < keys.size(); ++i) keys[i] = "<" + std::to_string(i) + ">";
    std::vector<std::string_view> twice(keys.begin(), keys.end());
    twice.insert(twice.end(), keys.begin(), keys.end());
    std::shuffle(twice.begin(), twice.end(), std::mt19937(1));
    Dictionary dictionary;
    std::vector<TermId> ids(twice.size());
    for_each_range(twice.size(), 1000, [&](size_t begin, size_t end) {
      dictionary.intern({&twice[begin], end - begin}, &ids[begin]);
    });
    EXPECT_EQ(dictionary.size(), keys.size());
    EXPECT_TRUE(std::ranges::equal(ids, twice, {}, [&](TermId id) { return dictionary.key(id); }));
  });
}

TEST_F(Snapshots, TermsKeepTheirIdsAcrossCommits) {
  with_threads(8, [&] {
    Terms terms;
    for (const size_t each : {300, 1, 200, 2}) {
      commit(kDefaultTuning,
             [&](Store& store) { intern_at_random(*store.dictionary, terms, random_, each, 20'000); });
      expect_terms(*open(Access::read).store().dictionary, terms);
    }
  });
}

TEST_F(Snapshots, LongKeysAndMegabytesOfKeysComeBack) {
  with_threads(2, [&] {
    std::vector<std::string> keys(3000);
    for (size_t i = 0; i < keys.size(); ++i) {
      const size_t length = i % 1000 == 7 ? size_t{5} << 20 : random_() % 6000;
      keys[i] = "<" + std::to_string(i) + std::string(length, static_cast<char>('a' + i % 26));
    }
    std::vector<TermId> ids(keys.size());
    commit(kDefaultTuning, [&](Store& store) {
      for_each_task(keys.size(), [&](size_t i) { ids[i] = store.dictionary->intern(keys[i]); });
    });
    Snapshot stored = open(Access::read);
    for (size_t i = 0; i < keys.size(); ++i) {
      ASSERT_TRUE(stored.store().dictionary->key(ids[i]) == keys[i]) << i;
      ASSERT_EQ(stored.store().dictionary->find(keys[i]), ids[i]);
    }
  });
}

TEST_F(Snapshots, ChangesIngestedAsFilesComeBack) {
  with_threads(8, [&] { expect_random_commits(10, kTinyTuning); });
}

TEST_F(Snapshots, FortyChangesThroughTheLogComeBackFromFewFiles) {
  Tuning tuning = kTinyTuning;
  tuning.ingest_rows = size_t{1} << 26;
  with_threads(1, [&] { expect_random_commits(40, tuning); });
  EXPECT_LE(table_files().size(), 20U);
}

TEST_F(Snapshots, AReaderKeepsItsVersionWhileAWriterCommits) {
  with_threads(1, [&] {
    const TupleSet first = random_tuples(random_, 2, 100, 50);
    replace_facts(first);
    const Snapshot reader = open(Access::read);
    TupleSet last;
    for (int version = 0; version < 20; ++version) replace_facts(last = random_tuples(random_, 2, 9, 50));
    expect_run_holds(*facts_of(reader), first);
    expect_run_holds(*facts_of(open(Access::read)), last);
  });
}

TEST_F(Snapshots, WhatIsNotCommittedLeavesNothing) {
  with_threads(1, [&] {
    open(Access::create).store().dictionary->intern("<e:lost>");
    EXPECT_FALSE(fs::exists(scratch_.path("db")));
    replace_facts({{1, 2}});
    open(Access::write).store().tables.clear();
    expect_run_holds(*facts_of(open(Access::read)), {{1, 2}});
  });
}

TEST_F(Snapshots, DamagedFilesAreReportedAndNeverReadAsFacts) {
  with_threads(1, [&] {
    replace_facts(random_tuples(random_, 2, 100, 50));
    ASSERT_FALSE(table_files().empty());
    for (const fs::path& file : table_files())
      std::fstream(file, std::ios::in | std::ios::out | std::ios::binary).seekp(20) << "damage";
    const std::string failure = failure_of([&] {
      const RunPtr facts = facts_of(open(Access::read));
      tuples_of(*facts, facts->rows());
    });
    EXPECT_THAT(failure, HasSubstr("the database is damaged"));
  });
}

}  // namespace
}  // namespace stoa::testing
