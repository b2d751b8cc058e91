#include "query/evaluation.h"

#include <fmt/core.h>

#include "query/graph_view.h"

namespace stoa {
namespace {

std::string shown(const std::string& variable) {
  return variable.starts_with("_:") ? variable : '?' + variable;
}

}  // namespace

Evaluation::Evaluation(const Query& query, Store& store, bool told_only)
    : query_(query), store_(store), names_(query.variables) {
  const GraphView graph(store, told_only);
  Conjunction pattern;
  pattern.variable_count = static_cast<uint32_t>(query.variables.size());
  std::vector<Variable> bound;
  for (const TriplePattern& triple : query.pattern) {
    std::array<Term, 3> terms;
    std::string label;
    for (size_t i = 0; i < 3; ++i) {
      terms[i] = triple[i].is_variable() ? Term::variable(triple[i].variable)
                                         : Term::constant(graph.constant(triple[i].key));
      if (i != 0) label += ' ';
      triple[i].is_variable() ? void(label += shown(names_[triple[i].variable]))
                              : append_short(label, triple[i].key, kNoTerm);
    }
    // Rules can derive facts about literals, which are no triples.
    pattern.goals.push_back(is_literal(triple[0].key) ? Goal() : graph.goal_for(terms));
    pattern.goals.back().label = label;
    if (terms[0].is_variable) pattern.resources.push_back(terms[0].value);
    collect_variables(std::vector(terms.begin(), terms.end()), bound);
  }
  bound = variables_of(as_terms(bound));
  pattern.resources = variables_of(as_terms(pattern.resources));
  for (const Variable v : query.projection) {
    pattern.output.push_back(std::ranges::binary_search(bound, v) ? Term::variable(v)
                                                                  : Term::constant(kNoTerm));
  }
  has_duplicates_ = query.distinct && variables_of(pattern.output) != bound;
  pattern.counted = !has_duplicates_ && (query.form == Query::Form::select || query.offset != 0);
  graph.equality().answer_with_names(pattern);
  for (const Naming& naming : pattern.namings) names_.push_back(names_[naming.representative]);
  join_.emplace(std::move(pattern), *store.dictionary, store.tuning);
}

void Evaluation::select(RowSink sink) const {
  const uint64_t end = query_.offset + std::min(query_.limit.value_or(~uint64_t{0}), ~query_.offset);
  if (end == query_.offset) return;
  std::atomic<uint64_t> passed = 0;
  const auto slice = [&](Columns columns, size_t count) {
    const uint64_t first = passed.fetch_add(count);
    const uint64_t from = std::max(first, query_.offset);
    const uint64_t to = std::min(first + count, end);
    if (from >= to) return first < end;
    absl::InlinedVector<const TermId*, 8> kept;
    for (const TermId* column : columns) kept.push_back(column + (from - first));
    return sink(kept, to - from) && to < end;
  };
  if (!has_duplicates_) return join_->run(slice);
  Join(Conjunction::scan(Relation(join_->collect())), *store_.dictionary, store_.tuning).run(slice);
}

bool Evaluation::ask() const {
  std::atomic<bool> found = false;
  select([&](Columns, size_t) { return !(found = true); });
  return found;
}

std::string Evaluation::describe_plan() const {
  if (join_->hopeless()) return "no solutions: a triple pattern matches nothing\n";
  std::string text;
  bool first = true;
  for (const Step& step : join_->plan()) {
    std::string what;
    if (step.goal != nullptr) {
      what = fmt::format("{:<9}{}",
                         step.kind != Step::Kind::extend ? "check"
                         : std::exchange(first, false)   ? "scan"
                                                         : "join",
                         step.goal->label);
    } else if (step.kind == Step::Kind::cut) {
      what = "distinct on the variables still needed";
    } else {
      what = fmt::format(fmt::runtime(step.kind == Step::Kind::name ? "expand   {} to its equal names"
                                                                    : "check    {} is no literal"),
                         shown(names_[step.variable]));
    }
    text += fmt::format("{:>12.0f} rows  {}\n", step.rows, what);
  }
  if (text.empty()) text = "one solution: no variable is left to bind\n";
  if (has_duplicates_) text += fmt::format("{:>17}  distinct\n", "");
  if (query_.offset != 0) text += fmt::format("{:>17}  offset   {}\n", "", query_.offset);
  if (query_.limit) text += fmt::format("{:>17}  limit    {}\n", "", *query_.limit);
  return text;
}

}  // namespace stoa
