#include "parallel/join/conjunction.h"

#include <map>

#include "core/sorted_sets.h"
#include "parallel/join/components.h"

namespace stoa {

size_t Goal::size() const {
  size_t rows = 0;
  for (const Source& source : sources) rows += source.relation.size();
  return rows;
}

Conjunction Conjunction::scan(Relation relation) {
  Conjunction all;
  all.variable_count = relation.arity();
  for (Variable v = 0; v < relation.arity(); ++v) all.output.push_back(Term::variable(v));
  all.goals.emplace_back(std::move(relation), all.output);
  all.counted = true;
  return all;
}

void collect_variables(const Goal& goal, std::vector<Variable>& out) {
  if (goal.sources.empty()) return;
  collect_variables(goal.sources.front().terms, out);
  for (const Source::Tag& tag : goal.sources.front().tags) out.push_back(tag.variable);
}

bool mentions(const Goal& goal, Variable variable) {
  return std::ranges::binary_search(variables_of(goal), variable);
}

const Goal* goal_with(Variable variable, const Conjunction& conjunction) {
  for (const Goal& goal : conjunction.goals) {
    if (mentions(goal, variable)) return &goal;
  }
  return nullptr;
}

std::vector<Conjunction> split_independent(Conjunction whole) {
  Components components(whole.variable_count);
  for (const Goal& goal : whole.goals) components.connect(variables_of(goal));
  for (const Goal& goal : whole.negated) components.connect(variables_of(goal));
  for (const Condition& condition : whole.conditions) components.connect(variables_of(condition));
  for (const BatchFilter& filter : whole.filters) components.connect(filter.variables);
  for (const Naming& naming : whole.namings) components.connect({naming.representative, naming.name});

  std::map<Variable, size_t> goals_in;
  for (const Goal& goal : whole.goals) {
    if (const auto variables = variables_of(goal); !variables.empty())
      ++goals_in[components.root(variables[0])];
  }
  std::vector<Conjunction> parts;
  if (goals_in.size() > 1) {
    std::map<Variable, std::vector<Term>> outputs;
    for (const Variable v : variables_of(whole.output))
      outputs[components.root(v)].push_back(Term::variable(v));
    for (const auto& [root, goals] : goals_in) {
      if (goals == 1 && outputs.contains(root)) continue;
      Conjunction& part = parts.emplace_back();
      part.output = outputs[root];
      part.aliases = whole.aliases;
      part.chosen_names = whole.chosen_names;
      part.variable_count = whole.variable_count;
      part.recurring = whole.recurring;
      part.errors = whole.errors;
      const auto move_over = [&, own = root](auto member, auto variables) {
        part.*member = take_if(whole.*member, [&](const auto& item) {
          const std::vector<Variable> used = variables(item);
          return !used.empty() && components.root(used[0]) == own;
        });
      };
      move_over(&Conjunction::goals, variables_of<Goal>);
      move_over(&Conjunction::negated, variables_of<Goal>);
      move_over(&Conjunction::conditions, variables_of<Condition>);
      move_over(&Conjunction::filters, [](const BatchFilter& filter) { return filter.variables; });
      move_over(&Conjunction::namings, [](const Naming& naming) { return std::vector{naming.name}; });
      move_over(&Conjunction::resources, [](Variable v) { return std::vector{v}; });
    }
  }
  parts.push_back(std::move(whole));
  return parts;
}

}  // namespace stoa
