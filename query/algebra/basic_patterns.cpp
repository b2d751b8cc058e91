#include "query/algebra/basic_patterns.h"

namespace stoa {
namespace {

using PatternVisitor = absl::FunctionRef<void(Pattern&)>;

void visit_within(QueryExpression& expression, absl::FunctionRef<void(QueryExpression&)> visit) {
  for (QueryExpression& argument : expression.arguments) visit_within(argument, visit);
  visit(expression);
}

// Its operands, and the patterns of its EXISTS.
void for_each_child(Pattern& pattern, PatternVisitor visit) {
  for (Pattern& operand : pattern.operands) visit(operand);
  for_each_expression(pattern, [&](QueryExpression& expression) {
    if (expression.pattern == nullptr) return;
    const auto own = std::make_shared<Pattern>(*expression.pattern);
    visit(*own);
    expression.pattern = own;
  });
}

}  // namespace

void for_each_expression(Pattern& pattern, absl::FunctionRef<void(QueryExpression&)> visit) {
  for (QueryExpression& expression : pattern.expressions) visit_within(expression, visit);
  for (QueryAggregate& aggregate : pattern.aggregates) {
    if (aggregate.argument) visit_within(*aggregate.argument, visit);
  }
}

void for_each_default_graph_pattern(Pattern& pattern, PatternVisitor visit) {
  if (pattern.kind == Pattern::Kind::graph) return;
  if (pattern.kind == Pattern::Kind::basic) return visit(pattern);
  for_each_child(pattern, [&](Pattern& child) { for_each_default_graph_pattern(child, visit); });
}

void for_each_pattern(Pattern& pattern, PatternVisitor visit) {
  for_each_child(pattern, [&](Pattern& child) { for_each_pattern(child, visit); });
  visit(pattern);
}

void for_each_basic_pattern(Pattern& pattern, PatternVisitor visit) {
  for_each_pattern(pattern, [&](Pattern& part) {
    if (part.kind == Pattern::Kind::basic) visit(part);
  });
}

}  // namespace stoa
