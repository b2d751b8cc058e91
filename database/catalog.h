#pragma once

#include <map>
#include <set>
#include <vector>

#include "database/state.h"
#include "loaders/rls/rule_file.h"

// The rules of a database's rule files. They are a set, and each stays while some source states it.
namespace stoa {

// The stored rules, in order.
std::vector<UserRule> parse_stored_rules(const Catalog& catalog, Dictionary& dictionary);

struct RuleEdit {
  std::set<SourceId> lapsed;  // these no longer state what they did
  std::vector<std::pair<SourceId, UserRule>> stated;
  std::vector<UserRule> removed;  // whoever states them
};

struct EditedRules {
  std::vector<UserRule> kept;
  std::vector<UserRule> added;
  std::vector<UserRule> removed;
};

EditedRules edit_rules(const RuleEdit& edit, Catalog& catalog, Dictionary& dictionary);

std::map<SourceId, uint64_t> count_rules_by_source(const Catalog& catalog);

// What the executor runs for them.
std::vector<Rule> parts_of(const std::vector<UserRule>& rules);

}  // namespace stoa
