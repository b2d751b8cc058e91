#include <fmt/core.h>

#include <random>
#include <set>

#include "tests/support/programs.h"
#include "tests/support/trial.h"

namespace stoa::testing {
namespace {

// Graph, subject, predicate, object. The default graph's name is empty.
using Quad = std::array<std::string, 4>;
using Quads = std::set<Quad>;

std::string trig(const Quads& quads) {
  std::string text;
  for (const auto& [g, s, p, o] : quads)
    text += g.empty() ? fmt::format("{} {} {} .\n", s, p, o)
                      : fmt::format("GRAPH {} {{ {} {} {} }}\n", g, s, p, o);
  return text;
}

// Makes random operations, and carries them out on a set of quads.
class QuadModel {
 public:
  // With `schema`, few names serve as classes, properties and individuals alike. WHERE then asks named graphs
  // only, which hold nothing derived.
  QuadModel(unsigned seed, bool schema) : random_(seed), schema_(schema) {}

  const Quads& quads() const { return quads_; }

  std::string insertion(int count) {
    Quads some;
    while (count-- > 0) some.insert({graph(), name(), predicate(), name()});
    quads_.insert(some.begin(), some.end());
    return "INSERT DATA { " + trig(some) + '}';
  }

  std::string operation() {
    const unsigned choice = below(12);
    return choice < 4    ? insertion(4)
           : choice < 7  ? deletion()
           : choice < 9  ? reversal()
           : choice < 11 ? transfer()
                         : clearing();
  }

 private:
  unsigned below(size_t bound) { return random_() % bound; }
  std::string name() { return fmt::format(":n{}", below(6)); }
  std::string named_graph() { return fmt::format(":g{}", below(3)); }
  std::string graph() { return below(2) == 0 ? "" : named_graph(); }
  static std::string reference(const std::string& graph) {
    return graph.empty() ? "DEFAULT" : "GRAPH " + graph;
  }

  std::string predicate() {
    constexpr std::array kSchema{"rdfs:subClassOf", "rdfs:subPropertyOf", "rdfs:domain", "owl:inverseOf",
                                 "owl:sameAs"};
    const unsigned choice = below(schema_ ? 4 : 3);
    return choice == 0 ? "a" : choice < 3 ? name() : kSchema[below(kSchema.size())];
  }

  std::string deletion() {
    Quads some{{graph(), name(), predicate(), name()}};
    for (int n = 0; n < 2 && !quads_.empty(); ++n)
      some.insert(*std::next(quads_.begin(), below(quads_.size())));
    for (const Quad& quad : some) quads_.erase(quad);
    return "DELETE DATA { " + trig(some) + '}';
  }

  std::string reversal() {
    const std::string from = schema_ ? named_graph() : graph();
    const std::string to = graph();
    const std::string subject = name();
    Quads added;
    std::erase_if(quads_, [&](const Quad& quad) {
      if (quad[0] != from || quad[1] != subject) return false;
      added.insert({to, quad[3], quad[2], subject});
      return true;
    });
    quads_.merge(added);
    return fmt::format("DELETE {{ {0} }} INSERT {{ {1} }} WHERE {{ {0} }}",
                       trig({{from, subject, "?p", "?o"}}), trig({{to, "?o", "?p", subject}}));
  }

  void erase_graph(const std::string& graph) {
    std::erase_if(quads_, [&](const Quad& quad) { return quad[0] == graph; });
  }

  std::string transfer() {
    const std::string verb = std::array{"ADD", "COPY", "MOVE"}[below(3)];
    const std::string from = graph();
    const std::string to = graph();
    Quads copies;
    for (const auto& [g, s, p, o] : quads_) {
      if (g == from) copies.insert({to, s, p, o});
    }
    if (from != to && (from.empty() || !copies.empty())) {
      if (verb != "ADD") erase_graph(to);
      if (verb == "MOVE") erase_graph(from);
      quads_.merge(copies);
    }
    return fmt::format("{} SILENT {} TO {}", verb, reference(from), reference(to));
  }

  std::string clearing() {
    if (below(4) != 0) {
      const std::string chosen = graph();
      erase_graph(chosen);
      return "CLEAR " + reference(chosen);
    }
    const bool all = below(2) == 0;
    std::erase_if(quads_, [&](const Quad& quad) { return all || !quad[0].empty(); });
    return all ? "DROP ALL" : "DROP NAMED";
  }

  std::mt19937 random_;
  bool schema_;
  Quads quads_;
};

// With union graphs, the fresh database gets each triple in its default graph too, and needs no such setting.
void expect_same_as_a_load(Reasoning reasoning, bool union_graphs) {
  for (unsigned seed = 0; seed < seeds(6) && !::testing::Test::HasFailure(); ++seed) {
    QuadModel model(seed, reasoning != Reasoning::none);
    TrialDatabase db(1 + seed % 3);
    db.load("", {.reasoning = reasoning, .union_graphs = union_graphs});
    std::string history;
    for (int step = 0; step < 6 && !::testing::Test::HasFailure(); ++step) {
      std::string request = step == 0 ? model.insertion(20) : model.operation();
      for (int more = step % 4; more > 0; --more) request += " ;\n" + model.operation();
      history += "# request\n" + request + '\n';
      const ChangeSummary summary = db.database.update(request);
      EXPECT_EQ(summary.database.loaded_facts, model.quads().size());

      Quads expected = model.quads();
      for (const auto& [g, s, p, o] : model.quads()) {
        if (union_graphs) expected.insert({"", s, p, o});
      }
      TrialDatabase fresh;
      fresh.load(trig(expected), {.reasoning = reasoning});
      // A loaded `x owl:sameAs x` is exported, and a derived one is not.
      const auto facts = [](TrialDatabase& database) {
        Lines lines = sorted_lines(database.exported({.format = "nq"}));
        std::erase_if(lines, [](const std::string& line) {
          const std::string subject = line.substr(0, line.find(' '));
          return line.ends_with("#sameAs> " + subject + " .");
        });
        return lines;
      };
      EXPECT_EQ(facts(db), facts(fresh)) << "seed " << seed << '\n' << history;
    }
  }
}

TEST(RandomUpdates, ActOnASetOfQuads) { expect_same_as_a_load(Reasoning::none, false); }
TEST(RandomUpdates, DeriveWhatALoadFromNothingDoes) { expect_same_as_a_load(Reasoning::rl, false); }
TEST(RandomUpdates, WithUnionGraphsDeriveWhatOneGraphDoes) { expect_same_as_a_load(Reasoning::rl, true); }

}  // namespace
}  // namespace stoa::testing
