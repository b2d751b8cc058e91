#include <algorithm>
#include <array>
#include <random>
#include <set>

#include "tests/support/trial.h"

namespace stoa::testing {
namespace {

// Terms are bare words, as in_brief() spells them. In a rule, a capital letter is a variable.
using Triple = std::array<std::string, 3>;
using Graph = std::set<Triple>;

struct TripleRule {
  Triple head;
  std::vector<Triple> body;
};

// clang-format off
const std::vector<TripleRule> kRules{
    {{"X", "type", "D"}, {{"C", "subClassOf", "D"}, {"X", "type", "C"}}},
    {{"X", "type", "D"}, {{"C", "equivalentClass", "D"}, {"X", "type", "C"}}},
    {{"X", "type", "C"}, {{"C", "equivalentClass", "D"}, {"X", "type", "D"}}},
    {{"X", "Q", "Y"}, {{"P", "subPropertyOf", "Q"}, {"X", "P", "Y"}}},
    {{"X", "Q", "Y"}, {{"P", "equivalentProperty", "Q"}, {"X", "P", "Y"}}},
    {{"X", "P", "Y"}, {{"P", "equivalentProperty", "Q"}, {"X", "Q", "Y"}}},
    {{"Y", "Q", "X"}, {{"P", "inverseOf", "Q"}, {"X", "P", "Y"}}},
    {{"Y", "P", "X"}, {{"P", "inverseOf", "Q"}, {"X", "Q", "Y"}}},
    {{"X", "type", "C"}, {{"P", "domain", "C"}, {"X", "P", "Y"}}},
    {{"Y", "type", "C"}, {{"P", "range", "C"}, {"X", "P", "Y"}}},
    {{"Y", "P", "X"}, {{"P", "type", "SymmetricProperty"}, {"X", "P", "Y"}}},
    {{"X", "P", "Z"}, {{"P", "type", "TransitiveProperty"}, {"X", "P", "Y"}, {"Y", "P", "Z"}}},
    {{"X", "type", "R"}, {{"R", "someValuesFrom", "C"}, {"R", "onProperty", "P"}, {"X", "P", "Y"}, {"Y", "type", "C"}}},
    {{"Y", "sameAs", "X"}, {{"X", "sameAs", "Y"}}},
    {{"Y", "P", "O"}, {{"X", "sameAs", "Y"}, {"X", "P", "O"}}},
    {{"S", "Y", "O"}, {{"X", "sameAs", "Y"}, {"S", "X", "O"}}},
    {{"S", "P", "Y"}, {{"X", "sameAs", "Y"}, {"S", "P", "X"}}}};
// clang-format on

using Binding = std::array<const std::string*, 26>;

bool is_variable(const std::string& term) { return term.size() == 1 && term[0] <= 'Z'; }

void apply_rule(const TripleRule& rule, size_t atom, const Binding& binding, const Graph& graph,
                Graph& derived) {
  if (atom == rule.body.size()) {
    Triple head = rule.head;
    for (std::string& term : head) term = is_variable(term) ? *binding[term[0] - 'A'] : term;
    derived.insert(head);
    return;
  }
  for (const Triple& triple : graph) {
    Binding extended = binding;
    bool matches = true;
    for (const size_t i : {1, 0, 2}) {
      const std::string* wanted = &rule.body[atom][i];
      if (is_variable(*wanted)) {
        const std::string*& value = extended[(*wanted)[0] - 'A'];
        wanted = value = value != nullptr ? value : &triple[i];
      }
      matches = *wanted == triple[i];
      if (!matches) break;
    }
    if (matches) apply_rule(rule, atom + 1, extended, graph, derived);
  }
}

std::string closure_in_brief(const Graph& told) {
  Graph graph = told;
  for (size_t before = 0; std::exchange(before, graph.size()) != graph.size();) {
    Graph derived;
    for (const TripleRule& rule : kRules) apply_rule(rule, 0, {}, graph, derived);
    graph.merge(derived);
  }
  std::string text;
  for (const Triple& t : graph) {
    if (t[1] != "sameAs" || t[0] != t[2] || told.contains(t)) text += t[0] + ' ' + t[1] + ' ' + t[2] + " .\n";
  }
  return in_brief(text);
}

std::string as_turtle(const Graph& graph) {
  const std::set<std::string> in_rdfs{"subClassOf", "subPropertyOf", "domain", "range"};
  std::string text;
  for (const Triple& triple : graph) {
    for (const std::string& term : triple)
      text += (term.size() == 1         ? ":"
               : term == "type"         ? "rdf:"
               : in_rdfs.contains(term) ? "rdfs:"
                                        : "owl:") +
              term + ' ';
    text += ".\n";
  }
  return text;
}

// Now and then the vocabulary itself is a class or a property of an axiom, so that axioms are derived.
Triple random_triple(std::mt19937& random, bool with_equality) {
  const auto pick = [&](const Lines& terms) { return terms[random() % terms.size()]; };
  const auto individual = [&] { return pick({"a", "b", "c", "a", "b", "c", "k", "p"}); };
  const auto type = [&] {
    return random() % 8 == 0 ? pick({"SymmetricProperty", "TransitiveProperty"}) : pick({"k", "l", "m"});
  };
  const auto property = [&] {
    return random() % 8 == 0 ? pick({"type", "subClassOf", "inverseOf"}) : pick({"p", "q", "r"});
  };
  switch (random() % (with_equality ? 11 : 10)) {
    case 0:
      return {type(), pick({"subClassOf", "equivalentClass", "someValuesFrom"}), type()};
    case 1:
      return {property(), pick({"subPropertyOf", "equivalentProperty", "inverseOf"}), property()};
    case 2:
      return {property(), pick({"domain", "range"}), type()};
    case 3:
      return {type(), "onProperty", property()};
    case 4:
      return {property(), "type", pick({"SymmetricProperty", "TransitiveProperty"})};
    case 5:
    case 6:
      return {individual(), "type", type()};
    case 10:
      return {individual(), "sameAs", pick({"a", "b", "l", "q"})};
    default:
      return {individual(), property(), individual()};
  }
}

TEST(RandomOntologies, EntailWhatTheRulesOnTriplesDoAfterEachChange) {
  for (unsigned seed = 0; seed < 18; ++seed) {
    std::mt19937 random(seed);
    TrialDatabase db(seed % 2 == 0 ? 1 : 4);
    Graph told;
    std::string changes;
    for (int step = 0; step < 5; ++step) {
      const bool removal = step == 2 || step == 4;
      Graph change;
      if (removal) std::ranges::sample(told, std::inserter(change, change.end()), 3, random);
      while (!removal && change.size() < 6) change.insert(random_triple(random, seed % 3 == 0));
      removal ? db.remove(as_turtle(change)) : db.load(as_turtle(change));
      for (const Triple& triple : change) removal ? void(told.erase(triple)) : void(told.insert(triple));
      changes += (removal ? "remove\n" : "load\n") + as_turtle(change);
      ASSERT_EQ(in_brief(db.exported()), closure_in_brief(told)) << "seed " << seed << '\n' << changes;
    }
  }
}

}  // namespace
}  // namespace stoa::testing
