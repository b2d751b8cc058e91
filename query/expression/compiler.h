#pragma once

#include "query/expression/interpreter.h"

namespace stoa {

// Resolves an expression's functions, computes its constant parts, and notes what it needs as input.
class ExpressionCompiler {
 public:
  using Node = CompiledExpression::Node;

  explicit ExpressionCompiler(ExpressionContext& context) : context_(context) {}

  Node compile(const QueryExpression& expression);

  std::vector<Variable> variables;
  std::vector<std::shared_ptr<const Pattern>> patterns;
  bool deterministic = true;

 private:
  Node constant(std::string key) const;
  Node folded(Node node) const;
  void resolve(std::string_view name, Node& node);

  ExpressionContext& context_;
};

}  // namespace stoa
