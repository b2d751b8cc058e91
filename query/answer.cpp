#include "query/answer.h"

#include <fmt/core.h>
#include "core/sorted_sets.h"
#include "loaders/writers/graph_writer.h"
#include "loaders/writers/results.h"
#include "parallel/operators/mentions.h"
#include "query/execution/compiler.h"
#include "query/execution/graph_forms.h"
#include "query/planner/planner.h"
#include "storage/relation/collector.h"

namespace stoa {
namespace {

using namespace evaluation;

Plan plan_of(const Query& query, Context& context) {
  const auto has_blank_node = [](const TriplePattern& triple) {
    return std::ranges::any_of(triple, is_blank, &QueryTerm::key);
  };
  Scope scope;
  scope.needed = set_of(query.projection);
  scope.counted = query.form == Query::Form::select || std::ranges::any_of(query.constructed, has_blank_node);
  scope.may_stop = query.form == Query::Form::ask;
  return compile(query.pattern, scope, context);
}

void select(const Query& query, const Plan& plan, RowSink sink) {
  plan.run({}, [&](const Solutions& solutions) {
    return sink(Selection(solutions, query.projection).columns(), solutions.size);
  });
}

bool holds(const Plan& plan) {
  return !plan.run({}, [](const Solutions&) { return false; });
}

RunPtr graph_of(const Query& query, const Plan& plan, Context& context) {
  return query.form == Query::Form::construct ? construct(query.constructed, plan, context)
                                              : describe(query.described, plan, context);
}

void write_solutions(const Query& query, const Plan& plan, ResultWriter& writer) {
  if (query.form == Query::Form::ask) return writer.boolean(holds(plan));
  writer.begin(column_names(query));
  select(query, plan, [&](Columns columns, size_t count) {
    writer.rows(columns, count);
    return true;
  });
  writer.end();
}

Format graph_format_for(const std::string& name) {
  if (name == "tsv") return Format::ntriples;
  return name == "table" ? Format::turtle : graph_format(name);
}

void write_triples(const Run& triples, Format format, const Prefixes& prefixes, const Store& store,
                   TextOutput& output) {
  GraphWriter writer(format, *store.dictionary, output, prefixes);
  read_in_parallel(triples, store.tuning, [&](Columns columns, size_t count) {
    writer.rows(columns, count);
    return true;
  });
  writer.end();
}

void write_answer(const Query& query, Context& context, const AnswerOptions& options, TextOutput& output) {
  const Store& store = context.store;
  const Plan plan = plan_of(query, context);
  if (query.form == Query::Form::select || query.form == Query::Form::ask) {
    return write_solutions(query, plan,
                           *make_result_writer(options.format, *store.dictionary, output, options.prefixes,
                                               options.guard_formulas));
  }
  const Format format = graph_format_for(options.format);
  const RunPtr triples = graph_of(query, plan, context);
  if (format == Format::rdfxml) {
    // A trial, so that a triple that RDF/XML cannot say is refused before any of the document has left.
    TextOutput nowhere([](std::string_view) {});
    write_triples(*triples, format, options.prefixes, store, nowhere);
  }
  write_triples(*triples, format, options.prefixes, store, output);
}

void warn_of_type_errors(Context& context, Monitor* monitor) {
  if (monitor != nullptr)
    context.expressions.type_errors().report(*monitor, "failed a filter or got no value");
}

}  // namespace

void answer_query(const Query& given, Store& store, const AnswerOptions& options, TextOutput& output) {
  const Query query = planner::plan(given, store.tuning);
  Context context(query, store, options.told_only);
  write_answer(query, context, options, output);
  warn_of_type_errors(context, options.monitor);
}

std::vector<std::string> column_names(const Query& query) {
  if (query.form == Query::Form::ask) return {};
  if (query.form != Query::Form::select) return {"subject", "predicate", "object"};
  std::vector<std::string> names;
  for (const Variable v : query.projection) names.push_back(query.variables[v]);
  return names;
}

void answer_in_rows(const Query& given, Store& store, bool told_only, Monitor& monitor, RowSink sink) {
  const Query query = planner::plan(given, store.tuning);
  Context context(query, store, told_only);
  const Plan plan = plan_of(query, context);
  if (query.form == Query::Form::select) {
    select(query, plan, sink);
  } else if (query.form == Query::Form::ask) {
    if (holds(plan)) sink({}, 1);
  } else {
    read_in_parallel(*graph_of(query, plan, context), store.tuning, sink);
  }
  warn_of_type_errors(context, &monitor);
}

void select_solutions(const Query& given, Store& store, bool told_only, RowSink sink, Monitor* monitor) {
  const Query query = planner::plan(given, store.tuning);
  Context context(query, store, told_only);
  select(query, plan_of(query, context), sink);
  warn_of_type_errors(context, monitor);
}

Collected collect_solutions(const Query& given, Store& store, bool told_only, std::optional<uint64_t> limit,
                            const RunPtr& within) {
  const Query query = planner::plan(given, store.tuning);
  Context context(query, store, told_only);
  const Plan plan =
      compile(query.pattern, {{}, {}, set_of(query.projection), false, limit.has_value()}, context);
  const Seed seed = within ? Seed{{Relation(within), query.projection}} : Seed();
  Collector rows(static_cast<uint32_t>(query.projection.size()), store.tuning);
  std::atomic<uint64_t> count = 0;
  const bool is_whole = plan.run(seed, [&](const Solutions& solutions) {
    rows.add(Selection(solutions, query.projection).columns(), solutions.size);
    return (count += solutions.size) < limit.value_or(~uint64_t{0});
  });
  // Solutions outside a seed may be wrong.
  return {within ? intersect_known(*rows.finish(), Relation(within), store.tuning) : rows.finish(), is_whole};
}

RunPtr solutions_for_each(const Query& given, const Substitutions& substitutions, Store& store,
                          bool told_only, Matching matching) {
  const Query query = planner::plan(given, store.tuning);
  std::vector<Variable> columns = substitutions.variables;
  append(columns, query.projection);
  Context context(query, store, told_only);
  const Scope scope{.parameters = set_of(substitutions.variables),
                    .needed = set_of(columns),
                    .counted = false,
                    .named_only = matching == Matching::named_only};
  const Plan plan = compile(query.pattern, scope, context);
  if (substitutions.variables.empty()) return plan.collect({}, columns, store.tuning);
  if (substitutions.rows->size() == 0) return std::make_shared<Run>(columns.size(), 0);
  const Relation seed(substitutions.rows);
  const RunPtr rows = plan.collect({{seed, substitutions.variables}}, columns, store.tuning);
  // Solutions outside a seed may be wrong.
  return rows_starting_with(Relation(rows), seed, store);
}

void analyze_query(const Query& given, Store& store, bool told_only, Monitor& monitor, std::string& report) {
  const Query query = planner::plan(given, store.tuning);
  Context context(query, store, told_only);
  const Plan plan = plan_of(query, context);
  Analysis analysis(monitor);
  PlanText text(query, &analysis);
  plan.estimate({}, &text);
  const Stopwatch watch;
  const auto write_report = [&](std::string_view outcome) {
    constexpr double kMillisecondsInSecond = 1000;
    report =
        fmt::format("{}{} after {:.1f} ms\n", text.text(), outcome, watch.seconds() * kMillisecondsInSecond);
  };
  try {
    plan.run({}, [&](const Solutions&) { return query.form != Query::Form::ask; });
  } catch (...) {
    write_report("stopped");
    throw;
  }
  write_report("finished");
  warn_of_type_errors(context, &monitor);
}

std::string describe_plan(const Query& given, Store& store, bool told_only) {
  const Query query = planner::plan(given, store.tuning);
  Context context(query, store, told_only);
  PlanText text(query);
  plan_of(query, context).estimate({}, &text);
  return text.text();
}

}  // namespace stoa
