#include <fmt/core.h>

#include <array>
#include <memory>
#include <random>

#include "core/tasks.h"
#include "database/prefixes.h"
#include "database/requests.h"
#include "database/sparql_update.h"
#include "database/transaction.h"
#include "query/answer.h"
#include "query/view/graph_view.h"
#include "storage/disk/snapshot.h"
#include "tests/support/programs.h"
#include "tests/support/trial.h"

namespace stoa::testing {
namespace {

// A store on disk, or one in memory, which has neither pages nor a subject index.
class Relations {
 public:
  Relations() = default;
  explicit Relations(const Tuning& tuning)
      : tuning_(tuning), blocks_(std::make_shared<BlockStore>(scratch_.path("db"), Folder::Access::create)) {
    snapshot_.emplace(blocks_, tuning_);
  }

  Store& store() { return snapshot_ ? snapshot_->store() : in_memory_; }

  ChangeSummary update(const std::string& text) {
    return apply_update(parse_request("PREFIX : <e:> " + text, {}, stored_prefixes(store())), {}, store(),
                        monitor_);
  }

  void load(const std::string& name, const std::string& text) {
    update_store({scratch_.write(name, "@prefix : <e:> . " + text)}, {}, Direction::load, store(), monitor_);
  }

  void commit() {
    snapshot_->commit(monitor_);
    snapshot_.emplace(blocks_, tuning_);
  }

  Lines answers(const std::string& text) {
    std::string out;
    TextOutput output([&](std::string_view piece) { out += piece; });
    answer_query(parse_query("PREFIX : <e:> " + text, {}, &store()), store(), {}, output);
    output.close();
    return sorted_lines(out);
  }

  size_t pages_read() {
    const StoredDirectory& stored = store().tables.stored();
    size_t count = 0;
    for (size_t page = 0; page < stored.summaries().size(); ++page)
      count += stored.page_if_read(page) != nullptr ? 1 : 0;
    return count;
  }

 private:
  Scratch scratch_;
  Tuning tuning_;
  Monitor monitor_;
  std::shared_ptr<BlockStore> blocks_;
  std::optional<Snapshot> snapshot_;
  Store in_memory_;
};

// The others depend on which name stands for a class of equal names.
auto figures_of(const Statistics& s) { return std::tuple(s.loaded_facts, s.merged_names); }

TEST(ManyRelations, TheSubjectIndexAnswersAsTheTablesDo) {
  const std::array<const char*, 9> queries{"SELECT * { :n1 a ?c }",
                                           "SELECT * { :n2 ?p ?o }",
                                           "SELECT * { ?s ?p :n3 }",
                                           "SELECT * { ?s ?p ?s }",
                                           "SELECT * { ?s ?p ?p }",
                                           "SELECT * { ?x :p0 ?y . ?y a ?c }",
                                           "SELECT * { :n0 !(:p1|rdf:type) ?o }",
                                           "SELECT ?p (COUNT(*) AS ?n) { ?s ?p ?o } GROUP BY ?p",
                                           "DESCRIBE :n4"};
  for (unsigned seed = 0; seed < seeds(3) && !HasFailure(); ++seed) {
    with_threads(1 + seed % 2, [&] {
      std::mt19937 random(seed);
      const auto name = [&](const char* stem) { return fmt::format(":{}{}", stem, random() % 5); };
      const auto triples = [&](int count) {
        std::string text;
        while (count-- > 0) {
          const std::string subject = name("n");
          const auto kind = random() % 5;
          const std::string predicate = kind < 2 ? "a" : name("p");
          const std::string object = name(kind < 2 ? "C" : kind == 2 ? "p" : "n");
          text += fmt::format("{} {} {} . ", subject, predicate, object);
        }
        return text;
      };
      const std::array<const char*, 4> axioms{":C0 rdfs:subClassOf :C1", ":p0 owl:sameAs :p1",
                                              ":C2 owl:sameAs :C3", ":n1 owl:sameAs :n2"};
      Relations plain;
      Relations indexed(kTinyTuning);
      for (unsigned step = 0; step < 5; ++step) {
        const std::string deleted = triples(12);
        const std::string update = fmt::format("DELETE DATA {{ {} }} ; INSERT DATA {{ {} {} }}", deleted,
                                               triples(step == 0 ? 30 : 5), axioms[(seed + step) % 4]);
        SCOPED_TRACE(fmt::format("seed {}, step {}: {}", seed, step, update));
        EXPECT_EQ(figures_of(indexed.update(update).database), figures_of(plain.update(update).database));
        if (step % 2 == 0) indexed.commit();  // otherwise the stored index is out of date
        ASSERT_TRUE(indexed.store().tables.stored().subjects().has_value());
        for (const char* query : queries) EXPECT_EQ(indexed.answers(query), plain.answers(query)) << query;
      }
    });
  }
}

TEST(ManyRelations, AClassLeavesTheIndexWhenItGrowsLargeAndComesBack) {
  with_threads(1, [] {
    Tuning tuning;
    tuning.block_rows = 8;
    Relations relations(tuning);
    std::string text = "INSERT DATA { :n0 a :Small ; :p :n1 . ";
    for (size_t i = 0; i < kMostIndexedRows; ++i) text += fmt::format(":n{} a :Large . ", i);
    const auto expect_after = [&](const std::string& update, bool is_indexed) {
      relations.update(update);
      relations.commit();
      EXPECT_EQ(relations.store().tables.stored().subjects()->classes.size() > kMostIndexedRows, is_indexed);
      EXPECT_THAT(relations.answers("SELECT * { :n0 a ?c }"), ElementsAre("<e:Large>", "<e:Small>", "?c"));
    };
    expect_after(text + "}", true);
    expect_after("INSERT DATA { :more a :Large }", false);
    expect_after("DELETE DATA { :n7 a :Large }", true);
  });
}

TEST(ManyRelations, ASmallChangeOrQuestionReadsFewPages) {
  with_threads(1, [] {
    Tuning tuning;
    tuning.block_rows = 128;  // four tables on a page
    Relations relations(tuning);
    std::string text = "INSERT DATA { :a owl:sameAs :b ; rdf:_1 :c . ";
    for (int i = 0; i < 400; ++i) text += fmt::format(":s{0} a :C{0} ; :p{0} :o{0} . ", i);
    const Statistics loaded = relations.update(text + "}").database;
    relations.commit();
    ASSERT_GE(relations.store().tables.stored().summaries().size(), 200U);

    EXPECT_THAT(relations.answers("SELECT ?o { :s5 ?p ?o }"), ElementsAre("<e:C5>", "<e:o5>", "?o"));
    const GraphView graph(relations.store(), false);
    EXPECT_LE(graph.goal_for({Term::variable(0), Term::variable(1), Term::variable(2)}).sources.size(), 3U);
    EXPECT_LT(relations.pages_read(), 20U);

    const Statistics grown = relations.update("INSERT DATA { :x a :C77, :New ; :p300 :y }").database;
    EXPECT_EQ(grown.loaded_facts, loaded.loaded_facts + 3);
    EXPECT_EQ(grown.classes, loaded.classes + 1);
    EXPECT_LT(relations.pages_read(), 20U);
    relations.commit();

    const Statistics shrunk = relations.update("DELETE DATA { :s9 a :C9 ; :p9 :o9 }").database;
    EXPECT_EQ(shrunk.classes, loaded.classes);
    EXPECT_EQ(shrunk.properties, loaded.properties - 1);
    EXPECT_EQ(shrunk.derived_facts, loaded.derived_facts);
    EXPECT_LT(relations.pages_read(), 20U);
  });
}

TEST(ManyRelations, ANewEqualityRewritesFactsOnFewPages) {
  with_threads(1, [] {
    Tuning tuning;
    tuning.block_rows = 128;
    Relations relations(tuning);
    std::string text;
    for (int i = 0; i < 400; ++i) text += fmt::format(":s{0} a :C{0} ; :p{0} :o{0} . ", i);
    for (size_t i = 0; i <= kMostIndexedRows; ++i) text += fmt::format(":s{} a :Large . ", i);
    relations.load("data.ttl", text);
    relations.load("rules.rls", "?x = ?y :- :same(?x, ?y) . own(:s5, :o300, 1) . own(:o300, :s5, 2) .");
    relations.commit();

    relations.update("INSERT DATA { :s5 :same :o300 . :s7 :same :o9 . :o9 :same :s11 . :s7 :new :o9 }");
    EXPECT_LT(relations.pages_read(), 20U);
    relations.commit();
    EXPECT_THAT(relations.answers("SELECT * { :o300 a ?c }"), ElementsAre("<e:C5>", "<e:Large>", "?c"));
    const Store& store = relations.store();
    const Equality equality(store);
    ASSERT_EQ(equality.aliases().size(), 3U);
    for (const auto& entry : store.tables) {
      if (store.dictionary->key(entry.first.name) == kAliasSymbol) continue;
      entry.second.all.for_each_row([&](std::span<const TermId> row) {
        for (const TermId name : row)
          EXPECT_EQ(equality.canonical(name), name) << store.dictionary->key(name);
      });
    }
  });
}

}  // namespace
}  // namespace stoa::testing
