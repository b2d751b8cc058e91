#pragma once

#include <algorithm>
#include <compare>
#include <optional>
#include <string>
#include <vector>

#include "core/fault.h"
#include "core/term.h"

namespace stoa {

struct Function;

// A class is the unary predicate of its term, and a property the binary one.
struct Predicate {
  TermId name = kNoTerm;
  uint32_t arity = 0;

  auto operator<=>(const Predicate&) const = default;
  template <class Hash>
  friend Hash AbslHashValue(Hash hash, const Predicate& predicate) {
    return Hash::combine(std::move(hash), predicate.name, predicate.arity);
  }
};

// Variables are numbered from 0 within their rule or query.
using Variable = uint32_t;

struct Term {
  bool is_variable = false;
  uint32_t value = kNoTerm;

  static Term variable(Variable variable) { return {true, variable}; }
  static Term constant(TermId id) { return {false, id}; }
  auto operator<=>(const Term&) const = default;
};

struct Atom {
  Predicate predicate;
  std::vector<Term> terms;

  Atom() = default;
  Atom(TermId name, std::vector<Term> arguments)
      : predicate{name, static_cast<uint32_t>(arguments.size())}, terms(std::move(arguments)) {}
  bool operator==(const Atom&) const = default;
};

// A term, or a function applied to expressions.
struct Expression {
  const Function* function = nullptr;
  Term term;
  std::vector<Expression> arguments;

  static Expression of(Term term) { return {nullptr, term, {}}; }
  static Expression call(const Function& function, std::vector<Expression> arguments) {
    return {&function, {}, std::move(arguments)};
  }
};

// A built-in literal of a rule's body.
struct Condition {
  enum class Kind {
    holds,    // `value` is true
    equals,   // `term` is the very term that `value` gives; this binds a variable that nothing else has bound
    differs,  // `term` and `value`, which is a term too, are different terms
    // These two are between variables that get their terms elsewhere. The spellings of a value count as one.
    equals_in_value,
    differs_in_value
  };
  Kind kind = Kind::holds;
  Term term;
  Expression value;

  bool is_inequality() const { return kind == Kind::differs || kind == Kind::differs_in_value; }
};

// The rule's one body atom lists the group, then the values. Its one head atom lists the group, then the
// result. Since a relation is a set, each distinct tuple of values counts once.
struct Aggregate {
  enum class Kind { count, sum, min, max };
  Kind kind = Kind::count;
  uint32_t group_columns = 0;
};

// What a user wrote, shared by the rules that it became.
struct RuleOrigin {
  Place place;       // of a user's rule; empty for an axiom
  std::string text;  // the rule as written, or the name of the ontology rule
};

// In one line, after its file and line if it has those.
std::string spell(const RuleOrigin& origin);

struct Rule {
  // A Datalog rule that the reasoner makes itself.
  static Rule generated(std::string name, Atom head, std::vector<Atom> body);

  std::vector<Atom> head;
  std::vector<Atom> body;
  std::vector<Atom> negated;  // a variable that occurs in one of these alone means "for no value"
  std::vector<Condition> conditions;
  std::vector<Variable> existential;
  std::optional<Aggregate> aggregate;
  uint32_t variable_count = 0;
  RuleOrigin origin;
};

// Appends the variables that occur, repeats included.
void collect_variables(const std::vector<Term>& terms, std::vector<Variable>& out);
void collect_variables(const std::vector<Atom>& atoms, std::vector<Variable>& out);
void collect_variables(const Expression& expression, std::vector<Variable>& out);
void collect_variables(const Condition& condition, std::vector<Variable>& out);

// The variables of `item`, ascending and each once.
template <class Item>
std::vector<Variable> variables_of(const Item& item) {
  std::vector<Variable> variables;
  collect_variables(item, variables);
  std::ranges::sort(variables);
  variables.erase(std::unique(variables.begin(), variables.end()), variables.end());
  return variables;
}

std::vector<Term> as_terms(const std::vector<Variable>& variables);

// The head's variables that the body binds.
std::vector<Variable> frontier_of(const Rule& rule);

// Calls `visit(Term&)` for every term of the expression or the rule.
template <class Visitor>
void for_each_term(Expression& expression, const Visitor& visit) {
  if (expression.function == nullptr) visit(expression.term);
  for (Expression& argument : expression.arguments) for_each_term(argument, visit);
}

template <class Visitor>
void for_each_term(Rule& rule, const Visitor& visit) {
  for (std::vector<Atom>* atoms : {&rule.head, &rule.body, &rule.negated}) {
    for (Atom& atom : *atoms) std::ranges::for_each(atom.terms, visit);
  }
  for (Condition& condition : rule.conditions) {
    if (condition.kind != Condition::Kind::holds) visit(condition.term);
    for_each_term(condition.value, visit);
  }
}

// Bytes that are the same for two rules just when they differ in no more than the names of variables.
std::string identity_of(Rule rule);

}  // namespace stoa
