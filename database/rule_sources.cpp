#include "database/rule_sources.h"

#include "database/state.h"
#include "owl/rl/coverage.h"

namespace stoa {

Profile profile_of(Reasoning reasoning) {
  if (reasoning == Reasoning::none) return Profile::none;
  return reasoning == Reasoning::rdfs ? Profile::rdfs : Profile::rl;
}

DatabaseSources::DatabaseSources(Reasoning reasoning, Dictionary& dictionary, bool union_graphs,
                                 DormantRules::Scope scope)
    : profile_(profile_of(reasoning)),
      dormant_(dictionary, scope),
      ontology_(profile_, dictionary, dormant_),
      cases_(dictionary),
      graph_(dictionary) {
  if (union_graphs) union_.emplace(dictionary);
  if (reasoning >= Reasoning::horn) horn_.emplace(union_graphs, dormant_);
  if (profile_ >= Profile::rl)
    swrl_.emplace(union_graphs, horn_ ? swrl::Things::derived : swrl::Things::only_stated);
}

void DatabaseSources::take_over_from(DatabaseSources& earlier) {
  if (horn_ && earlier.horn_) horn_->take_over_from(*earlier.horn_);
}

size_t DatabaseSources::ontology_rules(const Store& store) const {
  return count_axiom_rules(store, profile_) + (horn_ ? horn_->fixed_rules() : 0);
}

std::vector<RuleSource*> DatabaseSources::all() {
  std::vector<RuleSource*> sources;
  if (union_) sources.push_back(&*union_);
  sources.push_back(&ontology_);
  if (swrl_) sources.push_back(&*swrl_);
  if (horn_) sources.push_back(&*horn_);
  sources.push_back(&cases_);
  sources.push_back(&graph_);
  return sources;
}

std::vector<Gap> DatabaseSources::gaps(const Schema& stated, const Ontology& ontology) const {
  if (profile_ == Profile::none) return {};
  std::vector<Gap> gaps =
      horn_ ? horn_->further_gaps(stated, ontology) : find_gaps(ontology, stated, profile_);
  const CaseState cases = read_case_state(stated.store());
  if (!cases.covers_horn_gaps) append(gaps, horn_gaps());
  append(gaps, cases.gaps);
  if (swrl_) swrl_->correct_gaps(stated.store(), gaps);
  std::ranges::move(find_missing_imports(stated, stated.facts({stated.id("owl:imports"), 2})),
                    std::back_inserter(gaps));
  return gaps;
}

}  // namespace stoa
