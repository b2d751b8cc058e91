#include "tests/support/random_horn.h"

namespace stoa::testing::dl {
namespace {

// The mapping of OWL 2 to RDF graphs.
class AxiomTriples {
 public:
  explicit AxiomTriples(std::string nodes) : nodes_(std::move(nodes)) {}

  std::string of(const Axiom& axiom) {
    std::vector<std::string> terms;
    for (const int number : axiom.individuals) terms.push_back(individual(number));
    for (const Role role : axiom.roles) terms.push_back(term(role));
    for (const Concept& expression : axiom.concepts) terms.push_back(term(expression));
    const auto pair = [&](const char* predicate) { return add(terms[0], predicate, terms[1]); };
    const auto typed = [&](const std::string& kind) {
      return add(terms[0], "a", "owl:" + kind + "Property");
    };
    switch (axiom.kind) {
      case Axiom::subclass:
        return pair("rdfs:subClassOf");
      case Axiom::equivalent:
        return pair("owl:equivalentClass");
      case Axiom::disjoint:
        return pair("owl:disjointWith");
      case Axiom::domain:
        return pair("rdfs:domain");
      case Axiom::range:
        return pair("rdfs:range");
      case Axiom::subproperty:
        return pair("rdfs:subPropertyOf");
      case Axiom::chain:
        return add(terms.back(), "owl:propertyChainAxiom", list({terms.begin(), terms.end() - 1}));
      case Axiom::inverse:
        return pair("owl:inverseOf");
      case Axiom::disjoint_properties:
        return pair("owl:propertyDisjointWith");
      case Axiom::transitive:
        return typed("Transitive");
      case Axiom::symmetric:
        return typed("Symmetric");
      case Axiom::asymmetric:
        return typed("Asymmetric");
      case Axiom::reflexive:
        return typed("Reflexive");
      case Axiom::irreflexive:
        return typed("Irreflexive");
      case Axiom::functional:
        return typed("Functional");
      case Axiom::inverse_functional:
        return typed("InverseFunctional");
      case Axiom::member:
        return pair("a");
      case Axiom::related:
        return add(terms[0], terms[2], terms[1]);
      case Axiom::same:
        return pair("owl:sameAs");
      case Axiom::different:
        return pair("owl:differentFrom");
    }
    return text_;
  }

 private:
  static std::string individual(int number) { return ":i" + std::to_string(number); }
  std::string node() { return nodes_ + std::to_string(count_++); }

  const std::string& add(const std::string& s, const std::string& p, const std::string& o) {
    return text_ += s + ' ' + p + ' ' + o + " .\n";
  }

  std::string described(const std::string& predicate, const std::string& object) {
    std::string subject = node();
    add(subject, predicate, object);
    return subject;
  }

  std::string list(const std::vector<std::string>& members) {
    std::string rest = "rdf:nil";
    for (size_t i = members.size(); i-- > 0;) {
      const std::string cell = described("rdf:first", members[i]);
      add(cell, "rdf:rest", rest);
      rest = cell;
    }
    return rest;
  }

  std::string term(Role role) {
    const std::string property = ":p" + std::to_string(role.property);
    return role.inverse ? described("owl:inverseOf", property) : property;
  }

  std::string restriction(const Concept& c, const std::string& predicate, const std::string& object) {
    std::string subject = described("owl:onProperty", term(c.role));
    add(subject, "a", "owl:Restriction");
    add(subject, predicate, object);
    return subject;
  }

  std::string cardinality(const Concept& c, const std::string& bound) {
    const std::string number = '"' + std::to_string(c.number) + "\"^^xsd:nonNegativeInteger";
    if (c.parts[0].kind == Concept::thing) return restriction(c, bound + "Cardinality", number);
    std::string subject = restriction(c, bound + "QualifiedCardinality", number);
    add(subject, "owl:onClass", term(c.parts[0]));
    return subject;
  }

  std::string term(const Concept& c) {
    const auto parts = [&] { return list({term(c.parts[0]), term(c.parts[1])}); };
    switch (c.kind) {
      case Concept::thing:
        return "owl:Thing";
      case Concept::nothing:
        return "owl:Nothing";
      case Concept::named:
        return ":C" + std::to_string(c.number);
      case Concept::nominal:
        return described("owl:oneOf", list({individual(c.number)}));
      case Concept::self:
        return restriction(c, "owl:hasSelf", "true");
      case Concept::both:
        return described("owl:intersectionOf", parts());
      case Concept::either:
        return described("owl:unionOf", parts());
      case Concept::no:
        return described("owl:complementOf", term(c.parts[0]));
      case Concept::some:
        // Both spellings of a value occur.
        if (c.parts[0].kind == Concept::nominal && c.parts[0].number % 2 == 0)
          return restriction(c, "owl:hasValue", individual(c.parts[0].number));
        return restriction(c, "owl:someValuesFrom", term(c.parts[0]));
      case Concept::all:
        return restriction(c, "owl:allValuesFrom", term(c.parts[0]));
      case Concept::at_least:
        return cardinality(c, "owl:min");
      case Concept::at_most:
        return cardinality(c, "owl:max");
    }
    return {};
  }

  std::string nodes_;
  std::string text_;
  int count_ = 0;
};

}  // namespace

std::string turtle(const Axiom& axiom, const std::string& nodes) { return AxiomTriples(nodes).of(axiom); }

std::string turtle(const Ontology& ontology) {
  std::string text;
  for (size_t i = 0; i < ontology.size(); ++i) text += turtle(ontology[i], "_:a" + std::to_string(i) + 'n');
  return text;
}

std::string declarations() {
  std::string text;
  for (int i = 0; i < kClasses; ++i) text += ":C" + std::to_string(i) + " a owl:Class .\n";
  for (int i = 0; i < kProperties; ++i) text += ":p" + std::to_string(i) + " a owl:ObjectProperty .\n";
  return text;
}

}  // namespace stoa::testing::dl
