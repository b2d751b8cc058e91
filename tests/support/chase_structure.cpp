#include "tests/support/chase_structure.h"

#include <stdexcept>

namespace stoa::testing::dl {

Elements Structure::before(Role role, const Elements& targets) const {
  Elements sources;
  for_each(targets, [&](size_t target) { sources |= successors(role.reversed(), target); });
  return sources;
}

Elements Structure::extension(const Concept& condition) const {
  Elements found;
  switch (condition.kind) {
    case Concept::thing:
      return domain;
    case Concept::nothing:
      return found;
    case Concept::named:
      return sets[condition.number];
    case Concept::nominal:
      return found.set(names[condition.number]);
    case Concept::self:
      for_each(domain, [&](size_t e) { found[e] = successors(condition.role, e)[e]; });
      return found;
    case Concept::both:
      return extension(condition.parts[0]) & extension(condition.parts[1]);
    case Concept::either:
      return extension(condition.parts[0]) | extension(condition.parts[1]);
    case Concept::at_least:
      if (condition.number != 1) break;
      [[fallthrough]];
    case Concept::some:
      return before(condition.role, extension(condition.parts[0]));
    default:
      break;
  }
  throw std::logic_error("the condition is not Horn");
}

size_t Structure::add_element() {
  const size_t element = (~domain)._Find_first();
  domain.set(element);
  ++changes;
  return element;
}

void Structure::include(Elements& set, const Elements& more) {
  if ((more & ~set).any()) ++changes;
  set |= more;
}

void Structure::relate(Role role, size_t from, const Elements& targets) {
  for_each(targets & ~successors(role, from), [&](size_t to) {
    edges[row(role) + from].set(to);
    edges[row(role.reversed()) + to].set(from);
    ++changes;
  });
}

void Structure::identify(const Elements& elements) {
  const size_t kept = elements._Find_first();
  for_each(elements, [&](size_t gone) {
    if (gone == kept) return;
    const auto rename = [&](Elements& set) {
      if (set[gone]) set.reset(gone).set(kept);
    };
    for (int p = 0; p < kProperties; ++p) {
      for (const Role role : {Role{p, false}, Role{p, true}}) {
        const Elements targets = successors(role, gone);
        for_each(targets, [&](size_t e) { edges[row(role.reversed()) + e].reset(gone); });
        edges[row(role) + gone].reset();
        Elements renamed = targets;
        rename(renamed);
        relate(role, kept, renamed);
      }
    }
    for_each(Elements(unequal[gone]), [&](size_t e) { rename(unequal[e]); });
    unequal[kept] |= unequal[gone];
    unequal[gone].reset();
    for (Elements& set : sets) rename(set);
    for (size_t& name : names) name = name == gone ? kept : name;
    domain.reset(gone);
    contradiction |= unequal[kept][kept];
    ++changes;
  });
}

}  // namespace stoa::testing::dl
