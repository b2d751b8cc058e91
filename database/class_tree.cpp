#include "database/class_tree.h"

#include <mutex>

#include "core/sorted_sets.h"
#include "database/facts_about.h"
#include "database/name_hints.h"
#include "database/query_store.h"
#include "database/requests.h"
#include "database/state.h"
#include "owl/model/hierarchy.h"
#include "owl/model/told_schema.h"
#include "query/answer.h"
#include "storage/relation/collector.h"

namespace stoa {
namespace {

// A declared class is paired with itself. The files may have given the usual prefixes other meanings.
constexpr std::string_view kPairsQuery = R"(
  PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#> PREFIX owl: <http://www.w3.org/2002/07/owl#>
  SELECT ?below ?above {
    { ?below rdfs:subClassOf ?above }
    UNION { VALUES ?kind { owl:Class rdfs:Class } ?below a ?kind BIND (?below AS ?above) }
    FILTER (isIRI(?below) && isIRI(?above))
  })";

std::vector<std::pair<TermId, TermId>> subclass_pairs(Store& store, EntailedSchema& entailed,
                                                      Monitor& monitor) {
  Query query = parse_query(kPairsQuery, {}, &store);
  QueryStore answering(query, QueryStore::Facts::reasoned, store, entailed, monitor);
  std::mutex mutex;
  std::vector<std::pair<TermId, TermId>> pairs;
  select_solutions(query, answering.get(), false, [&](Columns columns, size_t count) {
    const std::lock_guard lock(mutex);
    for (size_t row = 0; row < count; ++row) pairs.emplace_back(columns[0][row], columns[1][row]);
    return true;
  });
  return pairs;
}

}  // namespace

ClassTree::ClassTree(Store& store, EntailedSchema& entailed, Monitor& monitor)
    : store_(store), told_(store, told_view(store, read_catalog(store).union_graphs)) {
  const std::vector<std::pair<TermId, TermId>> pairs = subclass_pairs(store, entailed, monitor);
  std::vector<TermId> classes = names_with_facts(store, 1);
  for (const auto& [below, above] : pairs) classes.insert(classes.end(), {below, above});
  make_set(classes);
  std::erase_if(classes, [&](TermId term) { return !is_shown(term); });

  const auto is_class = [&](TermId term) { return std::ranges::binary_search(classes, term); };
  Collector shown(2, store.tuning);
  for (const auto& [below, above] : pairs) {
    if (below != above && is_class(below) && is_class(above)) shown.lane().add_pair(below, above);
  }
  const Hierarchy hierarchy(Relation(shown.finish()), store.tuning);
  std::ranges::sort(classes, {}, [&](TermId term) { return store.dictionary->key(term); });
  for (const TermId name : classes) {
    const TermId representative = representatives_[name] = hierarchy.representative(name);
    nodes_[representative].names.push_back(name);
    if (nodes_[representative].names.size() > 1) continue;
    const std::vector<TermId> parents = nodes_[representative].parents = hierarchy.parents(representative);
    if (parents.empty()) tops_.push_back(representative);
    for (const TermId parent : parents) nodes_[parent].children.push_back(representative);
  }
  const TermId nothing = store.dictionary->find(vocabulary_key("owl:Nothing"));
  for (const auto& [below, above] : pairs) {
    if (above == nothing && representatives_.contains(below))
      nodes_.at(representatives_.at(below)).is_unsatisfiable = true;
  }
}

bool ClassTree::is_shown(TermId term) const {
  const std::string_view key = store_.dictionary->key(term);
  return is_iri(key) && is_graph_predicate({term, 1}, *store_.dictionary) && vocabulary_name(key).empty();
}

ClassEntry ClassTree::entry(const Node& node) {
  ClassEntry entry{.instances = count_instances(node.names.front(), store_),
                   .children = node.children.size(),
                   .is_unsatisfiable = node.is_unsatisfiable};
  for (const TermId name : node.names) entry.names.push_back(as_ntriples(name, *store_.dictionary));
  return entry;
}

bool ClassTree::is_stated(std::string_view property, std::span<const TermId> subjects,
                          std::span<const TermId> objects) const {
  return std::ranges::any_of(subjects, [&](TermId subject) {
    return std::ranges::any_of(told_.objects(subject, property),
                               [&](TermId object) { return std::ranges::count(objects, object) != 0; });
  });
}

std::vector<std::string> ClassTree::axioms_about(TermId type) {
  using Kind = Axiom::Kind;
  if (!ontology_) ontology_ = read_ontology(told_);
  const ManchesterText text(*ontology_, told_,
                            [this](TermId term) { return as_ntriples(term, *store_.dictionary); });
  std::vector<std::string> axioms;
  for (const size_t i : ontology_->definitions_of(type))
    axioms.push_back(text.statement(ontology_->definitions[i].triple));
  for (const Axiom& axiom : ontology_->axioms) {
    const bool is_mutual = axiom.kind == Kind::equivalent_classes || axiom.kind == Kind::disjoint_classes;
    const bool is_directed = axiom.kind == Kind::subclass || axiom.kind == Kind::key;
    if ((is_mutual && std::ranges::count(axiom.operands, type) != 0) ||
        (is_directed && axiom.operands[0] == type))
      axioms.push_back(text.statement(axiom.triple));
  }
  make_set(axioms);
  return axioms;
}

ClassView ClassTree::view(std::string_view term) {
  ClassView view;
  if (term.empty()) {
    for (const TermId top : tops_) view.children.push_back(entry(nodes_.at(top)));
    return view;
  }
  const TermId type = term_written(term, store_);
  if (!representatives_.contains(type)) return view;
  const Node& node = nodes_.at(representatives_.at(type));
  const std::span<const TermId> self(&type, 1);
  view.self = entry(node);
  for (const TermId& name : node.names) {
    if (name == type) continue;
    view.equivalents.push_back(entry({.names = {name}, .is_unsatisfiable = node.is_unsatisfiable}));
    view.equivalents.back().is_stated = is_stated("owl:equivalentClass", self, {&name, 1}) ||
                                        is_stated("owl:equivalentClass", {&name, 1}, self);
  }
  for (const TermId parent : node.parents) {
    view.parents.push_back(entry(nodes_.at(parent)));
    view.parents.back().is_stated = is_stated("rdfs:subClassOf", self, nodes_.at(parent).names);
  }
  for (const TermId child : node.children) {
    view.children.push_back(entry(nodes_.at(child)));
    view.children.back().is_stated = is_stated("rdfs:subClassOf", nodes_.at(child).names, self);
  }
  view.axioms = axioms_about(type);
  return view;
}

}  // namespace stoa
