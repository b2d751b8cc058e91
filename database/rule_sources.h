#pragma once

#include "owl/horn/horn_rules.h"
#include "owl/rl/graph_rules.h"
#include "owl/rl/rl_rules.h"
#include "owl/rl/union_rules.h"
#include "owl/services/case_rules.h"
#include "owl/swrl/swrl_rules.h"
#include "stoa/database.h"

namespace stoa {

Profile profile_of(Reasoning reasoning);

// The rule sources of a database, for one change.
class DatabaseSources {
 public:
  DatabaseSources(Reasoning reasoning, Dictionary& dictionary, bool union_graphs = false,
                  DormantRules::Scope scope = DormantRules::Scope::change);
  DatabaseSources(const DatabaseSources&) = delete;
  DatabaseSources& operator=(const DatabaseSources&) = delete;

  // Saves reading what `earlier` has read. It has made the last change to the same store, and is of no more
  // use.
  void take_over_from(DatabaseSources& earlier);

  // In the order in which they are consulted.
  std::vector<RuleSource*> all();

  // Null in a mode that applies no SWRL rules.
  swrl::SwrlRules* swrl() { return swrl_ ? &*swrl_ : nullptr; }

  // These require that an engine has run with the sources.
  size_t ontology_rules(const Store& store) const;
  size_t demanded_rules() const { return horn_ ? horn_->demanded_rules() : 0; }
  bool adds_rules_for_data() const { return horn_ && horn_->adds_rules_for_data(); }
  // Those of the Horn normal form, which a search may cover.
  std::vector<Gap> horn_gaps() const { return horn_ ? horn_->theory().tbox().gaps : std::vector<Gap>(); }
  // Requires the mode horn or dl.
  const horn::Theory& horn_theory() const { return horn_.value().theory(); }
  std::vector<Gap> gaps(const Schema& stated, const Ontology& ontology) const;

 private:
  Profile profile_;
  std::optional<UnionRules> union_;
  DormantRules dormant_;
  RlRules ontology_;
  std::optional<horn::HornRules> horn_;
  CaseRules cases_;
  std::optional<swrl::SwrlRules> swrl_;
  GraphRules graph_;
};

}  // namespace stoa
