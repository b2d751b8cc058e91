#include "parallel/join/join_order.h"

#include <limits>

#include "core/assert.h"
#include "parallel/join/access.h"
#include "storage/relation/cursor.h"

namespace stoa {
namespace {

constexpr size_t kExhaustiveGoals = 5;
constexpr size_t kManyGoals = 16;
constexpr double kMostRows = 1e30;

// Work is measured in rows that a step writes.
constexpr double kSeekWork = 2;
constexpr double kSortWork = 5;
constexpr double kRecurringSortWork = 0.5;

struct GoalStatistics {
  double rows = 0;  // that match the constants
  double parts = 0;
  absl::InlinedVector<std::pair<Variable, double>, 4> distinct;
};

// Exact where a run can be searched for the constants.
double rows_matching_constants(const Source& source, const KnownColumns& known, const Tuning& tuning) {
  double rows = 0;
  for (const Part& part : source.relation.parts()) {
    auto share = static_cast<double>(part.size());
    if (has_order_for(*part.rows, known)) {
      const Order order = order_for(*part.rows, known);
      absl::InlinedVector<TermId, 4> key;
      for (const uint32_t column : order) {
        if (known[column]) key.push_back(source.terms[column].value);
      }
      if (!key.empty()) share = static_cast<double>(Cursor(part, order, tuning).count(key));
    } else {
      for (uint32_t c = 0; c < known.size(); ++c) {
        if (known[c]) share *= part.rows->fan_out(c) / static_cast<double>(part.rows->size());
      }
    }
    rows += share;
  }
  return rows;
}

GoalStatistics measure(const Goal& goal, const std::vector<bool>& nothing_bound, bool alone,
                       const Tuning& tuning) {
  GoalStatistics statistics;
  for (const Variable v : variables_of(goal)) statistics.distinct.emplace_back(v, 0);
  for (const Source& source : goal.sources) {
    if (source.relation.empty()) continue;
    const double rows = rows_matching_constants(source, known_columns(source, nothing_bound), tuning);
    statistics.rows += rows;
    statistics.parts += static_cast<double>(source.relation.parts().size());
    for (auto& [variable, distinct] : statistics.distinct) {
      const auto column = std::ranges::find(source.terms, Term::variable(variable));
      if (column == source.terms.end()) {
        distinct += 1;
      } else {
        const auto index = static_cast<uint32_t>(column - source.terms.begin());
        distinct += alone ? rows : std::min(rows, distinct_values(source.relation, index));
      }
    }
  }
  return statistics;
}

class Search {
 public:
  Search(const Conjunction& conjunction, const Tuning& tuning)
      : conjunction_(conjunction), used_(conjunction.goals.size()), bound_(conjunction.variable_count) {
    current_.distinct.resize(conjunction.variable_count);
    for (const Goal& goal : conjunction.goals)
      statistics_.push_back(measure(goal, bound_, used_.size() == 1, tuning));
    for (const Condition& condition : conjunction.conditions) {
      if (condition.kind == Condition::Kind::equals_in_value) {
        add_respelling(condition.term.value, condition.value.term.value);
        add_respelling(condition.value.term.value, condition.term.value);
      }
      if (condition.kind != Condition::Kind::equals) continue;
      if (condition.term.is_variable)
        bindings_.push_back({variables_of(condition.value), condition.term.value});
      if (condition.value.function == nullptr && condition.value.term.is_variable) {
        bindings_.push_back({variables_of(std::vector{condition.term}), condition.value.term.value});
      }
    }
    for (const Naming& naming : conjunction.namings)
      bindings_.push_back({{naming.representative}, naming.name});
  }

  JoinOrder run() {
    std::vector<Variable> bound;
    follow_bindings(bound);
    extend(1, 0);
    return best_;
  }

 private:
  // An equation that gives `target` a value once `inputs` have theirs.
  struct Binding {
    std::vector<Variable> inputs;
    Variable target;
  };

  struct Candidate {
    JoinOrder::Entry entry;
    bool connected;
  };

  void add_respelling(Variable from, Variable to) {
    if (goal_with(to, conjunction_) != nullptr) bindings_.push_back({{from}, to});
  }

  void follow_bindings(std::vector<Variable>& newly_bound) {
    for (bool changed = true; changed;) {
      changed = false;
      for (const auto& [inputs, target] : bindings_) {
        if (bound_[target] || !std::ranges::all_of(inputs, [&](Variable v) { return bound_[v]; })) continue;
        bound_[target] = changed = true;
        newly_bound.push_back(target);
      }
    }
  }

  double sorting_work(const Goal& goal) const {
    double rows = 0;
    for (const Source& source : goal.sources) {
      const KnownColumns known = known_columns(source, bound_);
      for (const Part& part : source.relation.parts()) {
        if (!has_order_for(*part.rows, leading_columns(source, *part.rows, known)))
          rows += static_cast<double>(part.rows->size());
      }
    }
    return rows * (conjunction_.recurring ? kRecurringSortWork : kSortWork);
  }

  // A bound variable's values are taken to be among the goal's, or the goal's among the variable's.
  Candidate estimate(size_t goal, double rows_in) const {
    const GoalStatistics& statistics = statistics_[goal];
    double fan_out = statistics.rows;
    double new_values = 1;
    bool connected = statistics.distinct.empty();
    for (const auto& [variable, distinct] : statistics.distinct) {
      connected = connected || bound_[variable];
      if (bound_[variable]) {
        fan_out /= std::max({distinct, current_.distinct[variable], 1.0});
      } else {
        new_values *= std::max(distinct, 1.0);
      }
    }
    // Skew makes the values seem fewer, but a goal that is read whole has all its rows.
    const double matches = fan_out == statistics.rows ? fan_out : std::min(fan_out, new_values);
    const double rows = std::min(rows_in * matches, kMostRows);
    return {{goal, rows, rows_in * kSeekWork * statistics.parts + rows},
            connected || current_.entries.empty()};
  }

  // The share of rows that passes the filters which these variables complete; none if there is no such
  // filter.
  std::optional<double> selectivity_after(const std::vector<Variable>& newly_bound) const {
    std::optional<double> share;
    for (const BatchFilter& filter : conjunction_.filters) {
      const bool is_ready = std::ranges::all_of(filter.variables, [&](Variable v) { return bound_[v]; });
      if (is_ready && std::ranges::find_first_of(filter.variables, newly_bound) != filter.variables.end())
        share = share.value_or(1) * filter.selectivity;
    }
    return share;
  }

  std::vector<Candidate> candidates(double rows_in) const {
    std::vector<Candidate> all;
    for (size_t goal = 0; goal < used_.size(); ++goal) {
      if (!used_[goal]) all.push_back(estimate(goal, rows_in));
    }
    const size_t first_width = used_.size() <= kManyGoals ? kManyGoals : 2;
    const size_t width = used_.size() <= kExhaustiveGoals ? all.size()
                         : current_.entries.empty()       ? first_width
                                                          : 1;
    const auto end = all.begin() + static_cast<ptrdiff_t>(std::min(width, all.size()));
    std::ranges::partial_sort(all, end, {}, [](const Candidate& c) {
      return std::tuple(!c.connected, c.entry.rows, c.entry.goal);
    });
    return {all.begin(), end};
  }

  void extend(double rows_in, double work) {
    if (current_.entries.size() == used_.size()) {
      best_ = current_;
      best_work_ = work;
      return;
    }
    for (const auto& [entry, connected] : candidates(rows_in)) {
      const double total = work + entry.work + sorting_work(conjunction_.goals[entry.goal]);
      if (total >= best_work_) continue;
      std::vector<Variable> newly_bound;
      absl::InlinedVector<double, 4> before;
      for (const auto& [variable, distinct] : statistics_[entry.goal].distinct) {
        double& known = current_.distinct[variable];
        before.push_back(known);
        known = known == 0 ? distinct : std::min(known, distinct);
        if (!bound_[variable]) newly_bound.push_back(variable);
        bound_[variable] = true;
      }
      follow_bindings(newly_bound);
      used_[entry.goal] = true;
      current_.entries.push_back(entry);
      const std::optional<double> passing = selectivity_after(newly_bound);
      extend(std::max(entry.rows * passing.value_or(1), 1.0),
             total + (passing ? entry.rows * kFilterWork : 0));
      current_.entries.pop_back();
      used_[entry.goal] = false;
      for (const Variable v : newly_bound) bound_[v] = false;
      for (size_t i = 0; i < before.size(); ++i)
        current_.distinct[statistics_[entry.goal].distinct[i].first] = before[i];
    }
  }

  const Conjunction& conjunction_;
  std::vector<GoalStatistics> statistics_;
  std::vector<Binding> bindings_;
  std::vector<bool> used_;
  std::vector<bool> bound_;
  JoinOrder current_;
  JoinOrder best_;
  double best_work_ = std::numeric_limits<double>::infinity();
};

}  // namespace

double distinct_values(const Relation& relation, uint32_t column) {
  STOA_ASSERT(!relation.empty());
  const Segment& largest = *std::ranges::max_element(relation.parts(), {}, &Part::size)->rows;
  const double in_largest = static_cast<double>(largest.size()) / largest.fan_out(column);
  // The other parts repeat its values as often as it does itself.
  return in_largest + static_cast<double>(relation.size() - std::min(relation.size(), largest.size())) /
                          (largest.fan_out(column) * largest.fan_out(column));
}

JoinOrder choose_join_order(const Conjunction& conjunction, const Tuning& tuning) {
  STOA_ASSERT(std::ranges::none_of(conjunction.goals, [](const Goal& goal) { return goal.size() == 0; }));
  return Search(conjunction, tuning).run();
}

}  // namespace stoa
