#pragma once

#include <memory>

#include "database/entailed_schema.h"
#include "owl/model/manchester_text.h"
#include "stoa/browsing.h"

namespace stoa {

// The named classes of one version of a store, each with those directly above and below it.
class ClassTree {
 public:
  // The store must outlive it.
  ClassTree(Store& store, EntailedSchema& entailed, Monitor& monitor);
  ClassTree(const ClassTree&) = delete;
  ClassTree& operator=(const ClassTree&) = delete;

  // Of the top, if `term` is empty.
  ClassView view(std::string_view term);

 private:
  // Some equivalent classes. Its neighbours are known by their representatives.
  struct Node {
    std::vector<TermId> names, parents, children;
    bool is_unsatisfiable = false;
  };

  bool is_shown(TermId term) const;
  ClassEntry entry(const Node& node);
  bool is_stated(std::string_view property, std::span<const TermId> subjects,
                 std::span<const TermId> objects) const;
  std::vector<std::string> axioms_about(TermId type);

  Store& store_;
  Schema told_;
  std::optional<Ontology> ontology_;  // read when a class is first shown
  HashMap<TermId, TermId> representatives_;
  HashMap<TermId, Node> nodes_;
  std::vector<TermId> tops_;
};

}  // namespace stoa
