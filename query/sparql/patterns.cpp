#include "query/sparql/patterns.h"

#include <fmt/core.h>

#include <algorithm>

#include "core/limits.h"
#include "query/sparql/expressions.h"
#include "query/sparql/scope.h"
#include "query/sparql/select.h"
#include "query/sparql/triples.h"

namespace stoa::sparql {
namespace {

using Kind = Pattern::Kind;

size_t triple_count(const Pattern& basic) { return basic.triples.size() + basic.paths.size(); }

bool is_empty_group(const Pattern& pattern) {
  return pattern.kind == Kind::basic && triple_count(pattern) == 0;
}

// A group, before its filters are applied to it.
struct Group {
  Pattern pattern;
  std::vector<QueryExpression> filters;
};

class GroupReader {
 public:
  explicit GroupReader(Reader& in) : in_(in), scanner_(in.scanner()) {}

  Group read() {
    const Scanner::Nesting nesting(scanner_);
    const size_t start = block_ = scanner_.offset();
    scanner_.expect("{", "to start the pattern");
    if (in_.peek_keyword("SELECT")) {
      group_.pattern = read_subquery(in_);
      scanner_.expect("}", "to end the subquery");
    } else {
      elements();
    }
    scanner_.check_depth(height(group_.pattern), start);
    return std::move(group_);
  }

 private:
  void elements() {
    for (bool separated = true; !scanner_.accept("}");) {
      const size_t offset = scanner_.offset();
      bool is_triples = false;
      if (scanner_.accept_keyword("FILTER")) {
        filter();
      } else if (other_than_triples()) {
        block_ = scanner_.offset();
      } else {
        if (!separated) scanner_.fail_expected("'.' or '}' after the triple pattern");
        if (scanner_.at_end()) scanner_.fail_expected("'}' to end the pattern");
        Pattern basic;
        read_triples(in_, block_, basic);
        add(std::move(basic));
        is_triples = true;
      }
      check_size(offset);
      separated = scanner_.accept(".") || !is_triples;
    }
  }

  void check_size(size_t offset) const {
    scanner_.check_depth(levels_, offset);
    const Pattern& pattern = group_.pattern;
    if (triple_count(pattern.kind == Kind::join ? pattern.operands.back() : pattern) > limits::kBodyAtoms) {
      scanner_.fail(offset, fmt::format("a group may have {} triple patterns at most", limits::kBodyAtoms),
                    FaultKind::limit);
    }
  }

  void add(Pattern element) {
    add_in_scope(element, in_scope_);
    join(group_.pattern, std::move(element));
  }

  void filter() {
    std::optional<QueryExpression> condition = read_constraint(in_, nullptr);
    if (!condition) scanner_.fail_expected("a condition in brackets, or a function call, after FILTER");
    group_.filters.push_back(std::move(*condition));
  }

  bool other_than_triples() {
    const size_t offset = scanner_.offset();
    if (scanner_.peek("{")) {
      alternatives();
    } else if (scanner_.accept_keyword("OPTIONAL")) {
      optional();
    } else if (scanner_.accept_keyword("MINUS")) {
      wrap(group_.pattern, Kind::minus).operands.push_back(read_group(in_));
      ++levels_;
    } else if (scanner_.accept_keyword("GRAPH")) {
      graph();
    } else if (scanner_.accept_keyword("BIND")) {
      bind();
    } else if (scanner_.accept_keyword("VALUES")) {
      add(read_values(in_));
    } else if (scanner_.accept_keyword("SERVICE")) {
      scanner_.fail(offset, "SERVICE is not supported: Stoa never uses the network; load the data instead");
    } else if (in_.peek_keyword("SELECT")) {
      scanner_.fail(offset, "a subquery needs braces of its own");
    } else if (in_.peek_keyword("UNION")) {
      scanner_.fail(offset, "UNION needs a pattern in braces on each side");
    } else {
      return false;
    }
    return true;
  }

  void alternatives() {
    Pattern all{Kind::union_all};
    do all.operands.push_back(read_group(in_));
    while (scanner_.accept_keyword("UNION"));
    add(std::move(all.operands.size() == 1 ? all.operands[0] : all));
  }

  // Only the group's own filters see the left side, not those of a group inside it.
  void optional() {
    Group right = GroupReader(in_).read();
    add_in_scope(right.pattern, in_scope_);
    wrap(group_.pattern, Kind::left_join).operands.push_back(std::move(right.pattern));
    group_.pattern.expressions = std::move(right.filters);
    ++levels_;
  }

  void graph() {
    std::optional<QueryTerm> name = in_.variable_or_iri();
    if (!name) scanner_.fail_expected("a variable or an IRI after GRAPH");
    Pattern inner = read_group(in_);
    wrap(inner, Kind::graph).graph = std::move(*name);
    add(std::move(inner));
  }

  void bind() {
    scanner_.expect("(", "after BIND");
    QueryExpression value = read_expression(in_, nullptr);
    in_.expect_keyword("AS", "after the expression");
    const size_t offset = scanner_.offset();
    const Variable variable = in_.expect_variable("after AS");
    if (!in_scope_.insert(variable).second) {
      scanner_.fail(offset,
                    fmt::format("?{} is already in scope; BIND needs a new variable", in_.name_of(variable)));
    }
    scanner_.expect(")", "to end BIND");
    levels_ += group_.pattern.kind == Kind::extend ? 0 : 1;
    extend(group_.pattern, variable, std::move(value));
  }

  Reader& in_;
  Scanner& scanner_;
  Group group_;
  std::set<Variable> in_scope_;
  size_t block_ = 0;   // where the current basic graph pattern starts; a filter does not end it
  size_t levels_ = 0;  // of the operators that this group has stacked up
};

std::string data_value(Reader& in) {
  if (in.scanner().accept_keyword("UNDEF")) return "";
  std::optional<std::string> key = in.iri();
  if (!key) key = in.literal();
  if (!key) in.scanner().fail_expected("an IRI, a literal or UNDEF");
  return std::move(*key);
}

}  // namespace

Pattern read_group(Reader& in) {
  Group group = GroupReader(in).read();
  if (!group.filters.empty()) wrap(group.pattern, Kind::filter).expressions = std::move(group.filters);
  return std::move(group.pattern);
}

Pattern read_values(Reader& in) {
  Scanner& scanner = in.scanner();
  Pattern values{Kind::values};
  const bool bracketed = scanner.accept("(");
  while (bracketed ? !scanner.accept(")") : values.variables.empty()) {
    const size_t offset = scanner.offset();
    const Variable variable = in.expect_variable("for VALUES");
    if (std::ranges::count(values.variables, variable) != 0)
      scanner.fail(offset, fmt::format("?{} is listed twice", in.name_of(variable)));
    values.variables.push_back(variable);
  }
  scanner.expect("{", "to start the values");
  while (!scanner.accept("}")) {
    const size_t offset = scanner.offset();
    std::vector<std::string>& row = values.rows.emplace_back();
    if (bracketed) scanner.expect("(", "to start a row of values");
    while (bracketed ? !scanner.accept(")") : row.empty()) row.push_back(data_value(in));
    if (row.size() != values.variables.size()) {
      scanner.fail(offset, fmt::format("this row has {} value(s) for {} variable(s)", row.size(),
                                       values.variables.size()));
    }
  }
  return values;
}

Pattern& wrap(Pattern& pattern, Kind kind) {
  Pattern outer{kind};
  outer.operands.push_back(std::move(pattern));
  return pattern = std::move(outer);
}

void join(Pattern& pattern, Pattern other) {
  if (is_empty_group(other)) return;
  Pattern& last = pattern.kind == Kind::join ? pattern.operands.back() : pattern;
  if (is_empty_group(pattern)) {
    pattern = std::move(other);
  } else if (last.kind == Kind::basic && other.kind == Kind::basic) {
    std::ranges::move(other.triples, std::back_inserter(last.triples));
    std::ranges::move(other.paths, std::back_inserter(last.paths));
  } else {
    if (pattern.kind != Kind::join) wrap(pattern, Kind::join);
    pattern.operands.push_back(std::move(other));
  }
}

void extend(Pattern& pattern, Variable variable, QueryExpression expression) {
  if (pattern.kind != Kind::extend) wrap(pattern, Kind::extend);
  pattern.variables.push_back(variable);
  pattern.expressions.push_back(std::move(expression));
}

}  // namespace stoa::sparql
