#pragma once

#include <optional>
#include <set>

#include "owl/rl/axiom_rules.h"
#include "owl/rl/containers.h"
#include "parallel/fixpoint/engine.h"

namespace stoa {

// Stored with a database, whose facts are derived anew if it was reasoned with another revision of these
// rules.
inline constexpr uint64_t kRuleRevision = 6;

// A store has this note if every term is owl:sameAs itself.
inline constexpr const char* kReflexiveNote = "reflexive-same-as";

// The predicates whose facts can call for other rules than those of containers.
class RlVocabulary {
 public:
  RlVocabulary(Profile profile, Dictionary& dictionary);

  bool is_about_axioms(Predicate predicate) const;
  bool is_same_as(Predicate predicate) const;

 private:
  Profile profile_;
  const Dictionary& dictionary_;
  std::set<Predicate> predicates_;
};

// Turns each axiom into an instance of its OWL 2 RL/RDF rule, over the axiom's own classes and properties:
//
//   :Student rdfs:subClassOf :Person        :Person(?x) :- :Student(?x), rdfs:subClassOf(:Student, :Person) .
//
// A class expression is a class like any other, named by its blank node. The axiom's triples stay in the
// body, where they cost one look-up a round, so that retraction and proofs treat them like any premise.
//
// It gives the rules that need no axiom itself, and the others through `dormant`. It serves one store.
class RlRules : public RuleSource {
 public:
  // `dormant` must outlive it.
  RlRules(Profile profile, Dictionary& dictionary, DormantRules& dormant);

  bool watches(Predicate predicate) const override;
  bool takes_names_from(Predicate predicate) const override;
  Reserve* reserve() const override { return profile_ == Profile::none ? nullptr : &dormant_; }
  bool take_shortcut(Fixpoint& fixpoint) override;
  std::vector<Rule> rules(Store& store, const Program& program) override;
  Recalled recall(Store& store, const Program& program, const Change& change) override;
  FactSet settle(const Store& store, const Program& program, const Change& change) override;
  void conclude(Store& store) override;

 private:
  AxiomRules& axioms(const Store& store);
  std::vector<Rule> rules_of_every_ontology(Store& store, const Program& program);

  Profile profile_;
  DormantRules& dormant_;
  RlVocabulary vocabulary_;
  ContainerRules containers_;
  std::set<Predicate> tested_;  // the datatypes whose instances a rule checks
  std::optional<AxiomRules> axioms_;
  AxiomRules::Lists lists_ = AxiomRules::Lists::open;
  bool withdraws_rules_ = false;
};

// How many rules the loaded axioms stand for: one for each axiom or class expression, and two for an
// equivalence. Most are never made, so they are counted by their main triples.
size_t count_axiom_rules(const Store& store, Profile profile);

}  // namespace stoa
