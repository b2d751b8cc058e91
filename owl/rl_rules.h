#pragma once

#include <set>

#include "parallel/engine.h"

namespace stoa {

enum class Profile { none, rdfs, rl };

// Stored with a database, whose facts are derived anew if it was reasoned with another revision of these
// rules.
inline constexpr uint64_t kRuleRevision = 1;

// Turns each axiom into an instance of its OWL 2 RL/RDF rule, over the axiom's own classes and properties:
//
//   :Student rdfs:subClassOf :Person        :Person(?x) :- :Student(?x), rdfs:subClassOf(:Student, :Person) .
//
// A class expression is a class like any other, named by its blank node. The axiom's triples stay in the
// body, where they cost one look-up a round, so that retraction and proofs treat them like any premise.
class RlRules : public RuleSource {
 public:
  RlRules(Profile profile, Dictionary& dictionary);

  bool watches(Predicate predicate) const override { return watched_.contains(predicate); }
  std::vector<Rule> rules(Store& store, const Program& program) override;

  // How many rules the ontology called for when it was last consulted.
  size_t rule_count() const { return rule_count_; }

 private:
  Profile profile_;
  std::set<Predicate> watched_;
  size_t rule_count_ = 0;
};

}  // namespace stoa
