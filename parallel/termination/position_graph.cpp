#include "parallel/termination/position_graph.h"

namespace stoa {

PositionGraph::PositionGraph(const Tgds& tgds, Predicate equal) {
  for (const Tgd& tgd : tgds) add_rule(tgd, equal);
  components_ = strong_components(graph_);
}

uint32_t PositionGraph::add_node(Node node) {
  nodes_.push_back(node);
  graph_.emplace_back();
  return static_cast<uint32_t>(nodes_.size() - 1);
}

uint32_t PositionGraph::position(Predicate predicate, uint32_t column) {
  const auto [entry, added] = positions_.try_emplace({predicate, column}, 0);
  if (added) entry->second = add_node({nullptr, predicate, column});
  return entry->second;
}

void PositionGraph::add_rule(const Tgd& tgd, Predicate equal) {
  const uint32_t first = first_variables_.emplace_back(static_cast<uint32_t>(nodes_.size()));
  for (Variable v = 0; v < tgd.rule.variable_count; ++v) add_node({&tgd});
  const auto connect = [&](uint32_t from, uint32_t to) { graph_[from].push_back(to); };
  const auto invent = [&](Variable v, const std::vector<Variable>& inputs) {
    nodes_[first + v].invented = true;
    invented_.push_back(first + v);
    for (const Variable input : inputs) connect(first + input, first + v);
  };
  for (const Atom& atom : tgd.rule.body) {
    for (uint32_t c = 0; c < atom.terms.size(); ++c) {
      if (atom.terms[c].is_variable) connect(position(atom.predicate, c), first + atom.terms[c].value);
    }
  }
  for (const Atom& atom : tgd.rule.head) {
    for (uint32_t c = 0; c < atom.terms.size(); ++c) {
      if (atom.terms[c].is_variable) connect(first + atom.terms[c].value, position(atom.predicate, c));
    }
  }
  for (const auto& [variable, inputs] : tgd.computed) {
    invent(variable, inputs);
    computed_.push_back(first + variable);
    if (inputs.empty()) continue;
    for (const uint32_t c : {0U, 1U}) connect(position(equal, c), first + variable);
  }
  for (const Variable v : tgd.rule.existential) invent(v, tgd.frontier);
}

std::optional<uint32_t> PositionGraph::next_in_cycle(uint32_t node) const {
  for (const uint32_t next : graph_[node]) {
    if (components_[next] == components_[node]) return next;
  }
  return std::nullopt;
}

bool PositionGraph::invents_in_cycle(const Tgd& tgd) const {
  return std::ranges::any_of(tgd.rule.existential, [&](Variable v) {
    return next_in_cycle(first_variables_[tgd.id] + v).has_value();
  });
}

Cycle PositionGraph::cycle_through(const std::vector<uint32_t>& candidates) const {
  for (const uint32_t start : candidates) {
    const std::optional<uint32_t> next = next_in_cycle(start);
    if (!next) continue;
    Cycle cycle;
    const Node* from = &nodes_[start];
    for (const uint32_t step : shortest_path(graph_, *next, start)) {
      const Node& to = nodes_[step];
      if (to.tgd == nullptr)
        cycle.push_back({from->tgd->rule.origin, to.predicate, to.column, from->invented});
      from = &to;
    }
    return cycle;
  }
  return {};
}

}  // namespace stoa
