#include "shacl/shapes.h"

#include <fmt/core.h>

#include "core/graph.h"
#include "core/hash_tables.h"
#include "core/limits.h"
#include "core/sorted_sets.h"
#include "shacl/core_constraints.h"
#include "shacl/paths.h"
#include "shacl/sparql_constraints.h"

namespace stoa::shacl {
namespace {

using Kind = Constraint::Kind;

// Whether a node may fail it because another node, or itself, conforms to this one of its shapes.
bool is_negative(const Constraint& constraint, size_t shape) {
  return constraint.kind == Kind::none || constraint.kind == Kind::one ||
         constraint.kind == Kind::max_count || (constraint.kind == Kind::min_count && shape != 0);
}

class ShapeReader {
 public:
  ShapeReader(const ShapesGraph& graph, Monitor& monitor)
      : graph_(graph), monitor_(monitor), sparql_(graph, monitor) {}

  Shapes read() {
    graph_.warn_of_unknown_words(monitor_);
    for (const TermId node : graph_.subjects("sh:entailment"))
      monitor_.warn(
          graph_.describe(node, "sh:entailment is passed over: the database's own reasoning applies"));
    find_classes();
    for (const char* word :
         {"sh:targetClass", "sh:targetNode", "sh:targetSubjectsOf", "sh:targetObjectsOf", "sh:target"}) {
      for (const TermId node : graph_.subjects(word)) id_of(node);
    }
    for (size_t i = 0; i < shapes_.all.size(); ++i) read_shape(shapes_.all[i]);  // it grows meanwhile
    find_recursion();
    shapes_.reads_shapes_graph = sparql_.reads_shapes_graph();
    return std::move(shapes_);
  }

 private:
  ShapeId id_of(TermId node) {
    const auto [entry, is_new] = ids_.try_emplace(node, static_cast<ShapeId>(shapes_.all.size()));
    if (is_new) shapes_.all.push_back({.node = node});
    return entry->second;
  }

  // A shape that is a class too has its instances as targets.
  void find_classes() {
    Terms shapes = graph_.instances("sh:NodeShape");
    append(shapes, graph_.instances("sh:PropertyShape"));
    Terms classes = graph_.instances("rdfs:Class");
    append(classes, graph_.instances("owl:Class"));
    make_set(classes);
    for (const TermId node : shapes) {
      if (std::ranges::binary_search(classes, node)) shapes_.all[id_of(node)].targets.classes = {node};
    }
  }

  void read_shape(Shape& shape) {
    if (graph_.is_set(shape.node, "sh:deactivated")) return void(shape.targets = {});
    for (const char* word : {"sh:expression", "sh:js", "sh:values"}) {
      if (!graph_.objects(shape.node, word).empty())
        graph_.fail(shape.node, fmt::format("{} is not supported; say this with sh:sparql or sh:rule", word));
    }
    if (const std::optional<TermId> path = graph_.object(shape.node, "sh:path")) {
      shape.path_node = *path;
      shape.path = read_path(*path, shape.node, graph_);
    }
    shape.severity = graph_.object(shape.node, "sh:severity").value_or(graph_.id("sh:Violation"));
    read_targets(shape);
    add_core_constraints(shape, graph_, [this](TermId node) { return id_of(node); });
    sparql_.add_to(shape);
    read_messages(shape);
    for (const TermId node : graph_.objects(shape.node, "sh:rule")) {
      if (graph_.is_set(node, "sh:deactivated")) continue;
      ShapeRule& rule = shape.rules.emplace_back(ShapeRule{node});
      for (const TermId condition : graph_.objects(node, "sh:condition"))
        rule.conditions.push_back(id_of(condition));
    }
  }

  void read_targets(Shape& shape) const {
    Targets& targets = shape.targets;
    targets.nodes = graph_.objects(shape.node, "sh:targetNode");
    append(targets.classes, graph_.objects(shape.node, "sh:targetClass"));
    targets.subjects_of = graph_.objects(shape.node, "sh:targetSubjectsOf");
    targets.objects_of = graph_.objects(shape.node, "sh:targetObjectsOf");
    for (const TermId target : graph_.objects(shape.node, "sh:target")) {
      if (graph_.objects(target, "sh:select").empty())
        graph_.fail(target, "sh:target is supported only with a sh:select");
      Query& query =
          targets.queries.emplace_back(read_query(target, "sh:select", Query::Form::select, {}, graph_));
      std::erase_if(query.projection, [&](Variable v) { return query.variables[v] != "this"; });
      if (query.projection.empty()) graph_.fail(target, "the query of a target must select ?this");
    }
  }

  // A shape's own take the place of those of its constraints.
  void read_messages(Shape& shape) const {
    std::vector<std::string> messages;
    for (const TermId message : graph_.objects(shape.node, "sh:message"))
      messages.push_back(graph_.key(message));
    for (Constraint& constraint : shape.constraints) {
      const bool has_its_own =
          constraint.source != kNoTerm && !graph_.objects(constraint.source, "sh:message").empty();
      if (!messages.empty() && !has_its_own) constraint.messages = messages;
      if (!std::ranges::all_of(constraint.messages, is_literal))
        graph_.fail(shape.node, "sh:message takes a string");
    }
  }

  Graph references(absl::FunctionRef<bool(const Constraint&)> counts) const {
    Graph graph;
    for (const Shape& shape : shapes_.all) {
      graph.emplace_back();
      for (const Constraint& constraint : shape.constraints) {
        if (counts(constraint)) append(graph.back(), constraint.shapes);
      }
    }
    return graph;
  }

  void find_recursion() {
    const Graph all = references([](const Constraint& /*constraint*/) { return true; });
    const std::vector<uint32_t> components = strong_components(all);
    const Graph nested =
        references([](const Constraint& constraint) { return constraint.kind == Kind::property; });
    const std::vector<uint32_t> nestings = strong_components(nested);
    for (ShapeId id = 0; id < all.size(); ++id) {
      Shape& shape = shapes_.all[id];
      shape.component = components[id];
      for (const Constraint& constraint : shape.constraints) {
        for (size_t i = 0; i < constraint.shapes.size(); ++i) {
          if (components[constraint.shapes[i]] != shape.component) continue;
          shape.is_recursive = true;
          if (is_negative(constraint, i))
            graph_.fail(shape.node, "the shape depends on its own negation, which SHACL gives no meaning");
          if (constraint.kind == Kind::property && nestings[constraint.shapes[i]] == nestings[id])
            graph_.fail(shape.node,
                        "the shape is a sh:property of itself, so its report would not end; use sh:node");
        }
      }
    }
    check_depth(all, components);
    check_depth(nested, nestings);
  }

  // Validation descends through the references.
  void check_depth(const Graph& references, const std::vector<uint32_t>& components) const {
    std::map<uint32_t, std::vector<ShapeId>> members;
    for (ShapeId id = 0; id < references.size(); ++id) members[components[id]].push_back(id);
    std::map<uint32_t, size_t> depths;
    for (const auto& [component, ids] : members) {
      size_t below = 0;
      for (const ShapeId id : ids) {
        for (const ShapeId other : references[id]) below = std::max(below, depths[components[other]]);
      }
      depths[component] = below + 1;
      if (depths[component] > limits::kNesting)
        graph_.fail(shapes_.all[ids[0]].node,
                    fmt::format("shapes refer to others more than {} deep", limits::kNesting),
                    FaultKind::limit);
    }
  }

  const ShapesGraph& graph_;
  Monitor& monitor_;
  SparqlConstraints sparql_;
  Shapes shapes_;
  HashMap<TermId, ShapeId> ids_;
};

}  // namespace

Shapes read_shapes(const ShapesGraph& graph, Monitor& monitor) { return ShapeReader(graph, monitor).read(); }

}  // namespace stoa::shacl
