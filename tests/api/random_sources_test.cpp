#include <fmt/core.h>

#include <filesystem>
#include <map>
#include <random>
#include <set>

#include "database/transaction.h"
#include "query/graph_export.h"
#include "query/patch.h"
#include "storage/disk/snapshot.h"
#include "tests/support/programs.h"
#include "tests/support/trial.h"

namespace stoa::testing {
namespace {

constexpr const char* kSourcePrefixes =
    "@prefix : <e:> . @prefix owl: <http://www.w3.org/2002/07/owl#> .\n"
    "@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .\n";

std::set<std::string> patched(const Lines& before, const std::string& patch) {
  std::set<std::string> lines(before.begin(), before.end());
  for (const std::string& row : sorted_lines(patch)) {
    if (row.starts_with("D ")) EXPECT_EQ(lines.erase(row.substr(2)), 1) << row;
  }
  for (const std::string& row : sorted_lines(patch)) {
    if (row.starts_with("A ")) EXPECT_TRUE(lines.insert(row.substr(2)).second) << row;
  }
  return lines;
}

// A few overlapping files that change, and a database that follows them.
class ChangingFiles {
 public:
  explicit ChangingFiles(unsigned seed) : seed_(seed), random_(seed) {
    // So that the subjects lie on several pages of terms.
    std::string filler;
    for (int i = 0; i < kIndividuals; ++i) {
      filler += fmt::format(":i{} a :Known . :list :has", i);
      for (int other = 0; other < 200; ++other) filler += fmt::format(" :f{}_{},", i, other);
      filler += " :end .\n";
    }
    const std::string path = scratch_.write("filler.ttl", kSourcePrefixes + filler);
    if (seed % 2 == 0) return;
    change([&](Store& store, Monitor& monitor, Spill&) {
      update_store({path}, options(), Direction::load, store, monitor);
    });
    drop(path);
  }

  void step() {
    const std::string name =
        fmt::format("in/{}", pick({"a.trig", "b.trig", "c.trig", "d.trig", "r.rls", "s.rls"}));
    const std::string path = scratch_.path(name);
    const bool is_loaded = loaded_.contains(path);
    const size_t choice = below(12);
    story_ += fmt::format("--- {} {}\n", choice, name);
    if (!is_loaded || choice < 4) {
      edit(name);
      load({path}, is_loaded || choice < 6);
    } else if (choice < 6) {
      drop(path);
      std::filesystem::remove(path);
    } else if (choice < 9) {
      edit(name);
      edit(choice == 6 ? "in/a.trig" : "in/e.trig");
      const std::string gone = *std::next(loaded_.begin(), static_cast<ptrdiff_t>(below(loaded_.size())));
      if (gone != path) std::filesystem::remove(gone);
      load({scratch_.path("in")}, true);
    } else if (choice == 9) {
      load({path}, false);
    } else {
      // That takes out what others state too, until they are loaded again.
      change([&](Store& store, Monitor& monitor, Spill& spill) {
        update_store({path}, options(), Direction::remove, store, monitor, &spill);
      });
      std::filesystem::remove(path);
      loaded_.erase(path);
      if (!loaded_.empty()) load({scratch_.path("in")}, choice == 10);
    }
    expect_as_a_fresh_load();
  }

 private:
  static constexpr int kIndividuals = 6;

  size_t below(size_t bound) { return random_() % bound; }
  std::string pick(std::initializer_list<std::string> choices) {
    return choices.begin()[below(choices.size())];
  }
  std::string individual() { return fmt::format(":i{}", below(kIndividuals)); }
  std::string type() { return pick({":A", ":B", ":C"}); }
  std::string property() { return pick({":p", ":q"}); }

  std::string statement() {
    switch (below(14)) {
      case 0:
        return fmt::format("{} rdfs:subClassOf {} .", type(), type());
      case 1:
        return fmt::format("{} rdfs:subClassOf [ owl:onProperty {} ; owl:hasValue {} ] .", type(), property(),
                           individual());
      case 2:
        return fmt::format("{} :r [ :r [ a {} ] ], [ :r [ a {} ] ] .", individual(), type(), type());
      case 3:
        return fmt::format("_:n{} :r _:n{} .", below(3), below(3));
      case 4:
        return fmt::format(":g {{ {} {} {} }}", individual(), property(), pick({individual(), "[]", "1"}));
      case 5:
        return seed_ % 3 == 0 ? fmt::format("{} owl:sameAs {} .", individual(), individual())
                              : ":p a owl:TransitiveProperty .";
      case 6:
      case 7:
        return fmt::format("{} a {} .", individual(), type());
      default:
        return fmt::format("{} {} {} .", individual(), property(), individual());
    }
  }

  std::string rule() {
    return pick({":s(?x, ?y) :- :p(?x, ?y) .", ":s(?x, ?z) :- :s(?x, ?y), :q(?y, ?z) .",
                 ":Lone(?x) :- :A(?x), ~:s(?x, _) .", ":count(?x, #count(?y)) :- :q(?x, ?y) .",
                 ":count(?x, #count(?y)) :- :q(?x, ?y), :B(?y) .",
                 ":total(:all, #sum(?n, ?k, ?x)) :- row(?k, ?x, ?n) .", ":Flagged(?x) :- flag(), :C(?x) .",
                 "flag() .", fmt::format("row(\"k\", \"x\", {}) .", below(3)),
                 fmt::format(":q({}, {}) .", individual(), individual())});
  }

  void edit(const std::string& name) {
    const bool has_rules = name.ends_with(".rls");
    Lines& lines = texts_[name];
    std::erase_if(lines, [&](const std::string&) { return below(3) == 0; });
    for (size_t more = below(has_rules ? 4 : 9); more > 0; --more)
      lines.insert(lines.begin() + static_cast<ptrdiff_t>(below(lines.size() + 1)),
                   has_rules ? rule() : statement());
    std::string text = kSourcePrefixes;
    if (has_rules) {
      text += fmt::format(
          "@import row :- csv {{ resource = \"../{}.csv\", format = (string, string, int) }} .\n", name[3]);
      scratch_.write(fmt::format("{}.csv", name[3]), fmt::format("k,x,{}\nl,x,{}\n", below(3), below(2)));
    }
    for (const std::string& line : lines) text += line + '\n';
    scratch_.write(name, text);
    story_ += name + ":\n" + text;
  }

  ChangeOptions options() const { return {.reasoning = seed_ % 5 == 0 ? Reasoning::dl : Reasoning::rl}; }

  void load(const std::vector<std::string>& paths, bool replace) {
    ChangeOptions how = options();
    how.replace = replace;
    change([&](Store& store, Monitor& monitor, Spill& spill) {
      update_store(paths, how, Direction::load, store, monitor, &spill);
    });
    loaded_.clear();
    for (const auto& entry : std::filesystem::directory_iterator(scratch_.path("in")))
      loaded_.insert(entry.path());
  }

  void drop(const std::string& path) {
    change([&](Store& store, Monitor& monitor, Spill&) { drop_sources({path}, options(), store, monitor); });
    loaded_.erase(path);
  }

  static Lines exported(Store& store) {
    std::string text;
    TextOutput output([&](std::string_view piece) { text += piece; });
    Monitor quiet;
    export_graph(store, FactKinds::all, Format::nquads, output, quiet);
    output.close();
    return sorted_lines(text);
  }

  // Some seeds take it in slices, and on tiny blocks.
  void change(const std::function<void(Store&, Monitor&, Spill&)>& work) {
    with_threads(1 + seed_ % 3, [&] {
      const bool is_sliced = seed_ % 4 >= 2 && !texts_.empty();
      Monitor monitor;
      Snapshot snapshot(std::make_shared<BlockStore>(scratch_.path("db"), Folder::Access::create),
                        is_sliced ? kTinyTuning : kDefaultTuning);
      Spill spill(snapshot, is_sliced ? 3 : UINT64_MAX);
      std::string patch;
      {
        Store before = snapshot.store();
        work(snapshot.store(), monitor, spill);
        TextOutput output([&](std::string_view piece) { patch += piece; });
        write_patch(before, snapshot.store(), output, monitor);
        output.close();
      }
      const Lines after = exported(snapshot.store());
      EXPECT_EQ(patched(export_, patch), std::set(after.begin(), after.end())) << story_;
      export_ = after;
      snapshot.commit(monitor);
    });
  }

  void expect_as_a_fresh_load() {
    Store fresh;
    Monitor monitor;
    if (!loaded_.empty())
      update_store({loaded_.begin(), loaded_.end()}, options(), Direction::load, fresh, monitor);
    ASSERT_EQ(without_labels(export_), without_labels(exported(fresh))) << story_;
    Database database(scratch_.path("db"), Database::Access::read);
    EXPECT_EQ(database.statistics().loaded_facts, statistics_of(fresh).loaded_facts) << story_;
    EXPECT_EQ(database.statistics().user_rules, statistics_of(fresh).user_rules) << story_;
    const std::vector<SourceSummary> sources = database.sources();
    ASSERT_EQ(sources.size(), loaded_.size()) << story_;
    for (const SourceSummary& source : sources) {
      Store alone;
      const ChangeSummary own =
          update_store({source.name}, {.reasoning = Reasoning::none}, Direction::load, alone, monitor);
      EXPECT_EQ(std::pair(source.facts, source.rules), std::pair(own.facts_added, own.rules_added))
          << source.name << story_;
      EXPECT_EQ(source.state, SourceSummary::State::unchanged) << source.name << story_;
    }
  }

  unsigned seed_;
  std::mt19937 random_;
  Scratch scratch_;
  std::map<std::string, Lines> texts_;
  std::set<std::string> loaded_;
  Lines export_;
  std::string story_;
};

TEST(RandomSources, TheDatabaseEqualsAFreshLoadAndEachPatchTurnsOneExportIntoTheNext) {
  for (unsigned seed = 0; seed < seeds(20) && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    ChangingFiles files(seed);
    for (int step = 0; step < 14 && !HasFailure(); ++step) files.step();
  }
}

}  // namespace
}  // namespace stoa::testing
