#include "owl/horn/draft.h"

namespace stoa::horn {

Draft::Draft(const Schema& of) : schema(of) {
  fresh("any");
  for (const char* name : {"owl:Nothing", "owl:Thing"})
    type_for(schema.store().dictionary->intern(vocabulary_key(name)));
  fresh("data");
}

Concept Draft::type_for(TermId term) {
  const auto [entry, added] = tbox.concepts.try_emplace(term, tbox.names.size());
  if (added) tbox.names.push_back({term});
  return entry->second;
}

void Draft::clause(Concepts body, Concept head, const Tbox::Origin& origin) {
  make_set(body);
  if (head == kAny || head == kThing || has(body, head) || has(body, kNothing)) return;
  std::erase(body, kAny);
  if (body.empty()) body = {kThing};
  tbox.tests_thing = tbox.tests_thing || has(body, kThing);
  tbox.clauses.push_back({std::move(body), head, origin});
}

void Draft::universal(Concept type, Role role, Concept filler, const Tbox::Origin& origin) {
  if (type != kNothing && filler != kAny && filler != kThing)
    tbox.universals.push_back({type == kThing ? kAny : type, role, filler, origin});
}

}  // namespace stoa::horn
