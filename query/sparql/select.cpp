#include "query/sparql/select.h"

#include <algorithm>

#include "query/sparql/expressions.h"
#include "query/sparql/modifiers.h"
#include "query/sparql/patterns.h"
#include "query/sparql/scope.h"
#include "query/sparql/triples.h"

namespace stoa::sparql {
namespace {

Selection select_clause(Reader& in) {
  Scanner& scanner = in.scanner();
  in.expect_keyword("SELECT", "to start the query");
  Selection selection{.distinct = scanner.accept_keyword("DISTINCT"), .projects = true};
  // REDUCED allows duplicates to stay.
  if (!selection.distinct) scanner.accept_keyword("REDUCED");
  if (const size_t offset = scanner.offset(); scanner.accept("*")) {
    selection.star = offset;
    return selection;
  }
  while (true) {
    const size_t offset = scanner.offset();
    if (const std::optional<Variable> variable = in.variable()) {
      selection.items.push_back({*variable, offset});
      continue;
    }
    if (!scanner.accept("(")) break;
    QueryExpression expression = read_expression(in, &selection.aggregates);
    in.expect_keyword("AS", "and a variable after the expression");
    selection.items.push_back({in.expect_variable("after AS"), offset, std::move(expression)});
    scanner.expect(")", "after the variable");
  }
  if (selection.items.empty())
    scanner.fail_expected("variables, (expression AS ?variable) or '*' after SELECT");
  return selection;
}

Pattern where_clause(Reader& in) {
  in.scanner().accept_keyword("WHERE");
  return read_group(in);
}

std::vector<TriplePattern> construct_template(Reader& in) {
  in.scanner().expect("{", "to start the template");
  std::vector<TriplePattern> triples = read_template(in, {"CONSTRUCT"});
  in.scanner().expect("}", "to end the template, which holds only triples");
  return triples;
}

void construct_query(Reader& in, Query& query) {
  Scanner& scanner = in.scanner();
  const bool short_form = !scanner.peek("{");
  if (!short_form) query.constructed = construct_template(in);
  query.dataset = read_dataset(in, "FROM");
  if (short_form) {
    in.expect_keyword("WHERE", "or a template after CONSTRUCT");
    const size_t offset = scanner.offset();
    query.constructed = construct_template(in);
    scanner.rewind(offset);
  }
  query.pattern = short_form ? read_group(in) : where_clause(in);
  read_modifiers(in, {}, query.pattern);
  std::set<Variable> used;
  add_in_scope({.triples = query.constructed}, used);
  query.projection.assign(used.begin(), used.end());
}

void describe_query(Reader& in, Query& query) {
  Scanner& scanner = in.scanner();
  Selection selection;
  if (const size_t offset = scanner.offset(); scanner.accept("*")) {
    selection.star = offset;
  } else {
    while (std::optional<QueryTerm> term = in.variable_or_iri()) query.described.push_back(std::move(*term));
    if (query.described.empty()) scanner.fail_expected("variables, IRIs or '*' after DESCRIBE");
  }
  query.dataset = read_dataset(in, "FROM");
  if (scanner.peek("{") || in.peek_keyword("WHERE")) query.pattern = where_clause(in);
  for (const Variable variable : read_modifiers(in, std::move(selection), query.pattern))
    query.described.push_back({"", variable});
  for (const QueryTerm& term : query.described) {
    if (term.is_variable() && std::ranges::count(query.projection, term.variable) == 0)
      query.projection.push_back(term.variable);
  }
}

}  // namespace

Query read_query(Reader& in) {
  Scanner& scanner = in.scanner();
  Query query;
  if (scanner.accept_keyword("CONSTRUCT")) {
    query.form = Query::Form::construct;
    construct_query(in, query);
  } else if (scanner.accept_keyword("DESCRIBE")) {
    query.form = Query::Form::describe;
    describe_query(in, query);
  } else {
    const bool ask = scanner.accept_keyword("ASK");
    if (!ask && !in.peek_keyword("SELECT")) scanner.fail_expected("SELECT, ASK, CONSTRUCT or DESCRIBE");
    query.form = ask ? Query::Form::ask : Query::Form::select;
    Selection selection = ask ? Selection() : select_clause(in);
    query.dataset = read_dataset(in, "FROM");
    query.pattern = where_clause(in);
    query.projection = read_modifiers(in, std::move(selection), query.pattern);
  }
  query.variables = in.take_variables();
  query.base = in.base();
  query.prefixes = in.prefixes();
  return query;
}

Pattern read_subquery(Reader& in) {
  Reader::Names outer = in.exchange_names({});
  Selection selection = select_clause(in);
  Pattern pattern = where_clause(in);
  const std::vector<Variable> selected = read_modifiers(in, std::move(selection), pattern);
  in.exchange_names(std::move(outer));
  std::map<Variable, Variable> shared;
  for (const Variable variable : selected) shared[variable] = in.named(std::string(in.name_of(variable)));
  rename(pattern, shared);
  return pattern;
}

std::optional<Dataset> read_dataset(Reader& in, std::string_view keyword) {
  std::vector<std::string> merged;
  std::vector<std::string> named;
  while (in.scanner().accept_keyword(keyword)) {
    std::vector<std::string>& graphs = in.scanner().accept_keyword("NAMED") ? named : merged;
    std::string graph = in.expect_iri("a graph's IRI");
    if (std::ranges::count(graphs, graph) == 0) graphs.push_back(std::move(graph));
  }
  if (merged.empty() && named.empty()) return std::nullopt;
  return Dataset{std::move(merged), std::move(named)};
}

}  // namespace stoa::sparql
