#include "query/wording.h"

#include <fmt/core.h>

#include "core/unicode.h"
#include "loaders/rls/spelling.h"
#include "loaders/statements.h"
#include "owl/horn/symbol_text.h"
#include "owl/model/manchester_text.h"
#include "owl/model/told_schema.h"
#include "owl/rl/coverage.h"
#include "owl/rl/graph_rules.h"
#include "owl/rl/rule_builder.h"
#include "parallel/join/equality.h"

namespace stoa {
namespace {

// The schema has one name for things that are equal, but an axiom which says that they differ needs each.
Ontology ontology_as_written(const Schema& schema) {
  Ontology ontology = read_ontology(schema);
  if (Equality(schema.store()).trivial()) return ontology;
  const Schema written(schema.store(), loaded_view(schema.store(), /*union_graphs=*/true));
  for (Axiom& axiom : ontology.axioms) {
    if (axiom.kind != Axiom::Kind::different) continue;
    if (std::optional<std::vector<TermId>> members = written.members(axiom.triple.terms.back().value))
      axiom.operands = std::move(*members);
  }
  return ontology;
}

}  // namespace

Wording::Wording(const Store& store, const Program& program, const Prefixes& prefixes)
    : dictionary_(*store.dictionary),
      schema_(stated_schema(store, program)),
      ontology_(ontology_as_written(schema_)),
      abbreviator_(prefixes),
      axioms_(ontology_, schema_, [this](TermId term) { return name(term); }) {}

std::string Wording::name(TermId term) const {
  const std::string_view key = dictionary_.key(term);
  if (is_symbol(key)) {
    if (auto text = horn::describe_symbol(key, [&](TermId part) { return axioms_.term(part); })) return *text;
  }
  if (is_symbol(key) || (is_iri(key) && !is_graph_predicate({term, 1}, dictionary_)))
    return spell(term, dictionary_);
  std::string text;
  abbreviator_.append(text, key, term);
  return printable(text);
}

std::string Wording::fact(const Atom& atom, bool exact) const {
  if (!exact && dictionary_.key(atom.predicate.name).starts_with(kInSymbol)) {
    const std::vector<TermId> member = schema_.objects(atom.terms.back().value, "rdf:first");
    if (!member.empty()) return fact({member[0], {atom.terms.begin(), atom.terms.end() - 1}});
  }
  if (const std::string_view key = dictionary_.key(atom.predicate.name);
      !exact && key.starts_with(kNamedSymbol))
    return fact({static_cast<TermId>(std::stoul(std::string(key.substr(kNamedSymbol.size())))), atom.terms});
  if (dictionary_.key(atom.predicate.name) == kQuadSymbol) {
    const std::vector<Term>& quad = atom.terms;
    return fmt::format("GRAPH {} {{ {} }}", name(quad[0].value),
                       fact({quad[2].value, {quad[1], quad[3]}}, exact));
  }
  const bool is_made_up = name(atom.predicate.name) != spell(atom.predicate.name, dictionary_) &&
                          is_symbol(dictionary_.key(atom.predicate.name));
  const auto term = [&](Term of) {
    return of.is_variable ? "_" : exact ? name(of.value) : axioms_.term(of.value);
  };
  if (!exact && dictionary_.key(atom.predicate.name) == kEqualSymbol)
    return fmt::format("{} = {}", term(atom.terms[0]), term(atom.terms[1]));
  if (!is_graph_predicate(atom.predicate, dictionary_) && !is_made_up) return spell(atom, dictionary_, "_");
  const std::string predicate = term(Term::constant(atom.predicate.name));
  return atom.terms.size() == 1
             ? fmt::format("{} a {}", term(atom.terms[0]), predicate)
             : fmt::format("{} {} {}", term(atom.terms[0]), predicate, term(atom.terms[1]));
}

std::string Wording::manchester(const Atom& triple) const {
  if (dictionary_.key(triple.predicate.name) == kEqualSymbol)
    return manchester({schema_.id("owl:sameAs"), triple.terms});
  const auto label_or_name = [this](TermId term) {
    return label_for_opaque(term, schema_).value_or(name(term));
  };
  return ManchesterText(ontology_, schema_, label_or_name).statement(triple);
}

std::string Wording::axiom(const Rule& rule) const {
  const Atom* triple = axiom_of(rule, dictionary_);
  return triple == nullptr ? "" : axiom(*triple);
}

std::string Wording::reason(const Rule& rule) const {
  const std::string text = axiom(rule);
  if (!text.empty() && rule.origin.text == horn::kWitnessRule)
    return fmt::format("what the ontology says of the unnamed individual that {} asks for ({})", text,
                       rule.origin.text);
  if (horn::is_horn_rule(rule) && rule.origin.text == horn::kPathRule)
    return fmt::format("following a path that implies the property ({})", rule.origin.text);
  return text.empty() ? spell(rule.origin) : fmt::format("the axiom {} ({})", text, rule.origin.text);
}

bool Wording::is_in_axiom(const Rule& rule, const Atom& atom) const {
  return axiom_of(rule, dictionary_) != nullptr && std::ranges::none_of(atom.terms, &Term::is_variable) &&
         !vocabulary_name(dictionary_.key(atom.predicate.name)).empty();
}

bool Wording::is_bookkeeping(const Atom& atom) const {
  const std::string_view key = dictionary_.key(atom.predicate.name);
  return key == kListSymbol || key.starts_with(kValueSymbol);
}

}  // namespace stoa
