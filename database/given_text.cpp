#include "database/given_text.h"

#include "database/prefixes.h"
#include "database/shape_inputs.h"
#include "database/transaction.h"
#include "loaders/rdf/readers.h"
#include "loaders/text/input_file.h"
#include "query/update_facts.h"

namespace stoa {
namespace {

std::string name_of_text(const ChangeOptions& options) {
  return options.source.empty() ? "text" : options.source;
}

std::vector<UserRule> read_rules(Reading& reading, const ChangeOptions& options, FactCollector& facts) {
  RuleFile file = parse_rules(reading.input().read_all(), {reading.input().name(), 1},
                              {true, options.parameters}, reading.dictionary(), {&facts, &reading});
  for (const std::vector<Transfer>* transfers : {&file.imports, &file.exports}) {
    if (!transfers->empty())
      throw Fault(transfers->front().origin.place, "only rules in a file can import and export");
  }
  for (const auto& [prefix, iri] : file.namespaces.prefixes) reading.declare_prefix(prefix, iri);
  return std::move(file.rules);
}

// What the graph has been loaded with, and `kept` lacks.
FactSet facts_to_replace(const std::string& graph, const FactSet& kept, Store& store) {
  FactCollector loaded(store.tuning);
  collect_graphs(graph.empty() ? GraphChoice() : GraphChoice{GraphChoice::Kind::one, iri_key(graph)}, store,
                 loaded);
  FactSet facts = loaded.finish();
  for (auto& [predicate, rows] : facts) {
    if (kept.contains(predicate)) rows = subtract_known(*rows, Relation(kept.at(predicate)), store.tuning);
  }
  return facts;
}

}  // namespace

Inputs read_given_text(std::string_view text, const ChangeOptions& options, TextTarget target,
                       uint64_t blank_scope, Store& store, Monitor& monitor) {
  monitor.begin("read");
  FactCollector facts(store.tuning);
  const GraphSink graph(*store.dictionary, facts, graph_for_triples(options, *store.dictionary));
  TextInput input(content_of_text(text, name_of_text(options)));
  const ReadOptions how{.base = options.base,
                        .strict = options.strict,
                        .skip_invalid = options.skip_invalid,
                        .blank_scope = [blank_scope](const TextInput&) { return blank_scope; },
                        .contexts = options.contexts};
  Reading reading(input, store, how, monitor);
  const std::optional<Format> chosen = chosen_format(options.format);
  const Format format = chosen ? *chosen : detect_format(input, options.strict);
  std::vector<UserRule> rules;
  if (format == Format::rules) {
    if (target != TextTarget::any_graphs) throw Fault(Place{input.name()}, "a graph cannot hold rules");
    rules = read_rules(reading, options, facts);
  } else {
    read_rdf(reading, format, [&](std::span<const Statement> statements) {
      const auto names_a_graph = [](const Statement& statement) { return statement.graph != kNoTerm; };
      if (target != TextTarget::any_graphs && std::ranges::any_of(statements, names_a_graph))
        throw Fault(Place{input.name()}, "this is for one graph, but names graphs of its own");
      return graph(statements);
    });
  }
  reading.finish();
  remember_prefixes({&reading.prefixes(), 1}, store);
  monitor.begin("sort");
  return Inputs::of(facts.finish(), std::move(rules));
}

ChangeSummary apply_given_text(std::string_view text, const ChangeOptions& options, TextTarget target,
                               Store& store, Monitor& monitor) {
  Transaction transaction(options, store, monitor);
  Inputs inputs = read_given_text(text, options, target, transaction.new_blank_scope(), store, monitor);
  if (target == TextTarget::replaced_graph) {
    FactSet& facts = inputs.sources[0].facts;
    FactSet replaced = facts_to_replace(options.graph, facts, store);
    transaction.apply({std::move(facts), std::move(replaced)});
  } else {
    notice_shapes(inputs, options, Direction::load, store, monitor);
    transaction.apply_files(std::move(inputs), Direction::load);
  }
  return transaction.finish();
}

}  // namespace stoa
