#include "parallel/fixpoint/program.h"

#include <fmt/core.h>

#include "core/graph.h"
#include "core/hash.h"
#include "core/iri.h"
#include "parallel/join/equality.h"

namespace stoa {

// `head` depends on `body`. With a `wait`, the body must be complete first.
struct Program::Edge {
  enum class Wait { none, negation, aggregate, equality };

  uint32_t head;
  uint32_t body;
  Wait wait;
  const ActiveRule* rule;
};

Program::Program(Dictionary& dictionary)
    : dictionary_(dictionary), equal_{dictionary.intern(kEqualSymbol), 2} {
  add_node(equal_);
}

const Program::Node& Program::node(Predicate predicate) const {
  static const Node unused;
  const auto found = nodes_.find(predicate);
  return found == nodes_.end() ? unused : found->second;
}

Program::Node& Program::add_node(Predicate predicate) {
  const auto [found, added] = nodes_.try_emplace(predicate, Node{static_cast<uint32_t>(predicates_.size())});
  if (added) predicates_.push_back(predicate);
  return found->second;
}

bool Program::add(const Rule& rule, Epoch seen) {
  if (rule.head.size() == 1 || !rule.existential.empty()) return add_whole(rule, seen);
  bool added = false;
  for (const Atom& atom : rule.head) {
    Rule single = rule;
    single.head = {atom};
    added = add_whole(std::move(single), seen) || added;
  }
  return added;
}

bool Program::add_whole(Rule rule, Epoch seen) {
  const auto [identity, added] = identities_.insert(identity_of(rule));
  if (!added) return false;
  ActiveRule* active = &rules_.emplace_back(ActiveRule{.rule = std::move(rule), .seen = seen});
  if (active->is_existential()) active->nulls = {hash_bytes(*identity), digest_of(active->rule, dictionary_)};
  const auto enlist = [&](const std::vector<Atom>& atoms, std::vector<ActiveRule*> Node::*role) {
    for (const Atom& atom : atoms) {
      std::vector<ActiveRule*>& rules = add_node(atom.predicate).*role;
      if (rules.empty() || rules.back() != active) rules.push_back(active);
    }
  };
  enlist(active->rule.body, &Node::readers);
  enlist(active->rule.negated, &Node::negators);
  enlist(active->rule.head, &Node::writers);
  return true;
}

std::vector<Program::Edge> Program::edges() const {
  using Wait = Edge::Wait;
  std::vector<Edge> edges;
  for (const ActiveRule& active : rules_) {
    const Rule& rule = active.rule;
    const bool waits_for_equality = tells_apart(rule) && !writers(equal_).empty();
    for (const Atom& head : rule.head) {
      const auto add = [&](Predicate body, Wait wait) {
        edges.push_back({node(head.predicate).number, node(body).number, wait, &active});
      };
      for (const Atom& atom : rule.body) add(atom.predicate, rule.aggregate ? Wait::aggregate : Wait::none);
      for (const Atom& atom : rule.negated) add(atom.predicate, Wait::negation);
      if (waits_for_equality) add(equal_, Wait::equality);
    }
  }
  return edges;
}

void Program::refuse_cycle(const Edge& edge, const std::vector<Edge>& edges) const {
  Graph graph(predicates_.size());
  for (const Edge& other : edges) graph[other.head].push_back(other.body);
  std::vector<uint32_t> path = shortest_path(graph, edge.body, edge.head);
  path.insert(path.begin(), edge.head);
  std::string cycle;
  for (size_t i = 0; i + 1 < path.size(); ++i) {
    const auto joins = [&](const Edge& other) { return other.head == path[i] && other.body == path[i + 1]; };
    const Edge& link = i == 0 ? edge : *std::ranges::find_if(edges, joins);
    const RuleOrigin& origin = link.rule->rule.origin;
    cycle += fmt::format("\n  {} depends on {}{} by {}{}{}", name_of(predicates_[link.head], dictionary_),
                         link.wait == Edge::Wait::negation ? "~" : "",
                         name_of(predicates_[link.body], dictionary_), to_string(origin.place),
                         origin.place.file.empty() ? "" : ": ", origin.text);
  }
  const char* what = edge.wait == Edge::Wait::negation ? "a cycle through negation"
                     : edge.wait == Edge::Wait::aggregate
                         ? "a cycle through an aggregate"
                         : "a cycle through equality (negation, aggregates and != wait "
                           "for all equalities, so none can follow from them)";
  throw Fault(edge.rule->rule.origin.place, fmt::format("the rules cannot be stratified: {}{}", what, cycle));
}

void Program::stratify() {
  std::vector<Edge> all = edges();
  Graph graph(predicates_.size());
  for (const Edge& edge : all) graph[edge.head].push_back(edge.body);
  const std::vector<uint32_t> component = strong_components(graph);
  for (const Edge& edge : all) {
    if (edge.wait != Edge::Wait::none && component[edge.head] == component[edge.body])
      refuse_cycle(edge, all);
  }
  std::ranges::sort(all, {}, [&](const Edge& edge) { return component[edge.head]; });
  std::vector<Rank> ranks(predicates_.size());
  for (const Edge& edge : all) {
    if (component[edge.head] == component[edge.body]) continue;
    Rank& head = ranks[component[edge.head]];
    const Rank body = ranks[component[edge.body]];
    head.stratum = std::max(head.stratum, body.stratum + (edge.wait == Edge::Wait::none ? 0 : 1));
    head.level = std::max(head.level, body.level + 1);
    last_stratum_ = std::max(last_stratum_, head.stratum);
  }
  for (auto& [predicate, entry] : nodes_) entry.rank = ranks[component[entry.number]];
  for (ActiveRule& active : rules_) {
    active.rank = rank_of(active.head());
    for (const Atom& atom : active.rule.head) active.rank = std::min(active.rank, rank_of(atom.predicate));
  }
}

bool tells_apart(const Rule& rule) {
  return !rule.negated.empty() || rule.aggregate ||
         std::ranges::any_of(rule.conditions, &Condition::is_inequality);
}

std::string name_of(Predicate predicate, const Dictionary& dictionary) {
  const std::string_view key = dictionary.key(predicate.name);
  if (key == kEqualSymbol) return "equality";
  if (is_symbol(key)) return std::string(key.substr(1, key.find(' ') - 1));
  if (is_iri(key) && !is_absolute_iri(iri_of(key)) && is_clean_iri(iri_of(key)))
    return std::string(iri_of(key));
  std::string name;
  append_ntriples(name, key, predicate.name);
  return name;
}

}  // namespace stoa
