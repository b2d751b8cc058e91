#pragma once

#include <atomic>
#include <optional>
#include <string>
#include <vector>

#include <functional>
#include "core/rules/rule.h"
#include "parallel/expression/evaluator.h"
#include "storage/relation/relation.h"

namespace stoa {

// A relation, matched against terms.
struct Source {
  struct Tag {
    Variable variable;
    TermId value;
  };

  Relation relation;
  std::vector<Term> terms;
  // Variables that the source fixes, as if it had more columns: `?p`, in each property's source for `?s ?p
  // ?o`.
  std::vector<Tag> tags;
  // A column with few values. A look-up steps through them where that spares it a new order of the rows.
  std::optional<uint32_t> coarse_column{};
  // In a counted conjunction, a row is no match if the relation also has it with one of these terms in the
  // first column. So a triple that several merged graphs have matches in the first of them alone.
  std::vector<TermId> shadows{};
};

// Matches where any of its sources does. The sources all have the same variables.
struct Goal {
  Goal() = default;
  Goal(Relation relation, std::vector<Term> terms) {
    sources.push_back({std::move(relation), std::move(terms), {}});
  }

  size_t size() const;

  std::vector<Source> sources;
  std::string label;  // for a plan that is shown
  // In a counted conjunction: if nothing needs the columns that the goal would bind, the join may bind this
  // variable to the number of matches, in place of a row for each.
  std::optional<Variable> weight{};
  std::atomic<uint64_t>* tally = nullptr;  // if given, it counts the rows that come out of the goal's step
};

// `name` ranges over the equality class that `representative` stands for.
struct Naming {
  Variable representative;
  Variable name;
};

// A condition that a higher layer tests a batch at a time, such as a filter of SPARQL.
struct BatchFilter {
  std::vector<Variable> variables;  // at least one
  // Gets a column for each variable, on any thread. Writes 1 for a row that passes, and 0 for the others.
  std::function<void(Columns columns, size_t count, uint8_t* passes)> test;
  double selectivity = 1;  // the share of rows that is expected to pass
  std::string label;       // these two as for a goal
  std::atomic<uint64_t>* tally = nullptr;
};

// What the executor evaluates: a rule's body, or a query's pattern.
struct Conjunction {
  // Each row of a relation, once. Column i is variable i.
  static Conjunction scan(Relation relation);

  std::vector<Goal> goals;
  std::vector<Goal> negated;
  std::vector<Condition> conditions;
  std::vector<BatchFilter> filters;
  std::vector<Naming> namings;
  std::vector<Variable> resources;  // variables that may not be literals
  Relation aliases{2};              // see Equality; for namings, and for the results of functions
  // If it has rows, a naming takes only the name that follows its representative here, or else that itself.
  Relation chosen_names{2};
  std::vector<Term> output;
  uint32_t variable_count = 0;
  // Each match must come out once. Otherwise only the set of output rows matters, with any repeats.
  bool counted = false;
  // It will be evaluated again, so an index that it builds will be used again.
  bool recurring = false;
  RuleErrors errors;  // counts the rows for which a condition has no value
};

void collect_variables(const Goal& goal, std::vector<Variable>& out);

bool mentions(const Goal& goal, Variable variable);

// The first that has the variable, or null.
const Goal* goal_with(Variable variable, const Conjunction& conjunction);

// Splits a conjunction into parts that share no variable. Each keeps the output variables that it binds.
// Parts with one goal and some output stay together, in the last one, as does anything without a goal.
std::vector<Conjunction> split_independent(Conjunction whole);

}  // namespace stoa
