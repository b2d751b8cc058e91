#include "parallel/join/hubs.h"

#include <cmath>
#include <map>

#include "core/assert.h"
#include "core/sorted_sets.h"
#include "parallel/join/join.h"

namespace stoa {
namespace {

constexpr size_t kLeastCycle = 4;

// What is left once variables of one goal alone, and goals within another, are dropped until there are none.
std::vector<Variable> variables_on_cycles(const Conjunction& conjunction) {
  std::vector<std::vector<Variable>> goals;
  for (const Goal& goal : conjunction.goals) goals.push_back(variables_of(goal));
  std::map<Variable, size_t> uses;
  for (size_t before = 0; std::exchange(before, goals.size()) != goals.size();) {
    uses.clear();
    for (const std::vector<Variable>& goal : goals) {
      for (const Variable v : goal) ++uses[v];
    }
    for (std::vector<Variable>& goal : goals) std::erase_if(goal, [&](Variable v) { return uses[v] == 1; });
    for (size_t i = goals.size(); i-- > 0;) {
      const auto covers = [&](const auto& other) { return std::ranges::includes(other, goals[i]); };
      if (goals[i].empty() || std::ranges::count_if(goals, covers) > 1)
        goals.erase(goals.begin() + static_cast<ptrdiff_t>(i));
    }
  }
  std::vector<Variable> variables;
  for (const std::vector<Variable>& goal : goals) append(variables, goal);
  make_set(variables);
  return variables;
}

// Adds the terms that `degree` rows have in the column, and some that half as many have.
void add_hubs(const Segment& segment, uint32_t column, size_t degree, const Tuning& tuning, Collector& hubs) {
  if (segment.size() < degree) return;
  Order order = natural_order(segment.arity());
  std::rotate(order.begin(), order.begin() + column, order.begin() + column + 1);
  const Run& run = segment.in_order(segment.order_starting_with(column).value_or(order), tuning);
  TermId previous = kNoTerm;
  for (size_t row = 0; row < run.size(); row += degree / 2) {
    Pins pins;
    const TermId term = *run.columns_of({static_cast<Row>(row), static_cast<Row>(row + 1)}, pins)[0];
    if (std::exchange(previous, term) == term) hubs.lane().add_single(term);
  }
}

Relation hubs_of(Variable variable, const Conjunction& conjunction, size_t degree, const Tuning& tuning) {
  Collector hubs(1, tuning);
  for (const Goal& goal : conjunction.goals) {
    const Source& source = goal.sources.front();
    const auto place = std::ranges::find(source.terms, Term::variable(variable));
    if (place == source.terms.end()) continue;
    for (const Part& part : source.relation.parts())
      add_hubs(*part.rows, static_cast<uint32_t>(place - source.terms.begin()), degree, tuning, hubs);
  }
  return Relation(hubs.finish());
}

// The goals get the constant, so that the planner counts their rows. All else reads it from the variable.
Conjunction with_value(Conjunction conjunction, Variable variable, TermId value) {
  for (Goal& goal : conjunction.goals)
    std::ranges::replace(goal.sources.front().terms, Term::variable(variable), Term::constant(value));
  conjunction.conditions.push_back(
      {Condition::Kind::equals, Term::variable(variable), Expression::of(Term::constant(value))});
  return conjunction;
}

// Those that anything but a goal reads.
std::vector<Variable> variables_in_use(const Conjunction& conjunction) {
  std::vector<Variable> used = conjunction.resources;
  collect_variables(conjunction.output, used);
  for (const Condition& condition : conjunction.conditions) collect_variables(condition, used);
  for (const BatchFilter& filter : conjunction.filters) append(used, filter.variables);
  for (const Naming& naming : conjunction.namings) used.push_back(naming.representative);
  for (const Goal& goal : conjunction.negated) {
    if (variables_of(goal).size() > 1) collect_variables(goal, used);
  }
  make_set(used);
  return used;
}

// The one other variable that its goals have, if it is in several.
std::optional<Variable> only_neighbour(Variable variable, const Conjunction& conjunction) {
  std::vector<Variable> neighbours;
  size_t goals = 0;
  for (const Goal& goal : conjunction.goals) {
    if (!mentions(goal, variable)) continue;
    collect_variables(goal, neighbours);
    ++goals;
  }
  make_set(neighbours);
  std::erase(neighbours, variable);
  return goals > 1 && neighbours.size() == 1 ? std::optional(neighbours[0]) : std::nullopt;
}

}  // namespace

Conjunction without_loose_ends(Conjunction path, Dictionary& dictionary, const Tuning& tuning) {
  const std::vector<Variable> used = variables_in_use(path);
  for (bool shrank = true; std::exchange(shrank, false);) {
    for (Variable end = 0; end < path.variable_count; ++end) {
      const std::optional<Variable> next =
          std::ranges::binary_search(used, end) ? std::nullopt : only_neighbour(end, path);
      if (!next) continue;
      const auto has_end = [end](const Goal& goal) { return mentions(goal, end); };
      const Conjunction part{.goals = take_if(path.goals, has_end),
                             .negated = take_if(path.negated, has_end),
                             .output = {Term::variable(*next)},
                             .variable_count = path.variable_count,
                             .recurring = true};
      path.goals.emplace_back(Relation(Join(part, dictionary, tuning).collect()), part.output);
      shrank = true;
    }
  }
  return path;
}

std::vector<Conjunction> split_on_hubs(const Conjunction& whole, double work, const Tuning& tuning) {
  STOA_ASSERT(!whole.counted);
  const auto is_plain = [](const Goal& goal) {
    return goal.sources.size() == 1 && goal.sources.front().tags.empty();
  };
  if (whole.goals.size() < kLeastCycle || !std::ranges::all_of(whole.goals, is_plain)) return {};
  size_t largest = 0;
  double work_of_a_case = static_cast<double>(tuning.task_rows) / 4;
  for (const Goal& goal : whole.goals) {
    largest = std::max(largest, goal.size());
    work_of_a_case += static_cast<double>(goal.size());
  }
  if (work < 2 * kLeastCycle * work_of_a_case) return {};
  const std::vector<Variable> variables = variables_on_cycles(whole);
  if (variables.size() < kLeastCycle) return {};

  const size_t degree = std::max<size_t>(static_cast<size_t>(std::sqrt(largest)), 2);
  std::vector<Relation> hubs;
  size_t count = 0;
  for (const Variable variable : variables)
    count += hubs.emplace_back(hubs_of(variable, whole, degree, tuning)).size();
  if (count == 0 || work < 2 * static_cast<double>(count) * work_of_a_case) return {};

  std::vector<Conjunction> cases;
  Conjunction rest = whole;
  rest.recurring = true;
  for (size_t i = 0; i < variables.size(); ++i) {
    hubs[i].for_each_row(
        [&](std::span<const TermId> hub) { cases.push_back(with_value(rest, variables[i], hub[0])); });
    rest.negated.emplace_back(hubs[i], std::vector{Term::variable(variables[i])});
  }
  cases.push_back(std::move(rest));
  return cases;
}

}  // namespace stoa
