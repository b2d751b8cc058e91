#include "database/transaction.h"

#include <fmt/core.h>

#include "core/assert.h"
#include "core/hash_tables.h"
#include "core/sorted_sets.h"
#include "core/unicode.h"
#include "core/vocabulary.h"
#include "database/cascades.h"
#include "database/coverage_watch.h"
#include "database/findings.h"
#include "database/shape_inputs.h"
#include "database/summaries.h"
#include "database/unapplied_axioms.h"
#include "database/undefined_predicates.h"
#include "loaders/statements.h"
#include "owl/rl/coverage.h"
#include "owl/services/case_search.h"
#include "query/view/graph_view.h"

namespace stoa {
namespace {

// Across files too. An IRI may name both a class and a property, as RDF allows.
void check_arities(const std::vector<Rule>& kept, const std::vector<Rule>& added,
                   const Dictionary& dictionary) {
  Arities arities;
  for (const std::vector<Rule>* rules : {&kept, &added}) {
    for (const Rule& rule : *rules) {
      for (const std::vector<Atom>* atoms : {&rule.head, &rule.body, &rule.negated}) {
        for (const Atom& atom : *atoms) {
          if (!is_graph_predicate(atom.predicate, dictionary))
            arities.declare(atom.predicate, rule.origin.place, rule.origin.text, dictionary);
        }
      }
    }
  }
}

// Returns why all must be derived anew, if it must.
std::string change_settings(const ChangeOptions& options, Catalog& catalog) {
  const Catalog before = catalog;
  catalog.reasoning = options.reasoning.value_or(catalog.reasoning);
  catalog.chase = options.chase.value_or(catalog.chase);
  catalog.refuses_contradictions = catalog.refuses_contradictions || options.consistent;
  catalog.union_graphs = options.union_graphs.value_or(catalog.union_graphs);
  catalog.rule_revision = kRuleRevision;
  if (before.rule_revision == 0) return "";
  if (catalog.reasoning != before.reasoning) return "the reasoning mode changed";
  if (catalog.chase != before.chase) return "the chase changed";
  if (catalog.union_graphs != before.union_graphs) return "the graphs that reasoning covers changed";
  return catalog.rule_revision != before.rule_revision ? "another version of Stoa had derived them" : "";
}

// Which nulls the chase makes depends on the order of the facts. A negation, an aggregate or != may derive
// from some of the facts what it would not from all, and that need not even end.
bool needs_all_facts(const UserRule& given) {
  return std::ranges::any_of(given.rules,
                             [](const Rule& rule) { return !rule.existential.empty() || tells_apart(rule); });
}

uint64_t graph_axioms_of(const Catalog& catalog, const Store& store) {
  return catalog.axioms_in_named_graphs == Catalog::kUncounted ? axioms_in_named_graphs(store)
                                                               : catalog.axioms_in_named_graphs;
}

// The catalog's list has only the axioms that reasoning has looked at.
void add_what_reasoning_leaves_out(const Catalog& catalog, const Store& store, Statistics& statistics) {
  const bool covers_graphs = catalog.union_graphs && catalog.reasoning != Reasoning::none;
  add_unapplied_axioms(catalog.reasoning, covers_graphs ? 0 : graph_axioms_of(catalog, store), store,
                       statistics.uncovered_axioms);
  if (!catalog.union_graphs)
    statistics.unchecked_triples = store.told({store.dictionary->find(kQuadSymbol), 4}).size();
}

}  // namespace

// An engine takes what has epoch 0 as stored, and all else as its own change.
void Transaction::end_engine() {
  engine_.reset();
  store_.tables.for_each_open([&](Table& table) {
    if (!table.all.changed_since(0)) return;
    Relation settled(table.all.arity());
    for (const Part& part : table.all.parts()) settled.append(Part{part.rows, part.dead, 0});
    table.all = std::move(settled);
    table.all.compact(store_.tuning);
    table.told.compact(store_.tuning);
  });
}

Transaction::Transaction(const ChangeOptions& options, Store& store, Monitor& monitor)
    : store_(store),
      monitor_(monitor),
      catalog_(read_catalog(store)),
      keeper_(store, catalog_, monitor),
      max_facts_(options.max_facts),
      search_seconds_(options.search_seconds),
      derived_before_(count_facts(store).derived),
      why_anew_(change_settings(options, catalog_)),
      stale_(!why_anew_.empty()),
      was_empty_(store.counts().facts == 0),
      may_have_contradictions_(!catalog_.contradictions.empty()),
      // They spell the uncovered axioms.
      prefixes_before_(catalog_.uncovered_axioms.empty() ? Prefixes() : read_prefixes(store)) {}

Inputs Transaction::read(const std::vector<std::string>& paths, ChangeOptions options, Direction direction,
                         Spill* spill) {
  options.replace = options.replace || !options.in_place_of.empty();
  if (options.replace && direction == Direction::remove)
    throw Fault("a removal replaces nothing; load the new files instead", FaultKind::usage);
  const std::vector<std::string> files = expand_paths(paths, monitor_);
  std::vector<SourceId> dropped;
  if (options.replace) dropped = keeper_.prepare_replacement(paths, files, options);

  const Slicing slicing{[&](uint64_t batches) { return spill->wants_pause(batches); },
                        [&](const std::function<Inputs()>& take) {
                          if (!spill->pack_terms()) end_slice(take, direction, *spill);
                        }};
  warned_of_graphs_ = false;
  Inputs inputs = read_inputs(files, options, direction, catalog_, sources(), store_, monitor_,
                              spill != nullptr ? &slicing : nullptr);
  inputs.dropped = std::move(dropped);
  notice_shapes(inputs, options, direction, store_, monitor_);
  if (options.replace && !was_empty_) warn_of_new_sources(inputs);
  if (spill != nullptr && spill->is_crowded()) spill->checkpoint(monitor_);
  summary_.files += files.size();
  summary_.files_unchanged +=
      static_cast<uint64_t>(std::ranges::count_if(inputs.sources, [](const SourceInput& input) {
        return input.extent == SourceInput::Extent::none && input.record.kind == SourceSummary::Kind::file;
      }));
  return inputs;
}

// A folder may well have new files, so this is for a replacement of which no file replaces anything.
void Transaction::warn_of_new_sources(const Inputs& inputs) {
  const auto is_known = [&](const SourceInput& input) { return sources().find(input.record.id) != nullptr; };
  if (!inputs.dropped.empty() || std::ranges::any_of(inputs.sources, is_known)) return;
  const std::string& name = inputs.sources.at(0).record.name;
  const std::vector<const SourceRecord*> namesakes = sources().namesakes_of(name);
  monitor_.warn(printable(
      fmt::format("{} is a new source, so nothing is replaced. If it succeeds {}, use --in-place-of", name,
                  namesakes.empty() ? "one that `stoa sources` lists" : namesakes[0]->name)));
}

// Facts that cannot be applied yet stay in memory, and only their terms leave it.
void Transaction::end_slice(const std::function<Inputs()>& take, Direction direction, Spill& spill) {
  // The parsers still report their progress, so all this counts as reading.
  Monitor monitor([this](const std::string& message) { monitor_.warn(message); });
  spill.checkpoint(monitor);  // the terms go first: reasoning needs their room, and few of them
  if (!take || direction != Direction::load ||
      std::ranges::any_of(parse_stored_rules(catalog_, *store_.dictionary), needs_all_facts))
    return;
  Inputs inputs = take();
  for (SourceInput& input : inputs.sources) std::erase_if(input.rules, needs_all_facts);
  SourceKeeper::Plan plan = keeper_.load_slice(std::move(inputs));
  warn_of_graphs(plan.added);
  const auto imports =
      plan.added.find({store_.dictionary->find(iri_key(std::string(owl::kNamespace) + "imports")), 2});
  if (imports != plan.added.end()) slice_imports_.push_back({*imports});
  const uint64_t before = store_.counts().facts;
  const uint64_t told = reason(std::move(plan), monitor).told_added;
  slice_derived_ += std::max(store_.counts().facts, before + told) - (before + told);
  engine_.reset();
  rule_sources_.reset();
  spill.end_slice(monitor);
}

void Transaction::warn_of_graphs(const FactSet& added) {
  if (catalog_.union_graphs || !added.contains({store_.dictionary->find(kQuadSymbol), 4})) return;
  if (std::exchange(warned_of_graphs_, true)) return;
  monitor_.warn(
      "reasoning covers the default graph only; query the named graphs with GRAPH or FROM, or load with "
      "--union-graphs to reason over them too");
}

void Transaction::apply_files(Inputs inputs, Direction direction) {
  monitor_.begin("sort");
  if (direction == Direction::load) {
    const bool has_files = std::ranges::any_of(inputs.sources, [](const SourceInput& input) {
      return input.record.kind != SourceSummary::Kind::view;
    });
    SourceKeeper::Plan plan = keeper_.load(std::move(inputs));
    if (has_files) warn_of_graphs(plan.added);
    summary_.sources_dropped += plan.dropped_sources;
    carry_out(std::move(plan));
    return;
  }
  SourceKeeper::Plan plan = keeper_.remove(std::move(inputs));
  const bool has_rules = !plan.rules.removed.empty();
  uint64_t named = 0;
  for (const auto& [predicate, rows] : plan.removed) named += rows->size();
  const uint64_t removed = carry_out(std::move(plan)).told_removed;
  if (named > removed)
    monitor_.warn(
        fmt::format("{} fact(s) were not among the loaded ones, so were not removed", named - removed));
  if (summary_.rules_removed == 0 && has_rules) monitor_.warn("none of these rules was in the database");
}

void Transaction::apply(Change change) {
  STOA_ASSERT(change.added_rules.empty() && change.removed_rules.empty());
  stale_ = stale_ || change.from_scratch;
  carry_out(keeper_.update(std::move(change.added), std::move(change.removed)));
}

ChangeReport Transaction::carry_out(SourceKeeper::Plan plan) {
  monitor_.begin("reason");
  std::vector<FactSet> added = std::exchange(slice_imports_, {});
  added.push_back(plan.added);
  const ChangeReport report = reason(std::move(plan), monitor_);
  keeper_.settle();
  reason_by_cases();
  std::set<std::string> missing;
  for (const FactSet& facts : added)
    std::ranges::move(missing_imports(store_, facts), std::inserter(missing, missing.end()));
  for (const std::string& ontology : missing) {
    monitor_.warn(fmt::format(
        "the import {} is not among the loaded ontologies, and is never fetched; load its file", ontology));
  }
  slice_derived_ = 0;
  was_empty_ = false;
  return report;
}

ChangeReport Transaction::reason(SourceKeeper::Plan plan, Monitor& monitor) {
  Dictionary& dictionary = *store_.dictionary;
  end_engine();
  const EditedRules rules = edit_rules(plan.rules, catalog_, dictionary);
  const Change change{.added = std::move(plan.added),
                      .removed = std::move(plan.removed),
                      .added_rules = parts_of(rules.added),
                      .removed_rules = parts_of(rules.removed),
                      .from_scratch = std::exchange(stale_, false)};
  summary_.rules_added += rules.added.size();
  summary_.rules_removed += rules.removed.size();
  append(new_rules_, rules.added);
  catalog_.axioms_in_named_graphs =
      axioms_in_named_graphs_after(change, graph_axioms_of(catalog_, store_), store_);
  const std::vector<Rule> kept = parts_of(rules.kept);
  check_arities(kept, change.added_rules, dictionary);

  if (catalog_.reasoning < Reasoning::horn) horn::erase_compiled_ontology(store_);
  if (case_watch_ == nullptr) case_watch_ = std::make_unique<CaseWatch>(store_);
  case_watch_->note(change, catalog_, store_);
  const CoverageWatch coverage(catalog_, store_, change);
  if (coverage.changes_axioms()) case_watch_->note_new_axioms();
  const ChangeReport report = run_engine(change, kept, monitor);
  has_stale_coverage_ = has_stale_coverage_ || coverage.sees_change(store_, engine_->program());
  note_recomputed(was_empty_ ? ChangeReport() : report);
  summary_.facts_added += report.told_added;
  summary_.facts_removed += report.told_removed;
  return report;
}

ChangeReport Transaction::run_engine(const Change& change, const std::vector<Rule>& kept, Monitor& monitor) {
  Dictionary& dictionary = *store_.dictionary;
  std::unique_ptr<DatabaseSources> earlier =
      std::exchange(rule_sources_,
                    std::make_unique<DatabaseSources>(catalog_.reasoning, dictionary, catalog_.union_graphs));
  if (earlier != nullptr) rule_sources_->take_over_from(*earlier);
  earlier.reset();
  EngineOptions how = engine_options(catalog_.chase, max_facts_);
  how.most_facts -= std::min(how.most_facts, slice_derived_);
  engine_.emplace(store_, kept, rule_sources_->all(), how, monitor);
  const ChangeReport report = engine_->apply(change);
  may_have_contradictions_ = may_have_contradictions_ || has_violations(store_, engine_->program());
  summary_.timing.rounds += engine_->rounds();
  return report;
}

void Transaction::note_recomputed(const ChangeReport& report) {
  if (report.recomputed_all) why_anew_ = "an equality may have been retracted";
  if (!why_anew_.empty()) {
    summary_.recomputed = "all derived facts, since " + why_anew_;
  } else if (report.recomputed_upper_strata) {
    summary_.recomputed =
        "the facts that follow from negation, aggregates or !=, since equalities, nulls or rules changed "
        "under them";
  } else if (summary_.recomputed.empty() && report.rechecked_nulls) {
    summary_.recomputed = "the matches of existential rules whose heads lost facts";
  }
}

void Transaction::update_findings() {
  if (may_have_contradictions_) {
    engine_->complete_program();
    catalog_.contradictions =
        catalog_.reasoning == Reasoning::dl
            ? find_contradictions_by_cause(store_, engine_->program(), catalog_.union_graphs)
            : find_contradictions(store_, engine_->program());
    if (case_contradiction_) catalog_.contradictions.push_back(*case_contradiction_);
  }
  if (has_stale_coverage_ ||
      (!catalog_.uncovered_axioms.empty() && read_prefixes(store_) != prefixes_before_)) {
    const Coverage coverage = find_coverage(store_, engine_->program(), *rule_sources_);
    catalog_.uncovered_axioms = coverage.counts;
    write_uncovered(coverage.axioms, store_);
  }
  catalog_.ontology_rules = rule_sources_->ontology_rules(store_);
  catalog_.demanded_rules = rule_sources_->demanded_rules();
}

ChangeSummary Transaction::finish() {
  if (engine_) {
    summary_.timing.rules = rule_times(engine_->program(), *store_.dictionary);
    warn_of_undefined_predicates(new_rules_, {}, engine_->program(), store_, monitor_);
    update_findings();
  }
  if (catalog_.refuses_contradictions && !catalog_.contradictions.empty()) {
    throw Fault(describe(catalog_.contradictions) +
                    "\nthe change is refused, since this database must stay consistent",
                FaultKind::contradiction);
  }
  write_catalog(catalog_, store_);
  summary_.database = statistics_of(store_);
  summary_.database.format_version = kFormatVersion;  // once it is committed
  summary_.derived_change =
      static_cast<int64_t>(summary_.database.derived_facts) - static_cast<int64_t>(derived_before_);
  return std::move(summary_);
}

EngineOptions engine_options(ChaseVariant chase, std::optional<uint64_t> max_facts) {
  return {chase == ChaseVariant::skolem ? ChaseKind::skolem : ChaseKind::restricted,
          max_facts.value_or(EngineOptions().most_facts)};
}

ChangeSummary update_store(const std::vector<std::string>& paths, const ChangeOptions& options,
                           Direction direction, Store& store, Monitor& monitor, Spill* spill) {
  Transaction transaction(options, store, monitor);
  transaction.apply_files(transaction.read(paths, options, direction, spill), direction);
  return transaction.finish();
}

ChangeSummary drop_sources(const std::vector<std::string>& names, const ChangeOptions& options, Store& store,
                           Monitor& monitor) {
  Transaction transaction(options, store, monitor);
  Inputs inputs;
  for (const std::string& name : names)
    append(inputs.dropped, transaction.sources().meant_by(name, options.graph));
  transaction.apply_files(std::move(inputs), Direction::load);
  return transaction.finish();
}

Statistics statistics_of(const Store& store) {
  Catalog catalog = read_catalog(store);
  const FactCounts counts = count_facts(store);
  Statistics statistics{store.format_version, catalog.reasoning, catalog.refuses_contradictions,
                        counts.loaded,        counts.derived,    store.dictionary->size()};
  const TableCounts tables = store.counts();
  statistics.classes = tables.classes;
  statistics.properties = tables.properties;
  statistics.union_graphs = catalog.union_graphs;
  statistics.merged_names = GraphView(store, false).merged_names();
  statistics.user_rules = catalog.rules.size();
  statistics.ontology_rules = catalog.ontology_rules;
  statistics.demanded_rules = catalog.demanded_rules;
  statistics.contradictions = std::move(catalog.contradictions);
  statistics.uncovered_axioms = std::move(catalog.uncovered_axioms);
  statistics.uncovered_texts = read_uncovered(store);
  if (const auto open = statistics.uncovered_axioms.find(kUndecidedFact);
      open != statistics.uncovered_axioms.end())
    statistics.undecided = open->second;
  const UnsatisfiableClasses unsatisfiable = read_unsatisfiable(store);
  statistics.unsatisfiable_classes = class_names(unsatisfiable.classes, store);
  statistics.unsatisfiable_roots = unsatisfiable.roots;
  add_what_reasoning_leaves_out(catalog, store, statistics);
  return statistics;
}

}  // namespace stoa
