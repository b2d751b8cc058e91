#include "shacl/data_graph.h"

#include "core/vocabulary.h"
#include "owl/rl/graph_rules.h"
#include "query/planner/forms.h"
#include "storage/directory/symbols.h"

namespace stoa::shacl {
namespace {

using planner::call_of;
using planner::expression_of;
using planner::filtered;

constexpr Variable kProperty = 3;

QueryTerm variable(Variable v) { return {{}, v}; }

Pattern triple_pattern(QueryTerm subject, QueryTerm predicate, QueryTerm object) {
  return {.triples = {{std::move(subject), std::move(predicate), std::move(object)}}};
}

// Whether it can be walked without a step.
bool may_stay(const Path& path) {
  if (path.kind == Path::Kind::zero_or_one || path.kind == Path::Kind::zero_or_more) return true;
  return path.kind == Path::Kind::sequence ? std::ranges::all_of(path.operands, may_stay)
                                           : std::ranges::any_of(path.operands, may_stay);
}

}  // namespace

RunPtr DataGraph::select(Pattern pattern, const Substitutions& substitutions,
                         std::vector<Variable> projection) const {
  const Query query{.variables = {"this", "value", "other", "property"},
                    .pattern = std::move(pattern),
                    .projection = std::move(projection)};
  return solutions_for_each(query, substitutions, store_, facts_ == Facts::told, Matching::named_only);
}

RunPtr DataGraph::solutions(const Query& query, const Substitutions& substitutions) const {
  return solutions_for_each(query, substitutions, store_, facts_ == Facts::told, Matching::also_unnamed);
}

// Of kValue.
const Pattern& DataGraph::membership(TermId type) {
  // Each is a look-up of every node.
  constexpr size_t kMostAlternatives = 16;
  if (const auto known = memberships_.find(type); known != memberships_.end()) return known->second;
  const QueryTerm is_a{std::string(rdf::kType)};
  if (facts_ == Facts::derived_from_subclasses)
    return memberships_[type] = triple_pattern(variable(kValue), is_a, constant(type));

  const Path subclass{.properties = {iri_key(std::string(rdfs::kNamespace) + "subClassOf")}};
  const RunPtr classes =
      select({.paths = {{variable(kOther), {Path::Kind::zero_or_more, {}, {subclass}}, constant(type)}}}, {},
             {kOther});
  Pattern alternatives{.kind = Pattern::Kind::union_all};
  Pattern listed{.kind = Pattern::Kind::values, .variables = {kOther}};
  Relation(classes).for_each_row([&](auto row) {
    alternatives.operands.push_back(triple_pattern(variable(kValue), is_a, constant(row[0])));
    listed.rows.push_back({constant(row[0]).key});
  });
  if (classes->size() <= kMostAlternatives) return memberships_[type] = std::move(alternatives);
  return memberships_[type] = {
             .kind = Pattern::Kind::join,
             .operands = {std::move(listed), triple_pattern(variable(kValue), is_a, variable(kOther))}};
}

RunPtr DataGraph::focus_nodes(const Targets& targets) {
  std::vector<RunPtr> found{make_run(1, targets.nodes.size(), targets.nodes, store_.tuning)};
  for (const TermId type : targets.classes) found.push_back(select(membership(type), {}, {kValue}));
  for (const TermId property : targets.subjects_of)
    found.push_back(
        select(triple_pattern(variable(kThis), constant(property), variable(kOther)), {}, {kThis}));
  for (const TermId property : targets.objects_of)
    found.push_back(
        select(triple_pattern(variable(kOther), constant(property), variable(kThis)), {}, {kThis}));
  const Relation unbound(make_run(1, 1, std::array{kNoTerm}, store_.tuning));
  for (const Query& query : targets.queries)
    found.push_back(subtract_known(*solutions(query, {}), unbound, store_.tuning));
  return unite_runs(1, found, store_.tuning);
}

RunPtr DataGraph::values(const Path& path, const RunPtr& nodes) const {
  RunPtr pairs = select({.paths = {{variable(kThis), path, variable(kValue)}}}, {{kThis}, nodes}, {kValue});
  if (!may_stay(path)) return pairs;
  // In SPARQL, a sequence never leads from a node that the graph lacks to that node.
  return unite_runs(2, std::array{pairs, project_run(*nodes, std::array{0U, 0U}, store_.tuning)},
                    store_.tuning);
}

RunPtr DataGraph::instances_among(TermId type, const RunPtr& nodes) {
  return select(membership(type), {{kValue}, nodes}, {});
}

RunPtr DataGraph::passing(const QueryExpression& condition, const RunPtr& nodes) const {
  return select(filtered({}, {condition}), {{kValue}, nodes}, {});
}

RunPtr DataGraph::failed_comparisons(TermId property, const QueryExpression& condition,
                                     const RunPtr& pairs) const {
  const QueryExpression no{.term = {literal_key("false", xsd::kBoolean)}};
  const QueryExpression fails = call_of("!", {call_of("COALESCE", {condition, no})});
  return select(filtered(triple_pattern(variable(kThis), constant(property), variable(kOther)), {fails}),
                {{kThis, kValue}, pairs}, {kOther});
}

RunPtr DataGraph::languages(const RunPtr& nodes) const {
  const QueryExpression is_tagged = call_of("!=", {expression_of(kOther), {.term = {literal_key("")}}});
  return select(
      filtered(planner::extended({}, kOther, call_of("LANG", {expression_of(kValue)})), {is_tagged}),
      {{kValue}, nodes}, {kOther});
}

RunPtr DataGraph::other_triples(const Terms& properties, const RunPtr& nodes) const {
  std::vector arguments{expression_of(kProperty)};
  for (const TermId property : properties) arguments.push_back({.term = constant(property)});
  return select(filtered(triple_pattern(variable(kValue), variable(kProperty), variable(kOther)),
                         {call_of("NOT IN", arguments)}),
                {{kValue}, nodes}, {kProperty, kOther});
}

void add_shapes_graph(const ShapesGraph& shapes, Store& store) {
  Dictionary& dictionary = *store.dictionary;
  const TermId name = dictionary.intern(kShapesGraphName);
  const TermId type = dictionary.intern(rdf::kType);
  Collector quads(4, store.tuning);
  for (const auto& [predicate, table] : shapes.store().tables) {
    if (!is_graph_predicate(predicate, dictionary)) continue;
    table.told.for_each_row([&, own = predicate.name](auto row) {
      quads.add_row(row.size() == 1 ? std::array{name, row[0], type, own}
                                    : std::array{name, row[0], own, row[1]});
    });
  }
  Relation& told = store.table({dictionary.intern(kQuadSymbol), 4}).told;
  told.append(quads.finish(&told), told.empty() ? 0 : told.parts().back().epoch);
}

}  // namespace stoa::shacl
