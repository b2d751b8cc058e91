#pragma once

#include "api/inputs.h"
#include "owl/graph_rules.h"
#include "owl/rl_rules.h"

namespace stoa {

// The rule sources of a database, in the order in which they are consulted.
class DatabaseSources {
 public:
  DatabaseSources(Reasoning reasoning, Dictionary& dictionary);
  std::vector<RuleSource*> all() { return {&ontology_, &graph_}; }
  size_t ontology_rules() const { return ontology_.rule_count(); }

 private:
  RlRules ontology_;
  GraphRules graph_;
};

// Reads the files and brings the store and its catalog up to date, in memory. The caller commits.
ChangeSummary update_store(const std::vector<std::string>& files, const ChangeOptions& options,
                           Direction direction, Store& store, Monitor& monitor);

// All but the size on disk.
Statistics statistics_of(const Store& store);

}  // namespace stoa
