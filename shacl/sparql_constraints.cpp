#include "shacl/sparql_constraints.h"

#include <absl/strings/ascii.h>
#include <fmt/core.h>

#include <set>

#include "core/hash_tables.h"
#include "core/sorted_sets.h"
#include "core/unicode.h"
#include "loaders/text/tokens.h"
#include "query/algebra/basic_patterns.h"
#include "query/algebra/binding.h"
#include "query/algebra/variables.h"
#include "query/sparql/parser.h"
#include "shacl/paths.h"

namespace stoa::shacl {
namespace {

// Those of the files stand in for any that the node does not declare.
Prefixes prefixes_for(TermId node, const ShapesGraph& graph) {
  Prefixes declared;
  Terms sources = graph.objects(node, "sh:prefixes");
  HashSet<TermId> seen(sources.begin(), sources.end());
  for (size_t i = 0; i < sources.size(); ++i) {
    for (const TermId declaration : graph.objects(sources[i], "sh:declare")) {
      const std::string prefix = graph.text(graph.required(declaration, "sh:prefix"), node);
      const std::string iri = graph.text(graph.required(declaration, "sh:namespace"), node);
      if (declared.try_emplace(prefix, iri).first->second != iri)
        graph.fail(node, fmt::format("the prefix {}: is declared with two meanings", printable(prefix)));
    }
    for (const TermId imported : graph.objects(sources[i], "owl:imports")) {
      if (seen.insert(imported).second) sources.push_back(imported);
    }
  }
  declared.insert(graph.prefixes().begin(), graph.prefixes().end());
  return declared;
}

std::string with_path(std::string text, const Path& path) {
  constexpr std::string_view kMark = "$PATH";
  const std::string spelt = '(' +
                            spell_path(path,
                                       [](const std::string& key) {
                                         std::string iri;
                                         append_ntriples(iri, key, kNoTerm);
                                         return iri;
                                       }) +
                            ')';
  for (size_t at = text.find(kMark); at != std::string::npos; at = text.find(kMark, at)) {
    const bool is_whole_name = word_length(std::string_view(text).substr(at + kMark.size())) == 0;
    if (is_whole_name) text.replace(at, kMark.size(), spelt);
    at += is_whole_name ? spelt.size() : 1;
  }
  return text;
}

bool has_name(const std::vector<Variable>& variables, std::string_view name, const Query& query) {
  return std::ranges::any_of(variables, [&](Variable v) { return query.variables[v] == name; });
}

// What SHACL's appendix on pre-binding rules out. Empty if there is none of that.
std::string obstacle_to_binding(const std::set<std::string>& names, const Query& query) {
  Pattern inner = query.pattern;
  if (query.form == Query::Form::select) {
    while (inner.kind != Pattern::Kind::project) inner = Pattern(inner.operands[0]);
    inner = Pattern(inner.operands[0]);
  }
  std::string obstacle;
  for_each_pattern(inner, [&](const Pattern& part) {
    if (part.kind == Pattern::Kind::minus) obstacle = "MINUS; use FILTER NOT EXISTS";
    if (part.kind == Pattern::Kind::values) obstacle = "VALUES; use FILTER with IN";
    for (const std::string& name : names) {
      if (part.kind == Pattern::Kind::extend && has_name(part.variables, name, query))
        obstacle = fmt::format("AS ?{}, since that has its value already", name);
      const bool must_select = name == "this" || has_name(evaluation::mentioned(part), name, query);
      if (part.kind == Pattern::Kind::project && must_select && !has_name(part.variables, name, query))
        obstacle = fmt::format("a subquery that does not select ${}", name);
    }
  });
  return obstacle;
}

// Returns whether the query has such a variable.
bool bind_if_used(Query& query, const std::string& name, const std::string& key) {
  if (std::ranges::count(query.variables, name) == 0) return false;
  bind_variable(query, name, key);
  return true;
}

std::string local_name(std::string_view iri) {
  const auto is_in_name = [](char c) {
    return absl::ascii_isalnum(c) || c == '_' || c == '-' || c == '.' || !absl::ascii_isascii(c);
  };
  return {std::find_if_not(iri.rbegin(), iri.rend(), is_in_name).base(), iri.end()};
}

}  // namespace

Query read_query(TermId node, std::string_view word, Query::Form form, const Shape& shape,
                 const ShapesGraph& graph) {
  std::string text = graph.text(graph.required(node, word), node);
  if (shape.path_node != kNoTerm) text = with_path(std::move(text), shape.path);
  const Prefixes prefixes = prefixes_for(node, graph);
  Query query;
  try {
    query = parse_sparql(text, {std::string(word), 1}, "", prefixes);
  } catch (const Fault& fault) {
    graph.fail(node, fault.what());
  }
  if (query.form != form) graph.fail(node, fmt::format("{} has a query of another form", word));
  return query;
}

Variable variable_named(std::string_view name, Query& query) {
  for (const Variable v : evaluation::mentioned(query.pattern)) {
    if (query.variables[v] == name) return v;
  }
  const auto found = std::ranges::find(query.variables, name);
  if (found != query.variables.end()) return static_cast<Variable>(found - query.variables.begin());
  query.variables.emplace_back(name);
  return static_cast<Variable>(query.variables.size() - 1);
}

SparqlConstraints::SparqlConstraints(const ShapesGraph& graph, Monitor& monitor)
    : graph_(graph), monitor_(monitor) {
  for (const TermId node : graph.instances("sh:ConstraintComponent")) {
    if (graph.key(node).substr(1).starts_with(kNamespace)) continue;
    Component component{node};
    for (const TermId parameter : graph.objects(node, "sh:parameter")) {
      const TermId property = graph.required(parameter, "sh:path");
      const std::string key = graph.key(property);
      if (!is_iri(key)) graph.fail(parameter, "a parameter's sh:path is an IRI");
      component.parameters.push_back(
          {property, local_name(iri_of(key)), graph.is_set(parameter, "sh:optional")});
    }
    if (!std::ranges::all_of(component.parameters, &Parameter::is_optional))
      components_.push_back(std::move(component));
  }
}

Constraint SparqlConstraints::compile(TermId node, TermId component, const Arguments& arguments,
                                      const Shape& shape) {
  const bool is_ask = graph_.objects(node, "sh:select").empty() && !graph_.objects(node, "sh:ask").empty();
  Query query = is_ask ? read_query(node, "sh:ask", Query::Form::ask, shape, graph_)
                       : read_query(node, "sh:select", Query::Form::select, shape, graph_);
  std::set<std::string> names{"this"};
  if (is_ask) names.insert("value");
  for (const auto& [name, term] : arguments) names.insert(name);
  if (const std::string obstacle = obstacle_to_binding(names, query); !obstacle.empty())
    graph_.fail(node, "a query in a shape cannot have " + obstacle);
  for (const std::string& warning : query.warnings) monitor_.warn(graph_.describe(node, warning));

  const Variable focus = variable_named("this", query);
  const Variable value = is_ask ? variable_named("value", query) : focus;
  std::erase(query.projection, focus);
  for (const auto& [name, term] : arguments) bind_if_used(query, name, graph_.key(term));
  bind_if_used(query, "currentShape", graph_.key(shape.node));
  if (bind_if_used(query, "shapesGraph", std::string(kShapesGraphName))) reads_shapes_graph_ = true;

  Constraint constraint{.kind = is_ask ? Constraint::Kind::ask : Constraint::Kind::select,
                        .component = component,
                        .query = ShapeQuery{std::move(query), focus, value},
                        .parameters = arguments};
  Terms messages = graph_.objects(node, "sh:message");
  if (messages.empty()) messages = graph_.objects(component, "sh:message");
  for (const TermId message : messages) constraint.messages.push_back(graph_.key(message));
  if (messages.empty()) constraint.messages = {literal_key("It violates " + graph_.name(component))};
  return constraint;
}

// One for each combination of the parameters' values.
std::vector<SparqlConstraints::Arguments> SparqlConstraints::uses_of(const Component& component,
                                                                     const Shape& shape) const {
  std::vector<Arguments> uses(1);
  for (const Parameter& parameter : component.parameters) {
    const Terms values = graph_.objects(shape.node, parameter.property);
    if (values.empty() && parameter.is_optional) continue;
    for (const Arguments& use : std::exchange(uses, {})) {
      for (const TermId value : values) uses.emplace_back(use)[parameter.name] = value;
    }
  }
  return uses;
}

void SparqlConstraints::add_component(const Component& component, Shape& shape) {
  const std::vector<Arguments> uses = uses_of(component, shape);
  if (uses.empty()) return;
  Terms validators = graph_.objects(component.node,
                                    shape.path_node == kNoTerm ? "sh:nodeValidator" : "sh:propertyValidator");
  append(validators, graph_.objects(component.node, "sh:validator"));
  const auto validator = std::ranges::find_if(validators, [&](TermId node) {
    return !graph_.objects(node, "sh:select").empty() || !graph_.objects(node, "sh:ask").empty();
  });
  if (validator == validators.end()) {
    return monitor_.warn(graph_.describe(
        shape.node,
        graph_.name(component.node) + " has no validator in SPARQL for such a shape, so it is not checked"));
  }
  for (const Arguments& arguments : uses)
    shape.constraints.push_back(compile(*validator, component.node, arguments, shape));
}

void SparqlConstraints::add_to(Shape& shape) {
  for (const TermId node : graph_.objects(shape.node, "sh:sparql")) {
    if (graph_.is_set(node, "sh:deactivated")) continue;
    graph_.required(node, "sh:select");
    shape.constraints.push_back(compile(node, graph_.id("sh:SPARQLConstraintComponent"), {}, shape));
    shape.constraints.back().source = node;
  }
  for (const Component& component : components_) add_component(component, shape);
}

}  // namespace stoa::shacl
