#include "database/rule_queries.h"

#include <fmt/core.h>

#include "core/vocabulary.h"
#include "database/catalog.h"
#include "database/chosen_names.h"
#include "database/name_hints.h"
#include "database/prefixes.h"
#include "database/undefined_predicates.h"
#include "loaders/rls/spelling.h"
#include "loaders/writers/results.h"
#include "parallel/operators/rule_body.h"
#include "query/sorted_quads.h"
#include "query/view/graph_view.h"

namespace stoa {
namespace {

Relation facts_in(const GraphView& graph, Predicate predicate, Store& store) {
  if (predicate != Predicate{store.dictionary->find(rdf::kType), 2}) return graph.facts(predicate);
  Conjunction typings = Conjunction::scan(Relation(2));
  typings.goals = {graph.goal_for({Term::variable(0), Term::constant(graph.type()), Term::variable(1)})};
  return Relation(Join(std::move(typings), *store.dictionary, store.tuning).collect());
}

// Under all their names.
Conjunction named_rows(const Relation& rows, const GraphView& graph) {
  Conjunction named = Conjunction::scan(rows);
  const std::vector<Variable> variables = variables_of(named.output);
  graph.equality().answer_with_names(named);
  graph.hide_witnesses(named, variables);
  return named;
}

auto to(ResultWriter& writer) {
  return [&writer](Columns columns, size_t count) {
    writer.rows(columns, count);
    return true;
  };
}

Predicate predicate_named(const std::string& text, Store& store) {
  Dictionary& dictionary = *store.dictionary;
  const TermId name = parse_name(text, {"predicate", 1}, {stored_prefixes(store)}, dictionary);
  if (dictionary.key(name) == rdf::kType) return {name, 2};
  // A name that is both a class and a property stands for the property.
  std::optional<Predicate> found;
  for (auto entry = store.tables.lower_bound({name, 0});
       entry != Directory::end() && entry->first.name == name; ++entry) {
    if (!entry->second.empty()) found = entry->first;
  }
  if (found) return *found;
  for (const Rule& rule : parts_of(parse_stored_rules(read_catalog(store), dictionary))) {
    const auto head =
        std::ranges::find(rule.head, name, [](const Atom& atom) { return atom.predicate.name; });
    if (head != rule.head.end()) return head->predicate;
  }
  const std::optional<std::string> nearest =
      nearest_name(dictionary.key(name), names_with_facts(store), dictionary);
  throw Fault(
      fmt::format("no fact or rule has the predicate {}{}", spell(name, dictionary),
                  nearest ? "; the nearest name is " + spell(dictionary.find(*nearest), dictionary) : ""));
}

}  // namespace

void answer_rule_query(std::string_view text, const QueryOptions& options, Store& stored, TextOutput& output,
                       Monitor& monitor) {
  Store store = stored;
  Dictionary& dictionary = *store.dictionary;
  const Prefixes prefixes = stored_prefixes(store);
  const RuleQuery query = parse_rule_query(as_utf8_text(text, {options.name, 1}), {options.name, 1},
                                           {prefixes}, {true, options.parameters}, dictionary);
  Program program(dictionary);
  for (const Rule& rule : parts_of(parse_stored_rules(read_catalog(store), dictionary))) program.add(rule, 0);
  warn_of_undefined_predicates({{.rules = query.rules, .origin = query.rules.back().origin}}, {}, program,
                               store, monitor);
  if (options.one_name)
    store.table({dictionary.intern(kChosenSymbol), 2}).all = Relation(choose_names(store));

  monitor.begin_counting_rows("answer");
  const GraphView graph(store, options.explicit_only);
  TypeErrors type_errors;
  Relation answers;
  for (const Rule& rule : query.rules) {
    Conjunction body = body_of(
        rule, rule.head[0].terms, [&](Predicate p) { return facts_in(graph, p, store); }, graph.equality());
    body.errors = {type_errors, rule.origin};
    Collector rows(rule.head[0].predicate.arity, store.tuning, Overflow::spill);
    Join(std::move(body), dictionary, store.tuning).run(rows);
    Table& table = store.table(rule.head[0].predicate);
    table.all = table.told = answers = Relation(rows.finish());
  }
  type_errors.report(monitor, "gave the query no result");

  const bool is_ask = query.variables.empty();
  const std::string format = options.choose_format
                                 ? options.choose_format(is_ask ? QueryForm::ask : QueryForm::select)
                                 : options.format;
  const std::unique_ptr<ResultWriter> writer =
      make_result_writer(format, dictionary, output, prefixes, options.guard_formulas);
  if (is_ask) return writer->boolean(!answers.empty());
  writer->begin(query.variables);
  Join(named_rows(answers, graph), dictionary, store.tuning).run(to(*writer));
  writer->end();
}

void export_predicate(const ExportOptions& options, Store& store, TextOutput& output) {
  const Predicate predicate = predicate_named(options.predicate, store);
  const GraphView graph(store, options.facts == ExportOptions::Facts::loaded);
  Conjunction rows = named_rows(facts_in(graph, predicate, store), graph);
  if (options.facts == ExportOptions::Facts::inferred)
    rows.negated.emplace_back(facts_in(GraphView(store, true), predicate, store), rows.output);
  const Join join(std::move(rows), *store.dictionary, store.tuning);

  const std::unique_ptr<ResultWriter> writer = make_result_writer(
      options.format, *store.dictionary, output, stored_prefixes(store), options.guard_formulas);
  if (predicate.arity == 0) return writer->boolean(join.has_result());
  std::vector<std::string> columns;
  while (columns.size() < predicate.arity) columns.push_back(fmt::format("c{}", columns.size() + 1));
  writer->begin(columns);
  if (options.sorted) {
    read_in_order_of_lines(*join.collect(), store, to(*writer));
  } else {
    join.run(to(*writer));
  }
  writer->end();
}

}  // namespace stoa
