#include "owl/schema.h"

#include <set>

#include "core/vocabulary.h"
#include "parallel/join/equality.h"

namespace stoa {

std::string vocabulary_key(std::string_view name) {
  const std::string_view space = name.starts_with("rdf:")    ? rdf::kNamespace
                                 : name.starts_with("rdfs:") ? rdfs::kNamespace
                                                             : owl::kNamespace;
  return iri_key(std::string(space).append(name.substr(name.find(':') + 1)));
}

std::vector<std::pair<TermId, TermId>> Schema::pairs(std::string_view property) const {
  std::vector<std::pair<TermId, TermId>> all;
  store_.facts({id(property), 2}).for_each_row([&](std::span<const TermId> row) {
    all.emplace_back(row[0], row[1]);
  });
  return all;
}

std::vector<TermId> Schema::instances(std::string_view type) const {
  std::vector<TermId> all;
  store_.facts({id(type), 1}).for_each_row([&](std::span<const TermId> row) { all.push_back(row[0]); });
  return all;
}

std::vector<TermId> Schema::objects(TermId subject, std::string_view property) const {
  std::vector<TermId> all;
  store_.facts({id(property), 2})
      .for_each_match({0, 1}, {&subject, 1}, store_.tuning,
                      [&](std::span<const TermId> row) { all.push_back(row[1]); });
  return all;
}

std::optional<Schema::List> Schema::list(TermId head) const {
  const TermId nil = Equality(store_).canonical(id("rdf:nil"));
  List list;
  for (std::set<TermId> visited; head != nil;) {
    const std::vector<TermId> firsts = objects(head, "rdf:first");
    const std::vector<TermId> rests = objects(head, "rdf:rest");
    if (firsts.size() != 1 || rests.size() != 1 || !visited.insert(head).second) return std::nullopt;
    list.members.push_back(firsts[0]);
    list.triples.insert(list.triples.end(),
                        {triple(head, "rdf:first", firsts[0]), triple(head, "rdf:rest", rests[0])});
    head = rests[0];
  }
  return list;
}

}  // namespace stoa
