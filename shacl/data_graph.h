#pragma once

#include "query/answer.h"
#include "shacl/shapes.h"

namespace stoa::shacl {

// Which triples are validated.
enum class Facts {
  told,
  derived,                 // by rules alone
  derived_from_subclasses  // so an instance of a subclass is one of the class already
};

// What validation asks of the data. Each question is one query for a whole set of nodes, and each answer a
// set of rows.
class DataGraph {
 public:
  DataGraph(Store& store, Facts facts) : store_(store), facts_(facts) {}

  Store& store() const { return store_; }

  RunPtr focus_nodes(const Targets& targets);
  // Pairs of one of the nodes and a node that the path leads to.
  RunPtr values(const Path& path, const RunPtr& nodes) const;
  RunPtr instances_among(TermId type, const RunPtr& nodes);
  // Those for which a condition on kValue holds.
  RunPtr passing(const QueryExpression& condition, const RunPtr& nodes) const;
  // Each pair with each value of the property that its first node has, unless the condition holds for them.
  RunPtr failed_comparisons(TermId property, const QueryExpression& condition, const RunPtr& pairs) const;
  // Each node with its language, if it has one.
  RunPtr languages(const RunPtr& nodes) const;
  // The triples about the nodes with other properties than these.
  RunPtr other_triples(const Terms& properties, const RunPtr& nodes) const;
  RunPtr solutions(const Query& query, const Substitutions& substitutions) const;

 private:
  QueryTerm constant(TermId term) const { return {std::string(store_.dictionary->key(term))}; }
  RunPtr select(Pattern pattern, const Substitutions& substitutions, std::vector<Variable> projection) const;
  const Pattern& membership(TermId type);

  Store& store_;
  Facts facts_;
  std::map<TermId, Pattern> memberships_;
};

// Gives a copy of a store the shapes as the named graph kShapesGraphName.
void add_shapes_graph(const ShapesGraph& shapes, Store& store);

}  // namespace stoa::shacl
