#include "api/operation.h"
#include "core/tasks.h"
#include "database/cascades.h"
#include "database/findings.h"
#include "database/ontology_files.h"
#include "database/prefixes.h"
#include "database/reasoned_input.h"
#include "database/transaction.h"
#include "database/unapplied_axioms.h"
#include "loaders/writers/results.h"
#include "owl/dl/reasoner.h"
#include "owl/horn/normalise.h"
#include "owl/services/classification.h"
#include "owl/services/hierarchy_ontology.h"
#include "owl/services/idle_rules.h"
#include "owl/services/rewriting/plain_rules.h"

namespace stoa {
namespace {

constexpr size_t kRowsAtOnce = 4096;

void reason(const Change& change, const std::vector<RuleSource*>& sources, Store& store, Monitor& monitor) {
  monitor.begin("reason");
  store.tables.clear();
  Engine engine(store, {}, sources, {}, monitor);
  engine.apply(change);
  const std::vector<Contradiction> found =
      find_contradictions_by_cause(store, engine.program(), /*union_graphs=*/false);
  if (!found.empty()) refuse_contradiction(describe(found));
}

// Without nominals, individuals bear on the classes only by a contradiction. Finding one does not take the
// closure of the schema, which is most of the work of the RL rules.
void reason_about_individuals(const horn::Theory& theory, const FactSet& facts, const Schema& schema,
                              Store& store, Monitor& monitor) {
  Dictionary& dictionary = *store.dictionary;
  if (theory.has_nominals())
    return reason({facts}, DatabaseSources(Reasoning::horn, dictionary).all(), store, monitor);
  if (horn::assertions_in(theory.tbox(), schema).empty() &&
      schema.count("owl:AllDifferent", 1) + schema.count("owl:assertionProperty", 2) == 0)
    return;
  RuleBuilder rules(dictionary);
  horn::add_plain_rules(theory.tbox(), read_ontology(schema), schema, rules);
  horn::add_identity_rules(rules);
  DormantRules dormant(dictionary);
  horn::HornRules witnesses(/*union_graphs=*/false, dormant);
  reason({.added = facts, .added_rules = rules.take()}, {&witnesses}, store, monitor);
}

// As a load does. A contradiction is a fault, with a minimal cause.
void load_in_memory(const FactSet& facts, const ClassifyOptions& options, Store& store, Monitor& monitor) {
  store.tables.clear();
  Transaction transaction({.reasoning = Reasoning::dl, .search_seconds = options.search_seconds}, store,
                          monitor);
  transaction.apply({.added = facts});
  const std::vector<Contradiction> found = transaction.finish().database.contradictions;
  if (!found.empty()) refuse_contradiction(describe(found));
}

void write_pairs(const horn::Classification& found, const std::vector<std::string>& columns,
                 ResultWriter& writer, bool in_order) {
  writer.begin(columns);
  for_each_task((found.lower.size() + kRowsAtOnce - 1) / kRowsAtOnce,
                [&](size_t task) {
                  const size_t begin = task * kRowsAtOnce;
                  writer.rows(std::array{&found.lower[begin], &found.upper[begin]},
                              std::min(kRowsAtOnce, found.lower.size() - begin));
                },
                !in_order);
  writer.end();
}

horn::Classification pairs_of(const PropertyClassification& properties) {
  horn::Classification pairs;
  for (const auto& [lower, upper] : properties.subproperties) {
    pairs.lower.push_back(lower);
    pairs.upper.push_back(upper);
  }
  return pairs;
}

// Without labels.
std::vector<std::string> sorted_names(const std::vector<TermId>& classes, const Store& store) {
  std::vector<std::string> names = class_names(classes, store);
  for (std::string& name : names) name.resize(std::min(name.find(" '"), name.size()));
  std::ranges::sort(names);
  return names;
}

// Requires a consistent premise.
ClassifyReport write_classification(horn::Classification classes, const dl::Premise& premise,
                                    uint64_t in_named_graphs, const Output& output,
                                    const ClassifyOptions& options, Monitor& monitor) {
  const Store& store = premise.store();
  const Prefixes prefixes = stored_prefixes(store);
  PropertyClassification properties;
  if (options.properties)
    properties =
        classify_properties(premise, options.search_seconds.value_or(dl::default_search_seconds(store)));
  horn::Classification property_pairs = pairs_of(properties);
  if (options.direct) {
    horn::keep_direct_pairs(classes, store.tuning);
    horn::keep_direct_pairs(property_pairs, store.tuning);
  }
  append(classes.gaps, properties.gaps);

  monitor.begin("write");
  const bool is_ontology = options.format == "nt" || options.format == "ttl" || options.format == "rdfxml" ||
                           options.format == "jsonld";
  const bool has_classes = is_ontology || !options.properties;
  const UnsatisfiableClasses unsatisfiable = with_roots_first(classes.unsatisfiable, premise.axioms());
  const ClassifyReport report{
      .classes = classes.classes.size(),
      .pairs = (has_classes ? classes.lower.size() : 0) + property_pairs.lower.size(),
      .unsatisfiable = sorted_names(classes.unsatisfiable, store),
      .uncovered = describe_gaps(classes.gaps, in_named_graphs, premise.axioms(), prefixes),
      .unsatisfiable_classes = class_names(unsatisfiable.classes, store),
      .unsatisfiable_roots = unsatisfiable.roots,
      .properties = properties.object_properties.size() + properties.data_properties.size()};
  write_output(output, [&](TextOutput& text) {
    if (is_ontology) {
      GraphWriter writer(graph_format(options.format), *store.dictionary, text, prefixes);
      return write_hierarchy(classes, properties, property_pairs, *store.dictionary, writer);
    }
    const std::unique_ptr<ResultWriter> writer =
        make_result_writer(options.format, *store.dictionary, text, prefixes, options.guard_formulas);
    if (has_classes) return write_pairs(classes, {"class", "superclass"}, *writer, options.format == "table");
    write_pairs(property_pairs, {"property", "superproperty"}, *writer, options.format == "table");
  });
  return report;
}

ClassifyReport classify_database(const Store& store, uint64_t in_named_graphs, const Output& output,
                                 const ClassifyOptions& options, Monitor& monitor) {
  monitor.begin("classify");
  horn::Classification found = classify_stored(store, options.search_seconds);
  if (!found.is_consistent) refuse_contradiction("contradiction: nothing can be an owl:Thing");
  // These may hide a contradiction in the data.
  const dl::Premise premise = premise_of(store);
  if (const CaseState cases = read_case_state(store); !cases.covers_horn_gaps) append(found.gaps, cases.gaps);
  if (!read_catalog(store).uncovered_axioms.empty()) append(found.gaps, rules_beyond_cases(premise.axioms()));
  return write_classification(std::move(found), premise, in_named_graphs, output, options, monitor);
}

ClassifyReport classify_files(const std::vector<std::string>& paths, const Output& output,
                              const ClassifyOptions& options, Monitor& monitor) {
  Store store;
  const FactSet facts = read_ontology_files(paths, options.base, store, monitor);
  const uint64_t in_named_graphs = axioms_in_named_graphs(store);
  if (facts.contains({store.dictionary->find(kSwrlRule), 1})) {
    load_in_memory(facts, options, store, monitor);
    return classify_database(store, in_named_graphs, output, options, monitor);
  }
  monitor.begin("axioms");
  const Schema schema(store, view_of(facts));
  const horn::Theory theory(horn::normalise(schema));
  reason_about_individuals(theory, facts, schema, store, monitor);

  monitor.begin("classify");
  horn::Classification found = horn::classify(theory, schema);
  if (!found.is_consistent) refuse_contradiction("contradiction: nothing can be an owl:Thing");
  const dl::Premise premise(store, view_of(facts), dl::Premise::Rules::none);
  horn::complete_by_cases(found, premise, horn::Data::unchecked,
                          options.search_seconds.value_or(dl::default_search_seconds(store)));
  if (!found.is_consistent) {
    load_in_memory(facts, options, store, monitor);
    refuse_contradiction("contradiction: each of the cases that the ontology allows leads to one");
  }
  return write_classification(std::move(found), premise, in_named_graphs, output, options, monitor);
}

}  // namespace

ClassifyReport classify(const std::vector<std::string>& paths, const Output& output,
                        const ClassifyOptions& options, const Settings& settings) {
  ClassifyReport report;
  run_operation(settings, [&](Monitor& monitor) {
    if (names_database(paths)) {
      ReasonedInput input(paths, {.search_seconds = options.search_seconds}, monitor);
      const Store& store = input.store();
      report = classify_database(store, read_catalog(store).union_graphs ? 0 : axioms_in_named_graphs(store),
                                 output, options, monitor);
    } else {
      report = classify_files(paths, output, options, monitor);
    }
    report.timing.phases = phase_times(monitor);
  });
  return report;
}

}  // namespace stoa
