#pragma once

#include <absl/functional/function_ref.h>

#include <map>
#include <set>
#include <string>
#include <vector>

#include "query/algebra/algebra.h"

// Spells SPARQL's patterns in the rule language. A term is spelt already, and is a variable if it starts with
// `?`.
namespace stoa::shacl {

// What the rule language cannot say.
struct Untranslatable {
  std::string what;
};

using Names = std::set<std::string>;

struct Body {
  struct Equation {
    std::string value;
    Names reads;
  };

  bool binds(const std::string& term) const {
    return !term.starts_with('?') || bound.contains(term) || equations.contains(term);
  }
  // With the equations that its literals or `wanted` need. BIND leaves a variable unbound after an error, and
  // what does not use that variable still holds.
  std::string text(Names wanted) const;

  std::vector<std::string> literals;
  Names bound;    // but for those of its equations
  Names matched;  // those of them that its own atoms have
  Names read;     // by its literals
  std::map<std::string, Equation> equations;
};

// Alternatives.
using Bodies = std::vector<Body>;

class BodyWriter {
 public:
  // `variables` are the names of a query's.
  explicit BodyWriter(std::vector<std::string> variables = {}) : variables_(std::move(variables)) {}

  // The rules for the predicates of its own that the bodies use.
  const std::set<std::string>& helpers() const { return helpers_; }

  std::string new_variable();
  std::string term(const QueryTerm& term) const;
  static std::string atom(const std::string& subject, const QueryTerm& property, const std::string& object);

  // Each of these gives the bodies that match where `bodies` do, and something else holds too.
  static Bodies with_triple(Bodies bodies, const std::string& subject, const QueryTerm& property,
                            const std::string& object);
  static Bodies with_same_term(Bodies bodies, const std::string& a, const std::string& b);
  Bodies with_path(const Bodies& bodies, const std::string& subject, const Path& path,
                   const std::string& object);
  // `outer` are the variables that the pattern sees as substituted.
  Bodies with_pattern(Bodies bodies, const Pattern& pattern, const Names& outer);
  Bodies with_condition(const Bodies& bodies, const QueryExpression& condition, bool wanted = true);
  // Where what `extend` adds to a body has no match.
  Bodies without(const Bodies& bodies, absl::FunctionRef<Bodies(const Body&)> extend) {
    return with_helper(bodies, extend, false);
  }

  // For the conditions of SHACL Core.
  void rename(Variable variable, const std::string& name);

  static void add_alternatives(Bodies& to, Bodies more);

 private:
  Bodies with_helper(const Bodies& bodies, absl::FunctionRef<Bodies(const Body&)> extend, bool wanted);
  std::string closure_of(const Path& step);
  Bodies with_optional(Bodies bodies, const Pattern& pattern, const Names& outer);
  Bodies with_binding(const Bodies& bodies, const std::string& variable, const QueryExpression& value);
  Bodies with_test(Bodies bodies, const QueryExpression& test, bool wanted);
  void check_scope(const Bodies& bodies, const std::vector<Variable>& used, const Pattern& scope,
                   const Names& outer) const;
  std::string expression(const QueryExpression& value, Names& reads) const;
  std::string define(const Bodies& bodies, const Names& columns);

  std::vector<std::string> variables_;
  std::map<Variable, std::string> renamed_;
  size_t new_variables_ = 0;
  std::set<std::string> helpers_;
};

}  // namespace stoa::shacl
