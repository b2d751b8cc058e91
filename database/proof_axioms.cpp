#include "database/proof_axioms.h"

#include <map>
#include <set>

#include "database/rule_sources.h"
#include "owl/horn/bases.h"
#include "owl/horn/symbol_text.h"
#include "owl/services/justification.h"
#include "parallel/join/equality.h"
#include "storage/relation/collector.h"

namespace stoa {
namespace {

// A step with all that it rests on, down to facts that are about nothing made up.
struct Inference {
  std::vector<Atom> facts;
  std::set<const Rule*> user_rules;
  Atom goal;
  bool uses_horn = false;
};

class AxiomFinder {
 public:
  AxiomFinder(Proof& proof, const Store& store)
      : steps_(proof.steps), store_(store), dictionary_(*store.dictionary) {}

  void run() {
    for (size_t number = 0; number < steps_.size(); ++number) {
      Proof::Step& step = steps_[number];
      if (step.kind == Proof::Step::Kind::entailment) continue;
      if (is_made_up(step) && number + 1 != steps_.size()) continue;
      const Inference inference = inference_of(number);
      if (!inference.uses_horn) continue;
      const Justification& found = justification_of(inference);
      step.axioms = found.axioms;
      step.triples = found.triples;
    }
  }

 private:
  bool is_equality(const Atom& fact) const { return dictionary_.key(fact.predicate.name) == kEqualSymbol; }

  static bool is_by_user(const Proof::Step& step) {
    return step.rule != nullptr && !step.rule->origin.place.file.empty();
  }

  bool is_made_up(const Proof::Step& step) const {
    if (step.kind == Proof::Step::Kind::told) return false;
    const Atom& fact = step.fact;
    // A literal is put in a data range only for the sake of some axiom.
    if (fact.terms.size() == 1 && dictionary_.is_literal(fact.terms[0].value) && !is_by_user(step))
      return true;
    const auto is_own = [&](Term term) { return is_symbol(dictionary_.key(term.value)); };
    return std::ranges::any_of(fact.terms, is_own) ||
           (is_own(Term::constant(fact.predicate.name)) && !is_equality(fact));
  }

  Inference inference_of(size_t last) const {
    Inference inference{.goal = steps_[last].fact};
    HashSet<size_t> seen;
    for (std::vector open{last}; !open.empty();) {
      const Proof::Step& step = steps_[open.back()];
      open.pop_back();
      if (step.rule != nullptr && horn::is_horn_rule(*step.rule)) inference.uses_horn = true;
      if (is_by_user(step)) inference.user_rules.insert(step.rule);
      for (const size_t number : step.premises) {
        if (!seen.insert(number).second) continue;
        const Proof::Step& premise = steps_[number];
        if (is_made_up(premise)) {
          open.push_back(number);
        } else {
          inference.facts.push_back(premise.fact);
        }
      }
    }
    return inference;
  }

  // The same for inferences that differ only in individuals of which the ontology says nothing.
  std::vector<int64_t> shape_of(const Inference& inference) const {
    std::vector<int64_t> shape;
    HashMap<TermId, int64_t> places;
    const auto add = [&](const Atom& fact) {
      shape.insert(shape.end(), {fact.predicate.name, fact.predicate.arity});
      for (const Term term : fact.terms) {
        const bool matters = statements_->knows(term.value) || dictionary_.is_literal(term.value) ||
                             !inference.user_rules.empty();
        shape.push_back(matters ? term.value
                                : places.try_emplace(term.value, -1 - std::ssize(places)).first->second);
      }
    };
    add(inference.goal);
    std::ranges::for_each(inference.facts, add);
    return shape;
  }

  const Justification& justification_of(const Inference& inference) {
    if (!statements_) statements_.emplace(store_, horn::view_behind_bases(store_));
    const auto [entry, added] = found_.try_emplace(shape_of(inference));
    if (added) {
      entry->second = justify(*statements_, inference.facts, inference.goal,
                              [&](const std::vector<Atom>& triples) { return follows(inference, triples); });
    }
    return entry->second;
  }

  FactSet fact_set(const std::vector<Atom>& facts) const {
    std::map<Predicate, std::pair<size_t, std::vector<TermId>>> rows;
    for (const Atom& fact : facts) {
      const Predicate same_as{dictionary_.intern(vocabulary_key("owl:sameAs")), 2};
      auto& [count, values] = rows[is_equality(fact) ? same_as : fact.predicate];
      ++count;
      for (const Term term : fact.terms) values.push_back(term.value);
    }
    FactSet all;
    for (const auto& [predicate, of] : rows)
      all[predicate] = make_run(predicate.arity, of.first, of.second, store_.tuning);
    return all;
  }

  bool follows(const Inference& inference, std::vector<Atom> triples) const {
    const Atom& goal = inference.goal;
    triples.insert(triples.end(), inference.facts.begin(), inference.facts.end());
    // The instances of a class expression are found only if something follows from being one.
    if (goal.terms.size() == 1) {
      triples.push_back({dictionary_.intern(vocabulary_key("rdfs:subClassOf")),
                         {Term::constant(goal.predicate.name), Term::constant(dictionary_.intern("#goal"))}});
    }
    Change change{.added = fact_set(triples)};
    for (const Rule* rule : inference.user_rules) change.added_rules.push_back(*rule);

    Store trial{.tuning = store_.tuning, .dictionary = store_.dictionary};
    DatabaseSources sources(Reasoning::horn, dictionary_);
    Monitor monitor;
    Engine(trial, {}, sources.all(), {}, monitor).apply(change);

    std::vector<TermId> row;
    for (const Term term : goal.terms) row.push_back(term.value);
    Equality(trial).canonicalise(row);
    return is_equality(goal) ? row[0] == row[1] : trial.facts(goal.predicate).contains(row);
  }

  std::vector<Proof::Step>& steps_;
  const Store& store_;
  Dictionary& dictionary_;
  std::optional<Statements> statements_;  // read when a step first needs them
  std::map<std::vector<int64_t>, Justification> found_;
};

}  // namespace

void add_unnamed_axioms(Proof& proof, const Store& store) { AxiomFinder(proof, store).run(); }

}  // namespace stoa
