#include "parallel/operators/classes.h"

#include "core/value/datatypes.h"
#include "storage/relation/collector.h"

namespace stoa {
namespace {

bool are_one_value(std::string_view a, std::string_view b) {
  const std::optional<std::string> first = data_value_of(a);
  const std::optional<std::string> second = data_value_of(b);
  return first && second ? first == second : a == b;
}

}  // namespace

TermId Classes::join(TermId a, TermId b) {
  a = root(a);
  b = root(b);
  if (a == b) return kNoTerm;
  if (dictionary_.is_literal(a) && dictionary_.is_literal(b) &&
      !are_one_value(dictionary_.key(a), dictionary_.key(b)))
    return kNoTerm;
  if (std::pair(dictionary_.is_literal(a), size(a)) < std::pair(dictionary_.is_literal(b), size(b)))
    std::swap(a, b);
  const size_t joined = size(a) + size(b);
  sizes_[a] = joined;
  parents_[b] = a;
  return b;
}

TermId Classes::root(TermId name) const {
  for (auto parent = parents_.find(name); parent != parents_.end(); parent = parents_.find(name))
    name = parent->second;
  return name;
}

RunPtr Classes::renamed(const Tuning& tuning) const {
  Collector pairs(2, tuning);
  for (const auto& [name, parent] : parents_) pairs.lane().add_pair(name, root(parent));
  return pairs.finish();
}

size_t Classes::size(TermId root) {
  const auto [entry, added] = sizes_.try_emplace(root, 0);
  if (added) entry->second = equality_.class_size(root);
  return entry->second;
}

}  // namespace stoa
