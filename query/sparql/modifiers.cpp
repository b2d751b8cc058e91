#include "query/sparql/modifiers.h"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>

#include "query/sparql/expressions.h"
#include "query/sparql/patterns.h"
#include "query/sparql/scope.h"

namespace stoa::sparql {
namespace {

using Kind = Pattern::Kind;

// An EXISTS has variables of its own, so it is not entered.
template <class Visit>
void for_variables(QueryExpression& expression, const Visit& visit) {
  if (is_variable(expression)) visit(expression.term.variable);
  for (QueryExpression& argument : expression.arguments) for_variables(argument, visit);
}

class ModifierReader {
 public:
  ModifierReader(Reader& in, Selection selection, Pattern& pattern)
      : in_(in), scanner_(in.scanner()), selection_(std::move(selection)), pattern_(pattern) {
    add_in_scope(pattern_, in_scope_);
  }

  std::vector<Variable> read() {
    group_clause();
    having_clause();
    order_clause();
    limit_and_offset();
    std::optional<Pattern> values;
    if (scanner_.accept_keyword("VALUES")) values = read_values(in_);

    const bool grouped = !keys_.empty() || !selection_.aggregates.empty();
    if (grouped) group(values ? values->variables : std::vector<Variable>());
    if (!having_.empty()) wrap(pattern_, Kind::filter).expressions = std::move(having_);
    if (values) {
      add_in_scope(*values, in_scope_);
      join(pattern_, std::move(*values));
    }
    std::vector<Variable> selected = select(grouped);
    if (!order_.empty()) {
      wrap(pattern_, Kind::order).expressions = std::move(order_);
      pattern_.descending = std::move(descending_);
    }
    if (selection_.projects) wrap(pattern_, Kind::project).variables = selected;
    if (selection_.distinct) wrap(pattern_, Kind::distinct);
    if (offset_ != 0 || limit_) {
      wrap(pattern_, Kind::slice).offset = offset_;
      pattern_.limit = limit_;
    }
    return selected;
  }

 private:
  void bind_new(Variable variable, size_t offset, QueryExpression expression) {
    if (!in_scope_.insert(variable).second)
      scanner_.fail(offset,
                    fmt::format("?{} is already in scope; AS needs a new variable", in_.name_of(variable)));
    extend(pattern_, variable, std::move(expression));
  }

  std::optional<Variable> group_condition() {
    if (const std::optional<Variable> variable = in_.variable()) return variable;
    const bool bracketed = scanner_.accept("(");
    std::optional<QueryExpression> key =
        bracketed ? read_expression(in_, nullptr) : read_constraint(in_, nullptr);
    if (!key) return std::nullopt;
    const bool named = bracketed && scanner_.accept_keyword("AS");
    const size_t offset = scanner_.offset();
    const Variable variable = named               ? in_.expect_variable("after AS")
                              : is_variable(*key) ? key->term.variable
                                                  : in_.unnamed(".");
    if (bracketed) scanner_.expect(")", "to end the expression");
    if (!is_variable(*key) || key->term.variable != variable) bind_new(variable, offset, std::move(*key));
    return variable;
  }

  void group_clause() {
    if (!scanner_.accept_keyword("GROUP")) return;
    in_.expect_keyword("BY", "after GROUP");
    while (const std::optional<Variable> key = group_condition()) {
      if (std::ranges::count(keys_, *key) == 0) keys_.push_back(*key);
    }
    if (keys_.empty()) scanner_.fail_expected("a variable or an expression after GROUP BY");
  }

  void having_clause() {
    if (!scanner_.accept_keyword("HAVING")) return;
    while (auto condition = read_constraint(in_, &selection_.aggregates))
      having_.push_back(std::move(*condition));
    if (having_.empty()) scanner_.fail_expected("a condition in brackets after HAVING");
  }

  void order_clause() {
    if (!scanner_.accept_keyword("ORDER")) return;
    in_.expect_keyword("BY", "after ORDER");
    while (true) {
      const bool descending = scanner_.accept_keyword("DESC");
      if ((descending || scanner_.accept_keyword("ASC")) && !scanner_.peek("("))
        scanner_.fail_expected("'(' after ASC or DESC");
      const std::optional<Variable> variable = in_.variable();
      std::optional<QueryExpression> key =
          variable ? value_of(*variable) : read_constraint(in_, &selection_.aggregates);
      if (!key) break;
      order_.push_back(std::move(*key));
      descending_.push_back(descending);
    }
    if (order_.empty()) scanner_.fail_expected("a variable or an expression after ORDER BY");
  }

  uint64_t whole_number() {
    const std::string_view rest = scanner_.rest();
    uint64_t number = ~uint64_t{0};  // stays so for a number beyond any count
    const char* end = std::from_chars(rest.data(), rest.data() + rest.size(), number).ptr;
    if (end == rest.data()) scanner_.fail_expected("a whole number");
    scanner_.take(static_cast<size_t>(end - rest.data()));
    return number;
  }

  void limit_and_offset() {
    if (scanner_.accept_keyword("LIMIT")) limit_ = whole_number();
    if (scanner_.accept_keyword("OFFSET")) offset_ = whole_number();
    if (!limit_ && scanner_.accept_keyword("LIMIT")) limit_ = whole_number();
  }

  // HAVING and ORDER BY see a sample of a variable that is not grouped by.
  void sample_ungrouped(std::vector<QueryExpression>& expressions, const std::set<Variable>& ungrouped) {
    for (QueryExpression& expression : expressions) {
      for_variables(expression, [&](Variable& variable) {
        if (!ungrouped.contains(variable)) return;
        selection_.aggregates.push_back({.kind = QueryAggregate::Kind::sample,
                                         .argument = value_of(variable),
                                         .result = in_.unnamed(".")});
        variable = selection_.aggregates.back().result;
      });
    }
  }

  void group(std::vector<Variable> bound_later) {
    if (selection_.star && selection_.projects)
      scanner_.fail(*selection_.star, "SELECT * is not allowed in a query that groups; name the variables");
    std::set<Variable> ungrouped = std::exchange(in_scope_, {});
    for (const Variable key : keys_) ungrouped.erase(key);
    sample_ungrouped(having_, ungrouped);
    // In (SUM(?x) AS ?x), the two are different variables.
    std::map<Variable, Variable> hidden;
    for (const Selection::Item& item : selection_.items) {
      if (item.expression) bound_later.push_back(item.variable);
    }
    for (const Variable variable : bound_later) {
      if (ungrouped.erase(variable) != 0) hidden[variable] = in_.namesake(variable);
    }
    sample_ungrouped(order_, ungrouped);
    wrap(pattern_, Kind::group).variables = std::move(keys_);
    pattern_.aggregates = std::move(selection_.aggregates);
    if (!hidden.empty()) rename(pattern_, hidden);
    add_in_scope(pattern_, in_scope_);
  }

  std::vector<Variable> select(bool grouped) {
    std::vector<Variable> selected;
    if (selection_.star) {
      std::ranges::copy_if(in_scope_, std::back_inserter(selected),
                           [&](Variable variable) { return in_.is_named(variable); });
    }
    for (Selection::Item& item : selection_.items) {
      const auto check_grouped = [&](Variable variable) {
        if (!grouped || in_scope_.contains(variable)) return;
        scanner_.fail(item.offset, fmt::format("?{} is neither in GROUP BY nor inside an aggregate",
                                               in_.name_of(variable)));
      };
      const bool repeated = std::ranges::count(selected, item.variable) != 0;
      if (item.expression) {
        if (repeated) in_scope_.insert(item.variable);
        for_variables(*item.expression, check_grouped);
        bind_new(item.variable, item.offset, std::move(*item.expression));
      }
      check_grouped(item.variable);
      if (!repeated) selected.push_back(item.variable);
    }
    return selected;
  }

  Reader& in_;
  Scanner& scanner_;
  Selection selection_;
  Pattern& pattern_;
  std::set<Variable> in_scope_;  // of pattern_, as it grows
  std::vector<Variable> keys_;
  std::vector<QueryExpression> having_;
  std::vector<QueryExpression> order_;
  std::vector<bool> descending_;
  uint64_t offset_ = 0;
  std::optional<uint64_t> limit_;
};

}  // namespace

std::vector<Variable> read_modifiers(Reader& in, Selection selection, Pattern& pattern) {
  return ModifierReader(in, std::move(selection), pattern).read();
}

}  // namespace stoa::sparql
