#pragma once

#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "storage/store.h"

namespace stoa {

// The key of a name such as "owl:inverseOf". Requires the prefix rdf, rdfs or owl.
std::string vocabulary_key(std::string_view name);

// The ontology's triples, loaded or derived, as the store has them now.
class Schema {
 public:
  struct List {
    std::vector<TermId> members;
    std::vector<Atom> triples;
  };

  explicit Schema(const Store& store) : store_(store) {}

  // kNoTerm if nothing mentions it.
  TermId id(std::string_view name) const { return store_.dictionary->find(vocabulary_key(name)); }
  bool is_blank_node(TermId term) const { return is_blank(store_.dictionary->key(term)); }

  std::vector<std::pair<TermId, TermId>> pairs(std::string_view property) const;
  std::vector<TermId> instances(std::string_view type) const;
  std::vector<TermId> objects(TermId subject, std::string_view property) const;
  size_t count(std::string_view name, uint32_t arity) const { return store_.facts({id(name), arity}).size(); }

  Atom triple(TermId subject, std::string_view property, TermId object) const {
    return {id(property), {Term::constant(subject), Term::constant(object)}};
  }

  // Nothing for a list that branches, breaks off or runs in a circle.
  std::optional<List> list(TermId head) const;

 private:
  const Store& store_;
};

}  // namespace stoa
