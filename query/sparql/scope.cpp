#include "query/sparql/scope.h"

#include <algorithm>

namespace stoa::sparql {
namespace {

using Kind = Pattern::Kind;
using Renaming = std::map<Variable, Variable>;

// The variables among the pattern's own terms, not those of its operands or expressions.
template <class SomePattern, class Visit>
void for_own_variables(SomePattern& pattern, Visit visit) {
  const auto visit_term = [&](auto& term) {
    if (term.is_variable()) visit(term.variable);
  };
  for (auto& triple : pattern.triples) std::ranges::for_each(triple, visit_term);
  for (auto& path : pattern.paths) {
    visit_term(path.subject);
    visit_term(path.object);
  }
  if (pattern.kind == Kind::graph) visit_term(pattern.graph);
  for (auto& variable : pattern.variables) visit(variable);
  for (auto& aggregate : pattern.aggregates) visit(aggregate.result);
}

void rename_variable(Variable& variable, const Renaming& renaming) {
  if (const auto found = renaming.find(variable); found != renaming.end()) variable = found->second;
}

void rename_in(QueryExpression& expression, const Renaming& renaming) {
  if (expression.kind == QueryExpression::Kind::term && expression.term.is_variable())
    rename_variable(expression.term.variable, renaming);
  for (QueryExpression& argument : expression.arguments) rename_in(argument, renaming);
  if (!expression.pattern) return;
  auto renamed = std::make_shared<Pattern>(*expression.pattern);
  rename(*renamed, renaming);
  expression.pattern = std::move(renamed);
}

}  // namespace

void add_in_scope(const Pattern& pattern, std::set<Variable>& variables) {
  for_own_variables(pattern, [&](Variable variable) { variables.insert(variable); });
  if (pattern.kind == Kind::project || pattern.kind == Kind::group) return;
  for (const Pattern& operand : pattern.operands) {
    add_in_scope(operand, variables);
    if (pattern.kind == Kind::minus) return;
  }
}

void rename(Pattern& pattern, const Renaming& renaming) {
  for_own_variables(pattern, [&](Variable& variable) { rename_variable(variable, renaming); });
  for (Pattern& operand : pattern.operands) rename(operand, renaming);
  for (QueryExpression& expression : pattern.expressions) rename_in(expression, renaming);
  for (QueryAggregate& aggregate : pattern.aggregates) {
    if (aggregate.argument) rename_in(*aggregate.argument, renaming);
  }
}

size_t height(const Pattern& pattern) {
  size_t below = 0;
  for (const Pattern& operand : pattern.operands) below = std::max(below, height(operand));
  for (const QueryExpression& expression : pattern.expressions) below = std::max(below, height(expression));
  for (const QueryAggregate& aggregate : pattern.aggregates) {
    if (aggregate.argument) below = std::max(below, height(*aggregate.argument));
  }
  return below + 1;
}

size_t height(const QueryExpression& expression) {
  size_t below = expression.pattern ? height(*expression.pattern) : 0;
  for (const QueryExpression& argument : expression.arguments) below = std::max(below, height(argument));
  return below + 1;
}

}  // namespace stoa::sparql
