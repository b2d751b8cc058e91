#include "query/algebra/binding.h"

#include <fmt/core.h>

#include <algorithm>

#include "core/fault.h"
#include "core/unicode.h"
#include "query/algebra/basic_patterns.h"

namespace stoa {

void bind_variable(Query& query, const std::string& name, const std::string& key) {
  Pattern values{.kind = Pattern::Kind::values};
  for (Variable v = 0; v < query.variables.size(); ++v) {
    if (query.variables[v] == name) values.variables.push_back(v);
  }
  if (values.variables.empty())
    throw Fault(fmt::format("the query has no variable ?{} for this parameter", printable(name)),
                FaultKind::usage);
  values.rows.emplace_back(values.variables.size(), key);

  const auto is_bound = [&](Variable v) { return std::ranges::count(values.variables, v) != 0; };
  const auto substitute = [&](QueryTerm& term) {
    if (term.is_variable() && is_bound(term.variable)) term = {key};
  };
  for_each_pattern(query.pattern, [&](Pattern& pattern) {
    const bool assigns =
        pattern.kind == Pattern::Kind::extend && std::ranges::any_of(pattern.variables, is_bound);
    if (assigns || std::ranges::any_of(pattern.aggregates, is_bound, &QueryAggregate::result))
      throw Fault(fmt::format("?{} is a parameter, so the query cannot assign to it", name),
                  FaultKind::usage);
    if (pattern.kind == Pattern::Kind::graph) substitute(pattern.graph);
    if (pattern.kind != Pattern::Kind::basic && pattern.kind != Pattern::Kind::values) return;
    for (TriplePattern& triple : pattern.triples) std::ranges::for_each(triple, substitute);
    for (PathPattern& path : pattern.paths) {
      substitute(path.subject);
      substitute(path.object);
    }
    pattern = {.kind = Pattern::Kind::join, .operands = {values, pattern}};
  });
}

}  // namespace stoa
