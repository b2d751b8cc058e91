#pragma once

#include "owl/horn/theory.h"
#include "storage/store.h"

namespace stoa::horn {

// Finds the sets of classes that occur among named individuals and call for a witness.
class Census {
 public:
  explicit Census(const Theory& theory);

  // The sets in those relations that have changed since the last call. Some may have been found before.
  std::vector<Concepts> take(const Store& store);
  // Takes the relations as they are now for seen.
  void skip(const Store& store);

 private:
  // A class with existentials, and the classes that bear on their children.
  struct Group {
    Concept type;
    Roles roles;
    std::vector<int64_t> seen;
  };

  using Members = std::vector<std::pair<Concept, Relation>>;

  // The group's own class first. Empty if it has no instances, or if nothing has changed.
  Members changed(Group& group, const Store& store) const;

  const Theory& theory_;
  std::vector<Group> groups_;
};

}  // namespace stoa::horn
