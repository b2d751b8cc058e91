#include <algorithm>
#include <random>
#include <sstream>

#include "tests/support/programs.h"
#include "tests/support/trial.h"
#include "tests/support/triple_rules.h"

namespace stoa::testing {
namespace {

bool is_number(const std::string& word) { return word[0] <= '9'; }

std::string prefixed(const std::string& word) {
  const std::set<std::string> in_rdf{"type", "first", "rest", "nil"};
  const std::set<std::string> in_rdfs{"subClassOf", "subPropertyOf", "domain", "range"};
  if (is_number(word)) return word;
  if (word == "integer" || word == "string") return "xsd:" + word;
  if (in_rdf.contains(word) || in_rdfs.contains(word))
    return (in_rdf.contains(word) ? "rdf:" : "rdfs:") + word;
  return (word.size() == 1 || is_number(word.substr(1)) ? ":" : "owl:") + word;
}

std::string as_turtle(const Triples& triples) {
  std::string text;
  for (const Triple& t : triples)
    text += prefixed(t[0]) + ' ' + prefixed(t[1]) + ' ' + prefixed(t[2]) + " .\n";
  return text;
}

Triples parsed(const std::string& ntriples) {
  Triples triples;
  std::istringstream in(ntriples);
  std::string dot;
  for (Triple triple; in >> triple[0] >> triple[1] >> triple[2] >> dot;) {
    for (std::string& term : triple) {
      term.pop_back();
      term = term[0] == '"' ? term.substr(1, 1) : term.substr(term.find_last_of("#:") + 1);
    }
    triples.insert(triple);
  }
  return triples;
}

// What is RDF, less the triples that no export has, the vocabulary's own declarations, and the datatype of a
// name that is the same as a literal.
Triples comparable(Triples triples) {
  std::erase_if(triples, [](const Triple& t) {
    return is_number(t[0]) || is_number(t[1]) || (t[1] == "sameAs" && t[0] == t[2]) || t[2] == "Datatype" ||
           t[2] == "AnnotationProperty" || (t[1] == "type" && t[2] == "integer");
  });
  return triples;
}

// Now and then the vocabulary itself is a class or a property of an axiom, so that axioms are derived.
class RandomAxioms {
 public:
  explicit RandomAxioms(std::mt19937& random) : random_(random) {}

  void add_to(Triples& triples) {
    out_ = &triples;
    const size_t kind = random_() % 20;
    if (kind < 4) return add(individual(), "type", type());
    if (kind < 9) return add(individual(), property(), one_in(8) ? pick({"7", "8"}) : individual());
    if (kind < 14) return class_axiom();
    kind < 18 ? property_axiom() : constraint();
  }

 private:
  bool one_in(size_t n) { return random_() % n == 0; }
  std::string pick(const Lines& words) { return words[random_() % words.size()]; }
  std::string individual() { return one_in(16) ? pick({"k", "p"}) : pick({"a", "b", "c", "d"}); }
  std::string type() {
    return one_in(12)
               ? pick({"SymmetricProperty", "TransitiveProperty", "Thing", "Thing", "Class", "Nothing"})
               : pick({"k", "l", "m", "n", "o"});
  }
  std::string property() {
    return one_in(20) ? pick({"subClassOf", "inverseOf", "domain"}) : pick({"p", "q", "r", "s"});
  }
  std::string node() { return 'n' + std::to_string(++nodes_); }
  void add(std::string s, std::string p, std::string o) {
    out_->insert({std::move(s), std::move(p), std::move(o)});
  }

  std::string list(std::string (RandomAxioms::*member)(), size_t least = 1) {
    std::string rest = "nil";
    for (size_t left = least + random_() % (4 - least); left > 0; --left) {
      const std::string cell = node();
      add(cell, "first", (this->*member)());
      add(cell, "rest", std::exchange(rest, cell));
    }
    return rest;
  }

  void class_axiom() {
    const std::string c = type();
    const size_t kind = random_() % 12;
    if (kind < 3) return add(c, pick({"subClassOf", "subClassOf", "equivalentClass"}), type());
    if (kind == 3) return add(c, "type", "Class");
    if (kind < 6) return add(c, pick({"intersectionOf", "unionOf"}), list(&RandomAxioms::type));
    if (kind == 6)
      return one_in(2) ? add(c, "oneOf", list(&RandomAxioms::individual))
                       : add(c, "hasKey", list(&RandomAxioms::property));
    add(c, "onProperty", property());
    if (kind < 10) return add(c, pick({"someValuesFrom", "allValuesFrom"}), one_in(8) ? "integer" : type());
    if (kind == 10) return add(c, "hasValue", one_in(4) ? "7" : individual());
    add(c, pick({"maxCardinality", "maxQualifiedCardinality"}), pick({"0", "1", "1"}));
    add(c, "onClass", type());
  }

  void property_axiom() {
    const std::string p = property();
    const size_t kind = random_() % 10;
    if (kind < 3) return add(p, pick({"subPropertyOf", "equivalentProperty", "inverseOf"}), property());
    if (kind < 6) return add(p, pick({"domain", "range"}), type());
    if (kind == 6) return add(p, "propertyChainAxiom", list(&RandomAxioms::property));
    if (kind == 7) return add(individual(), "sameAs", pick({"a", "b", "l", "q"}));
    add(p, "type",
        pick({"SymmetricProperty", "TransitiveProperty", "FunctionalProperty", "InverseFunctionalProperty",
              "ObjectProperty", "DatatypeProperty"}));
  }

  void constraint() {
    const size_t kind = random_() % 9;
    if (kind == 0) return add(type(), pick({"disjointWith", "complementOf"}), type());
    if (kind == 1) return add(property(), "type", pick({"IrreflexiveProperty", "AsymmetricProperty"}));
    if (kind == 2) return add(property(), "propertyDisjointWith", property());
    if (kind == 3) return add(individual(), "differentFrom", individual());
    if (kind == 4) return add(property(), "range", "string");
    const std::string n = node();
    if (kind == 5) {
      add(n, "sourceIndividual", individual());
      add(n, "assertionProperty", property());
      return one_in(3) ? add(n, "targetValue", "7") : add(n, "targetIndividual", individual());
    }
    add(n, "type", kind == 6 ? "AllDifferent" : kind == 7 ? "AllDisjointClasses" : "AllDisjointProperties");
    add(n, kind == 6 ? pick({"members", "distinctMembers"}) : "members",
        list(kind == 6   ? &RandomAxioms::individual
             : kind == 7 ? &RandomAxioms::type
                         : &RandomAxioms::property,
             2));
  }

  std::mt19937& random_;
  Triples* out_ = nullptr;
  size_t nodes_ = 0;
};

TEST(RandomOntologies, EntailWhatTheRulesOnTriplesDoAfterEachChange) {
  for (unsigned seed = 0; seed < seeds(24); ++seed) {
    std::mt19937 random(seed);
    RandomAxioms axioms(random);
    TrialDatabase db(seed % 2 == 0 ? 1 : 4);
    Triples told;
    std::string changes;
    for (int step = 0; step < 5; ++step) {
      const bool removal = step == 2 || step == 4;
      Triples change;
      if (removal) std::ranges::sample(told, std::inserter(change, change.end()), 4, random);
      for (int i = 0; !removal && i < 7; ++i) axioms.add_to(change);
      const ChangeSummary summary =
          removal ? db.remove(as_turtle(change)) : db.load(as_turtle(change), {.reasoning = Reasoning::rl});
      for (const Triple& triple : change) removal ? void(told.erase(triple)) : void(told.insert(triple));
      changes += (removal ? "remove\n" : "load\n") + as_turtle(change);
      SCOPED_TRACE("seed " + std::to_string(seed) + '\n' + changes);

      const Closure closure = rl_closure(told);
      ASSERT_EQ(!summary.database.contradictions.empty(), closure.contradiction);
      // The rules as written go on to merge the two literals, and take a literal for a class or a property.
      const auto is_odd = [](const Triple& t) {
        const std::set<std::string> about_data{"sameAs", "hasValue", "targetValue", "maxCardinality",
                                               "maxQualifiedCardinality"};
        return (t[1] == "sameAs" && t[0] == "7" && t[2] == "8") ||
               (is_number(t[2]) && t[1].size() > 1 && !about_data.contains(t[1]));
      };
      if (std::ranges::any_of(closure.triples, is_odd)) continue;
      const Triples expected = comparable(closure.triples);
      const Triples found = comparable(parsed(db.exported()));
      Triples missing, extra;
      std::ranges::set_difference(expected, found, std::inserter(missing, missing.end()));
      std::ranges::set_difference(found, expected, std::inserter(extra, extra.end()));
      ASSERT_EQ(as_turtle(missing), "");
      ASSERT_EQ(as_turtle(extra), "");
    }
  }
}

}  // namespace
}  // namespace stoa::testing
