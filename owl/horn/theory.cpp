#include "owl/horn/theory.h"

namespace stoa::horn {

Theory::Theory(Tbox tbox) : tbox_(std::move(tbox)), edges_(tbox_), triggers_(tbox_.names.size()) {
  std::vector<size_t> uses(tbox_.names.size());
  for (const Tbox::Clause& clause : tbox_.clauses) {
    for (const Concept type : clause.body) ++uses[type];
  }
  for (const Tbox::Clause& clause : tbox_.clauses)
    triggers_[std::ranges::min(clause.body, {}, [&](Concept type) { return uses[type]; })].clauses.push_back(
        &clause);
  for (const Restriction& existential : tbox_.existentials)
    triggers_[existential.type].existentials.push_back(&existential);
  for (const Restriction& universal : tbox_.universals) {
    if (edges_.possible(universal.role)) {
      triggers_[universal.type].downward.push_back(&universal);
      downward_by_role_[universal.role].push_back(universal.type);
    }
    if (!edges_.possible(inverse(universal.role))) continue;
    triggers_[universal.type].upward.push_back(&universal);
    of_nominals_.push_back(universal.type);
  }
  for (const Restriction& at_most : tbox_.at_mosts) {
    if (!edges_.either_way(at_most.role)) continue;
    triggers_[at_most.type].at_mosts.push_back(&at_most);
    of_nominals_.insert(of_nominals_.end(), {at_most.type, at_most.filler});
  }
  for (Concept type = 0; type < tbox_.names.size(); ++type) {
    if (tbox_.is_nominal(type)) of_nominals_.push_back(type);
    has_nominals_ = has_nominals_ || tbox_.is_nominal(type);
  }
  make_set(of_nominals_);
  std::erase_if(of_nominals_, [](Concept type) { return type <= kData; });
}

const Concepts& Theory::relevant_to(Role role) const {
  const auto [entry, added] = relevant_.try_emplace(role);
  Concepts& relevant = entry->second;
  if (!added) return relevant;
  const Roles& roles = edges_.from(role);
  for (const Role edge : roles) {
    const auto found = downward_by_role_.find(edge);
    if (found != downward_by_role_.end())
      relevant.insert(relevant.end(), found->second.begin(), found->second.end());
  }
  if (edges_.merges(role)) {
    for (const Restriction& at_most : tbox_.at_mosts) {
      if (has(roles, at_most.role)) relevant.push_back(at_most.type);
      if (has(roles, inverse(at_most.role))) relevant.push_back(at_most.filler);
    }
    for (const Restriction& existential : tbox_.existentials) {
      if (has(roles, existential.role)) relevant.push_back(existential.type);
    }
  }
  // The parent may be the very nominal that the child has an edge to.
  for (Concept type = 0; !tbox_.roles.disjoint().empty() && type < tbox_.names.size(); ++type) {
    if (tbox_.is_nominal(type)) relevant.push_back(type);
  }
  make_set(relevant);
  std::erase_if(relevant, [](Concept type) { return type <= kData; });
  return relevant;
}

}  // namespace stoa::horn
