#include "owl/horn/census.h"

namespace stoa::horn {
namespace {

// Splits the instances of the first class by each of the others in turn.
void partition(const std::vector<std::pair<Concept, Relation>>& classes, const Tuning& tuning,
               std::vector<Concepts>& out) {
  std::vector<Concepts> sets{{classes[0].first}};
  if (classes.size() == 1) return out.push_back(sets[0]);
  const RunPtr instances = classes[0].second.to_run(tuning);
  const std::span<const TermId> ids(instances->columns_of(instances->rows())[0], instances->size());
  std::vector<uint32_t> set_of(ids.size());
  for (const auto& [type, members] : std::span(classes).subspan(1)) {
    const RunPtr both = members.size() < ids.size()
                            ? intersect_known(*members.to_run(tuning), classes[0].second, tuning)
                            : intersect_known(*instances, members, tuning);
    std::vector<uint32_t> grown(sets.size());
    size_t at = 0;
    for (const TermId id : std::span(both->columns_of(both->rows())[0], both->size())) {
      while (ids[at] != id) ++at;
      uint32_t& next = grown[set_of[at]];
      if (next == 0) {
        next = static_cast<uint32_t>(sets.size());
        sets.emplace_back(Concepts(sets[set_of[at]])).push_back(type);
      }
      set_of[at] = next;
    }
  }
  std::vector<bool> occurs(sets.size());
  for (const uint32_t set : set_of) occurs[set] = true;
  for (size_t i = 0; i < sets.size(); ++i) {
    if (occurs[i]) make_set(out.emplace_back(std::move(sets[i])));
  }
}

}  // namespace

Census::Census(const Theory& theory) : theory_(theory) {
  for (Concept type = 0; type < theory.tbox().names.size(); ++type) {
    Roles roles;
    // An edge to a nominal is an ordinary fact.
    for (const Tbox::Restriction* existential : theory.of(type).existentials) {
      if (!theory.tbox().is_nominal(existential->filler)) roles.push_back(existential->role);
    }
    if (!roles.empty()) groups_.push_back({type, std::move(roles)});
  }
}

Census::Members Census::changed(Group& group, const Store& store) const {
  Members members;
  std::vector<int64_t> state;
  const auto look_at = [&](Concept type) {
    Relation facts = store.facts({theory_.tbox().names[type].term, 1});
    if (facts.empty()) return;
    state.insert(state.end(), {type, static_cast<int64_t>(facts.size()), facts.parts().back().epoch});
    members.emplace_back(type, std::move(facts));
  };
  look_at(group.type);
  if (members.empty()) return {};
  Concepts relevant;
  for (const Role role : group.roles)
    std::ranges::copy(theory_.relevant_to(role), std::back_inserter(relevant));
  make_set(relevant);
  std::erase(relevant, group.type);
  std::ranges::for_each(relevant, look_at);
  return std::exchange(group.seen, state) == state ? Members() : members;
}

std::vector<Concepts> Census::take(const Store& store) {
  std::vector<Concepts> sets;
  for (Group& group : groups_) {
    if (const Members members = changed(group, store); !members.empty())
      partition(members, store.tuning, sets);
  }
  make_set(sets);
  return sets;
}

void Census::skip(const Store& store) {
  for (Group& group : groups_) changed(group, store);
}

}  // namespace stoa::horn
