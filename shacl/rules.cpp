#include "shacl/rules.h"

#include <fmt/format.h>

#include "core/limits.h"
#include "core/vocabulary.h"
#include "shacl/paths.h"
#include "shacl/rule_bodies.h"
#include "shacl/sparql_constraints.h"

namespace stoa::shacl {
namespace {

const std::string kFocus = "?this";

// `FILTER NOT EXISTS` of the one triple that a rule makes only spares repeats, and would negate the rule's
// head.
void drop_guards(Query& query) {
  if (query.constructed.size() != 1 || query.pattern.kind != Pattern::Kind::filter) return;
  std::erase_if(query.pattern.expressions, [&](const QueryExpression& condition) {
    const Pattern* absent = condition.is_call_of("!") ? condition.arguments[0].pattern.get() : nullptr;
    return absent != nullptr && absent->kind == Pattern::Kind::basic && absent->paths.empty() &&
           absent->triples == query.constructed;
  });
}

class RuleTranslator {
 public:
  RuleTranslator(const Shape& shape, const ShapeRule& rule, const Shapes& shapes, const ShapesGraph& graph)
      : shape_(shape), rule_(rule), shapes_(shapes), graph_(graph) {}

  std::set<std::string> translate() {
    if (!graph_.objects(rule_.node, "sh:construct").empty()) {
      translate_query();
    } else if (!graph_.objects(rule_.node, "sh:predicate").empty()) {
      translate_triple();
    } else {
      throw Untranslatable{"a rule that has neither sh:construct nor sh:predicate"};
    }
    texts_.insert(writer_.helpers().begin(), writer_.helpers().end());
    return std::move(texts_);
  }

 private:
  QueryTerm key(TermId term) const { return {graph_.key(term)}; }
  std::string constant(TermId term) const { return writer_.term(key(term)); }

  Bodies focus_nodes() {
    const Targets& targets = shape_.targets;
    if (!targets.queries.empty()) throw Untranslatable{"a target that is a query"};
    const Bodies any(1);
    Bodies all;
    const auto add = [&](Bodies more) { BodyWriter::add_alternatives(all, std::move(more)); };
    for (const TermId node : targets.nodes) add(BodyWriter::with_same_term(any, kFocus, constant(node)));
    for (const TermId type : targets.classes)
      add(BodyWriter::with_triple(any, kFocus, {std::string(rdf::kType)}, constant(type)));
    for (const TermId property : targets.subjects_of)
      add(BodyWriter::with_triple(any, kFocus, key(property), writer_.new_variable()));
    for (const TermId property : targets.objects_of)
      add(BodyWriter::with_triple(any, writer_.new_variable(), key(property), kFocus));
    for (const ShapeId condition : rule_.conditions) all = conforming(all, kFocus, condition);
    return all;
  }

  Bodies conforming(Bodies bodies, const std::string& node, ShapeId id) {
    const Shape& shape = shapes_.all[id];
    if (shape.is_recursive) throw Untranslatable{"a condition that is recursive"};
    for (const Constraint& constraint : shape.constraints)
      bodies = shape.path_node == kNoTerm ? with_value(bodies, node, constraint)
                                          : with_values(bodies, node, shape.path, constraint);
    return bodies;
  }

  Bodies with_value(const Bodies& bodies, const std::string& value, const Constraint& constraint) {
    using Kind = Constraint::Kind;
    Bodies all;
    switch (constraint.kind) {
      case Kind::condition:
        writer_.rename(kValueInCondition, value);
        return writer_.with_condition(bodies, renumbered(constraint.condition));
      case Kind::instance:
        return BodyWriter::with_triple(bodies, value, {std::string(rdf::kType)},
                                       constant(constraint.terms[0]));
      case Kind::member:
      case Kind::has_value:
        for (const TermId term : constraint.terms)
          BodyWriter::add_alternatives(all, BodyWriter::with_same_term(bodies, value, constant(term)));
        return all;
      case Kind::all:
      case Kind::property:
        all = bodies;
        for (const ShapeId shape : constraint.shapes) all = conforming(all, value, shape);
        return all;
      case Kind::any:
        for (const ShapeId shape : constraint.shapes)
          BodyWriter::add_alternatives(all, conforming(bodies, value, shape));
        return all;
      case Kind::none:
        return writer_.without(
            bodies, [&](const Body& body) { return conforming({body}, value, constraint.shapes[0]); });
      default:
        throw Untranslatable{"a condition with " + graph_.name(constraint.component)};
    }
  }

  Bodies with_values(const Bodies& bodies, const std::string& node, const Path& path,
                     const Constraint& constraint) {
    using Kind = Constraint::Kind;
    if (constraint.kind == Kind::has_value)
      return writer_.with_path(bodies, node, path, constant(constraint.terms[0]));
    const std::string value = writer_.new_variable();
    const auto with_counted = [&](const Bodies& start) {
      const Bodies found = writer_.with_path(start, node, path, value);
      return constraint.shapes.empty() ? found : conforming(found, value, constraint.shapes[0]);
    };
    if (constraint.shapes.size() <= 1 && constraint.kind == Kind::min_count && constraint.count == 1)
      return with_counted(bodies);
    if (constraint.shapes.size() <= 1 && constraint.kind == Kind::max_count && constraint.count == 0)
      return writer_.without(bodies, [&](const Body& body) { return with_counted({body}); });
    return writer_.without(bodies, [&](const Body& body) {
      return writer_.without(writer_.with_path({body}, node, path, value),
                             [&](const Body& with_one) { return with_value({with_one}, value, constraint); });
    });
  }

  // Its variable must not be taken for one of the rule's query.
  static QueryExpression renumbered(QueryExpression condition) {
    if (condition.is_variable()) condition.term.variable = kValueInCondition;
    for (QueryExpression& argument : condition.arguments) argument = renumbered(std::move(argument));
    return condition;
  }

  // Makes `result` a value of a node expression.
  Bodies evaluated(const Bodies& bodies, TermId expression, const std::string& result, size_t depth = 0) {
    if (depth > limits::kNesting) throw Untranslatable{"a node expression that contains itself"};
    if (expression == graph_.id("sh:this")) return BodyWriter::with_same_term(bodies, result, kFocus);
    if (!is_blank(graph_.key(expression)))
      return BodyWriter::with_same_term(bodies, result, constant(expression));
    if (const std::optional<TermId> path = graph_.object(expression, "sh:path")) {
      const std::optional<TermId> nodes = graph_.object(expression, "sh:nodes");
      const std::string start = nodes ? writer_.new_variable() : kFocus;
      return writer_.with_path(nodes ? evaluated(bodies, *nodes, start, depth + 1) : bodies, start,
                               read_path(*path, rule_.node, graph_), result);
    }
    Bodies all;
    if (const std::optional<TermId> members = graph_.object(expression, "sh:union")) {
      for (const TermId member : graph_.list(*members, rule_.node))
        BodyWriter::add_alternatives(all, evaluated(bodies, member, result, depth + 1));
    } else if (const std::optional<TermId> common = graph_.object(expression, "sh:intersection")) {
      all = bodies;
      for (const TermId member : graph_.list(*common, rule_.node))
        all = evaluated(all, member, result, depth + 1);
    } else {
      throw Untranslatable{
          "a node expression other than a constant, sh:this, sh:path, sh:union or sh:intersection"};
    }
    return all;
  }

  void add_rule(const std::string& head, const Names& variables, const Body& body) {
    if (std::ranges::all_of(variables, [&](const std::string& variable) { return body.binds(variable); }))
      texts_.insert(fmt::format("{} :- {} .", head, body.text(variables)));
  }

  void translate_triple() {
    Bodies bodies = focus_nodes();
    const auto term_for = [&](const char* word) {
      const TermId expression = graph_.required(rule_.node, word);
      if (expression == graph_.id("sh:this")) return kFocus;
      if (!is_blank(graph_.key(expression))) return constant(expression);
      std::string result = writer_.new_variable();
      bodies = evaluated(bodies, expression, result);
      return result;
    };
    const std::string subject = term_for("sh:subject");
    const std::string object = term_for("sh:object");
    const TermId property = graph_.required(rule_.node, "sh:predicate");
    if (property == graph_.id("sh:this")) throw Untranslatable{"a variable as a property"};
    for (const Body& body : bodies)
      add_rule(BodyWriter::atom(subject, key(property), object), {subject, object}, body);
  }

  // Each triple has a rule of its own, since one with an unbound variable does not hold up the others. Those
  // with blank nodes stay together, and the chase makes their nodes.
  void translate_query() {
    Query query = read_query(rule_.node, "sh:construct", Query::Form::construct, {}, graph_);
    if (query.dataset) throw Untranslatable{"FROM"};
    drop_guards(query);
    writer_ = BodyWriter(query.variables);
    std::map<std::string, std::string> nodes;
    const auto term_for = [&](const QueryTerm& term) {
      if (term.is_variable() || !is_blank(term.key)) return writer_.term(term);
      return nodes.try_emplace(term.key, fmt::format("!new_node_{}", nodes.size())).first->second;
    };
    for (const Body& body : writer_.with_pattern(focus_nodes(), query.pattern, {kFocus})) {
      std::vector<std::string> with_nodes;
      Names of_those;
      for (const auto& [subject, property, object] : query.constructed) {
        const std::array terms{term_for(subject), term_for(object)};
        const std::string atom = BodyWriter::atom(terms[0], property, terms[1]);
        if (!terms[0].starts_with('!') && !terms[1].starts_with('!')) {
          add_rule(atom, {terms[0], terms[1]}, body);
        } else if (body.binds(terms[0]) && body.binds(terms[1])) {
          with_nodes.push_back(atom);
          of_those.insert(terms.begin(), terms.end());
        }
      }
      if (!with_nodes.empty()) add_rule(fmt::format("{}", fmt::join(with_nodes, ", ")), of_those, body);
    }
  }

  static constexpr Variable kValueInCondition = ~Variable{0};

  const Shape& shape_;
  const ShapeRule& rule_;
  const Shapes& shapes_;
  const ShapesGraph& graph_;
  BodyWriter writer_;
  std::set<std::string> texts_;
};

}  // namespace

std::vector<UserRule> translate_rules(const Shapes& shapes, const ShapesGraph& graph) {
  std::vector<UserRule> rules;
  for (const Shape& shape : shapes.all) {
    for (const ShapeRule& rule : shape.rules) {
      std::set<std::string> texts;
      try {
        texts = RuleTranslator(shape, rule, shapes, graph).translate();
      } catch (const Untranslatable& obstacle) {
        graph.fail(rule.node, obstacle.what + " is not supported in a rule");
      }
      const Place place = graph.place_of(rule.node);
      for (const std::string& text : texts) {
        RuleFile parsed = parse_rules(text, {place.file, std::max<uint64_t>(place.line, 1)},
                                      {.in_database = true}, *graph.store().dictionary);
        std::ranges::move(parsed.rules, std::back_inserter(rules));
      }
    }
  }
  return rules;
}

}  // namespace stoa::shacl
