#include "core/rules/rule.h"

#include <absl/strings/ascii.h>
#include <fmt/core.h>

#include "core/unicode.h"
#include "core/value/functions.h"

namespace stoa {
namespace {

void append_identity(std::string& out, Term term) {
  out.append(term.is_variable ? " ?" : " ").append(std::to_string(term.value));
}

void append_identity(std::string& out, const Expression& expression) {
  if (expression.function == nullptr) return append_identity(out, expression.term);
  out.append(" (").append(expression.function->name);
  for (const Expression& argument : expression.arguments) append_identity(out, argument);
  out += ')';
}

// Stored names hold hashes of these. Whether a condition goes by value follows from the rest of its rule.
char letter_of(const Condition& condition) {
  if (condition.kind == Condition::Kind::holds) return 'A';
  return condition.is_inequality() ? 'C' : 'B';
}

}  // namespace

Rule Rule::generated(std::string name, Atom head, std::vector<Atom> body) {
  Rule rule;
  rule.head.push_back(std::move(head));
  rule.body = std::move(body);
  rule.origin.text = std::move(name);
  for (const Variable v : variables_of(rule.body)) rule.variable_count = v + 1;
  return rule;
}

void collect_variables(const std::vector<Term>& terms, std::vector<Variable>& out) {
  for (const Term term : terms) {
    if (term.is_variable) out.push_back(term.value);
  }
}

void collect_variables(const std::vector<Atom>& atoms, std::vector<Variable>& out) {
  for (const Atom& atom : atoms) collect_variables(atom.terms, out);
}

void collect_variables(const Expression& expression, std::vector<Variable>& out) {
  if (expression.function == nullptr && expression.term.is_variable) out.push_back(expression.term.value);
  for (const Expression& argument : expression.arguments) collect_variables(argument, out);
}

void collect_variables(const Condition& condition, std::vector<Variable>& out) {
  if (condition.term.is_variable) out.push_back(condition.term.value);
  collect_variables(condition.value, out);
}

std::vector<Term> as_terms(const std::vector<Variable>& variables) {
  std::vector<Term> terms(variables.size());
  std::ranges::transform(variables, terms.begin(), Term::variable);
  return terms;
}

std::vector<Variable> frontier_of(const Rule& rule) {
  std::vector<Variable> frontier = variables_of(rule.head);
  std::erase_if(frontier, [&](Variable v) { return std::ranges::count(rule.existential, v) != 0; });
  return frontier;
}

std::string identity_of(Rule rule) {
  constexpr Variable kUnseen = ~Variable{0};
  std::vector<Variable> renamed(rule.variable_count, kUnseen);
  Variable next = 0;
  for_each_term(rule, [&](Term& term) {
    if (!term.is_variable) return;
    if (renamed[term.value] == kUnseen) renamed[term.value] = next++;
    term.value = renamed[term.value];
  });
  std::string out;
  for (const std::vector<Atom>* atoms : {&rule.head, &rule.body, &rule.negated}) {
    for (const Atom& atom : *atoms) {
      out.append(1, '(').append(std::to_string(atom.predicate.name));
      for (const Term term : atom.terms) append_identity(out, term);
    }
    out += ';';
  }
  for (const Condition& condition : rule.conditions) {
    out += letter_of(condition);
    append_identity(out, condition.term);
    append_identity(out, condition.value);
  }
  if (rule.aggregate) out += static_cast<char>('a' + static_cast<int>(rule.aggregate->kind));
  return out;
}

std::string spell(const RuleOrigin& origin) {
  std::string text = origin.text;
  std::ranges::replace_if(text, absl::ascii_isspace, ' ');
  absl::RemoveExtraAsciiWhitespace(&text);
  return origin.place.file.empty()
             ? text
             : fmt::format("{}:{}: {}", origin.place.file, origin.place.line, printable(text));
}

}  // namespace stoa
