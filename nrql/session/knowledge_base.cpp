#include "nrql/session/knowledge_base.h"

#include "core/value/datatypes.h"
#include "core/vocabulary.h"
#include "database/facts_about.h"
#include "database/transaction.h"
#include "nrql/ontology/statements.h"
#include "nrql/session/changes.h"
#include "owl/model/schema.h"

namespace stoa::nrql {
namespace {

// Racer gives a literal without a datatype that of its property's range, where OWL sees a contradiction.
void type_plain_literals(FactSet& facts, const Store& store) {
  Dictionary& dictionary = *store.dictionary;
  const Predicate range{dictionary.find(vocabulary_key("rdfs:range")), 2};
  const auto type_values = [&](std::span<const TermId> axiom) {
    const auto values = facts.find({axiom[0], 2});
    const std::string_view datatype = dictionary.key(axiom[1]);
    if (values == facts.end() || !is_iri(datatype) || !iri_of(datatype).starts_with(xsd::kNamespace)) return;
    Collector typed(2, store.tuning);
    Relation(values->second).for_each_row([&](std::span<const TermId> row) {
      const std::string_view key = dictionary.key(row[1]);
      const bool is_plain =
          is_literal(key) && key.ends_with('"') && in_value_space(key, iri_of(datatype)) == false;
      const std::string other = is_plain ? literal_key(split_literal(key).lexical, iri_of(datatype)) : "";
      const bool fits = is_plain && in_value_space(other, iri_of(datatype)) == true;
      typed.add_row(std::array{row[0], fits ? dictionary.intern(other) : row[1]});
    });
    values->second = typed.finish();
  };
  store.facts(range).for_each_row(type_values);
  if (facts.contains(range)) Relation(facts[range]).for_each_row(type_values);
}

bool is_part_of_axioms(std::string_view key) {
  static const std::set<std::string_view> kOthers{"owl:Thing",
                                                  "owl:Nothing",
                                                  "owl:NamedIndividual",
                                                  "owl:sameAs",
                                                  "owl:differentFrom",
                                                  "owl:AllDifferent",
                                                  "owl:distinctMembers",
                                                  "owl:NegativePropertyAssertion",
                                                  "owl:sourceIndividual",
                                                  "owl:assertionProperty",
                                                  "owl:targetIndividual",
                                                  "owl:targetValue",
                                                  "rdfs:label",
                                                  "rdfs:comment",
                                                  "rdfs:seeAlso"};
  const std::string name = vocabulary_name(key);
  return !name.empty() && !kOthers.contains(name);
}

}  // namespace

KnowledgeBase::KnowledgeBase(Store store) : store_(std::move(store)) {
  Catalog catalog = read_catalog(store_);
  if (std::exchange(catalog.refuses_contradictions, false)) write_catalog(catalog, store_);
  note_data_properties();
}

void KnowledgeBase::note_data_properties() {
  for (const TermId property : Schema(store_).instances("owl:DatatypeProperty"))
    signature_.data_properties.insert(property);
}

void KnowledgeBase::touch() {
  version_.reset();
  ++revision_;
}

bool KnowledgeBase::is_told(const krss::Triple& triple) const {
  if (const auto waiting = pending_.find(triple); waiting != pending_.end()) return waiting->second;
  return stoa::is_told(triple, store_);
}

KnowledgeBase::Outcome KnowledgeBase::change(const krss::Form& form, bool adds) {
  krss::Triples descriptions;
  krss::TripleWriter out(*store_.dictionary, descriptions);
  // The signature may refer to them even if the form fails.
  const auto keep_descriptions = [&] {
    for (const krss::Triple& triple : descriptions) pending_[triple] = true;
  };
  const size_t concrete_before = concrete_.fillers.size() + concrete_.constraints.size();
  std::optional<krss::Triples> triples;
  bool is_concrete = false;
  try {
    krss::DataTerms data(signature_, out);
    is_concrete = concrete_.change(form, adds, signature_, data, *store_.dictionary);
    krss::Statements statements(signature_, out);
    if (!is_concrete) triples = statements.assertion(form);
    if (!is_concrete && !triples) triples = statements.axiom(form);
  } catch (const Fault&) {
    keep_descriptions();
    throw;
  }
  if (!is_concrete && !triples) return Outcome::unknown_form;
  keep_descriptions();
  touch();
  concrete_changed_ = concrete_changed_ || is_concrete;
  bool was_told = concrete_.fillers.size() + concrete_.constraints.size() < concrete_before;
  for (const krss::Triple& triple : triples.value_or(krss::Triples())) {
    was_told = was_told || (!adds && is_told(triple));
    pending_[triple] = adds;
    if (form.head() == "DEFINE-DISTINCT-INDIVIDUAL")
      adds ? void(names_.some.insert(triple[0])) : void(names_.some.erase(triple[0]));
  }
  return adds || was_told ? Outcome::changed : Outcome::not_told;
}

bool KnowledgeBase::tell(const krss::Form& form) { return change(form, true) != Outcome::unknown_form; }

bool KnowledgeBase::forget(const krss::Form& form) {
  const Outcome outcome = change(form, false);
  if (outcome == Outcome::unknown_form) form.fail("expected an axiom or an assertion");
  return outcome == Outcome::changed;
}

void KnowledgeBase::set_unique_names(UniqueNames names) {
  names_ = std::move(names);
  touch();
}

void KnowledgeBase::read_owl(const std::string& path, const std::string& base, Monitor& monitor) {
  Store store = version(monitor)->store;
  Transaction transaction({}, store, monitor);
  const Inputs inputs = transaction.read({path}, {.base = base}, Direction::load);
  FactSet facts = inputs.all_facts(store.tuning);
  type_plain_literals(facts, store);
  transaction.apply_files(Inputs::of(std::move(facts), inputs.all_rules()), Direction::load);
  transaction.finish();
  store_ = std::move(store);
  note_data_properties();
  touch();
}

void KnowledgeBase::solve_constraints() {
  krss::Triples descriptions;
  krss::TripleWriter out(*store_.dictionary, descriptions);
  auto solved = std::make_shared<krss::ConcreteObjects>(concrete_, signature_, out);
  for (const krss::Triple& triple : descriptions) pending_[triple] = true;
  const auto note_missing = [&](const krss::Triples& these, const krss::Triples& among, bool adds) {
    for (const krss::Triple& triple : these) {
      if (!std::ranges::binary_search(among, triple)) pending_[triple] = adds;
    }
  };
  note_missing(objects_->triples(), solved->triples(), false);
  note_missing(solved->triples(), objects_->triples(), true);
  objects_ = std::move(solved);
  concrete_changed_ = false;
}

std::shared_ptr<Version> KnowledgeBase::version(Monitor& monitor) {
  if (version_) return version_;
  if (concrete_changed_) solve_constraints();
  if (!pending_.empty()) {
    std::array<krss::Triples, 2> triples;
    for (const auto& [triple, adds] : pending_) triples[adds ? 0 : 1].push_back(triple);
    Store store = store_;
    apply_change({facts_of(triples[0], store), facts_of(triples[1], store)}, store, monitor);
    store_ = std::move(store);
    pending_ = {};
  }
  return version_ = std::make_shared<Version>(store_, signature_, objects_, names_);
}

KnowledgeBase KnowledgeBase::terminology(Monitor& monitor) {
  version(monitor);
  FactSet axioms;
  for (const auto& [predicate, table] : store_.tables) {
    if (!table.told.empty() && is_part_of_axioms(store_.dictionary->key(predicate.name)))
      axioms[predicate] = table.told.to_run(store_.tuning);
  }
  Store store{store_.tuning, store_.dictionary};
  Monitor silent;
  apply_change({std::move(axioms)}, store, silent);
  KnowledgeBase rest(std::move(store));
  rest.signature_ = signature_;
  rest.revision_ = revision_ + 1;
  return rest;
}

}  // namespace stoa::nrql
