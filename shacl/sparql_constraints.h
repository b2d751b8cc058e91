#pragma once

#include "shacl/shapes.h"

// SHACL-SPARQL.
namespace stoa::shacl {

// The query that is the node's value of `word`, with the node's prefixes. In it, $PATH is that of `shape`.
Query read_query(TermId node, std::string_view word, Query::Form form, const Shape& shape,
                 const ShapesGraph& graph);

// The variable of this name that the whole pattern sees. It is added if there is none.
Variable variable_named(std::string_view name, Query& query);

// Reads sh:sparql, and the uses of the graph's own constraint components.
class SparqlConstraints {
 public:
  SparqlConstraints(const ShapesGraph& graph, Monitor& monitor);

  void add_to(Shape& shape);
  bool reads_shapes_graph() const { return reads_shapes_graph_; }

 private:
  struct Parameter {
    TermId property;
    std::string name;
    bool is_optional;
  };

  struct Component {
    TermId node;
    std::vector<Parameter> parameters;
  };

  using Arguments = std::map<std::string, TermId>;

  std::vector<Arguments> uses_of(const Component& component, const Shape& shape) const;
  void add_component(const Component& component, Shape& shape);
  Constraint compile(TermId node, TermId component, const Arguments& arguments, const Shape& shape);

  const ShapesGraph& graph_;
  Monitor& monitor_;
  std::vector<Component> components_;
  bool reads_shapes_graph_ = false;
};

}  // namespace stoa::shacl
