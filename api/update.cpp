#include "api/update.h"

#include <absl/container/flat_hash_set.h>
#include <fmt/core.h>

#include "api/operation.h"
#include "core/iri.h"
#include "owl/coverage.h"
#include "storage/manifest.h"

namespace stoa {
namespace {

Profile profile_of(Reasoning reasoning) {
  return reasoning == Reasoning::none   ? Profile::none
         : reasoning == Reasoning::rdfs ? Profile::rdfs
                                        : Profile::rl;
}

void append_parts(const UserRule& rule, std::vector<Rule>& to) {
  to.insert(to.end(), rule.rules.begin(), rule.rules.end());
}

// A database's rules are a set. Returns those that stay as they are, and puts the others in the change.
std::vector<Rule> change_rules(const std::vector<UserRule>& given, Direction direction, Catalog& catalog,
                               Dictionary& dictionary, Change& change, ChangeSummary& summary) {
  absl::flat_hash_set<std::string> unmatched;
  for (const UserRule& rule : given) unmatched.insert(rule.identity);
  std::vector<Rule> kept;
  const std::vector<UserRule> stored = parse_stored_rules(catalog, dictionary);
  catalog.rules.clear();
  for (const UserRule& rule : stored) {
    const bool removed = unmatched.erase(rule.identity) != 0 && direction == Direction::remove;
    append_parts(rule, removed ? change.removed_rules : kept);
    removed ? void(++summary.rules_removed) : catalog.rules.push_back({rule.source, rule.origin.place});
  }
  for (const UserRule& rule : given) {
    if (direction == Direction::remove || unmatched.erase(rule.identity) == 0) continue;
    append_parts(rule, change.added_rules);
    catalog.rules.push_back({rule.source, rule.origin.place});
    ++summary.rules_added;
  }
  return kept;
}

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
  catalog.rule_revision = kRuleRevision;
  if (before.rule_revision == 0) return "";
  if (catalog.reasoning != before.reasoning) return "the reasoning mode changed";
  if (catalog.chase != before.chase) return "the chase changed";
  return catalog.rule_revision != before.rule_revision ? "another version of Stoa had derived them" : "";
}

}  // namespace

DatabaseSources::DatabaseSources(Reasoning reasoning, Dictionary& dictionary)
    : ontology_(profile_of(reasoning), dictionary), graph_(dictionary) {}

ChangeSummary update_store(const std::vector<std::string>& files, const ChangeOptions& options,
                           Direction direction, Store& store, Monitor& monitor) {
  Dictionary& dictionary = *store.dictionary;
  Catalog catalog = read_catalog(store);
  Inputs inputs = read_inputs(files, options, direction, catalog, store, monitor);

  monitor.begin("reason");
  ChangeSummary summary{files.size()};
  const FactCounts before = count_facts(store);
  std::string why_anew = change_settings(options, catalog);
  Change change{.from_scratch = !why_anew.empty()};
  (direction == Direction::load ? change.added : change.removed) = std::move(inputs.facts);
  const std::vector<Rule> kept = change_rules(inputs.rules, direction, catalog, dictionary, change, summary);
  check_arities(kept, change.added_rules, dictionary);

  DatabaseSources sources(catalog.reasoning, dictionary);
  Engine engine(store, kept, sources.all(), engine_options(catalog.chase, options.max_facts), monitor);
  const ChangeReport report = engine.apply(change);
  catalog.contradictions = find_contradictions(store, engine.program());
  if (catalog.refuses_contradictions && !catalog.contradictions.empty()) {
    throw Fault(describe(catalog.contradictions) +
                    "\nthe change is refused, since this database must stay consistent",
                FaultKind::contradiction);
  }
  catalog.uncovered_axioms = uncovered_axioms(store, profile_of(catalog.reasoning));
  catalog.ontology_rules = sources.ontology_rules();
  write_catalog(catalog, store);

  for (const std::string& ontology : missing_imports(store, change.added)) {
    monitor.warn(fmt::format(
        "the import {} is not among the loaded ontologies, and is never fetched; load its file", ontology));
  }
  uint64_t named = 0;
  for (const auto& [predicate, rows] : change.removed) named += rows->size();
  if (named > report.told_removed)
    monitor.warn(fmt::format("{} fact(s) were not among the loaded ones, so were not removed",
                             named - report.told_removed));
  if (direction == Direction::remove && summary.rules_removed == 0 && !inputs.rules.empty())
    monitor.warn("none of these rules was in the database");

  if (report.recomputed_all) why_anew = "an equality may have been retracted";
  if (!why_anew.empty()) summary.recomputed = "all derived facts, since " + why_anew;
  if (why_anew.empty() && report.recomputed_upper_strata) {
    summary.recomputed =
        "the facts that follow from negation, aggregates or !=, since equalities, nulls or rules changed "
        "under them";
  }
  if (summary.recomputed.empty() && report.rechecked_nulls)
    summary.recomputed = "the matches of existential rules whose heads lost facts";
  summary.facts_added = report.told_added;
  summary.facts_removed = report.told_removed;
  summary.database = statistics_of(store);
  summary.derived_change =
      static_cast<int64_t>(summary.database.derived_facts) - static_cast<int64_t>(before.derived);
  summary.timing = {{}, rule_times(engine.program(), dictionary), engine.rounds()};
  return summary;
}

Statistics statistics_of(const Store& store) {
  Catalog catalog = read_catalog(store);
  const FactCounts counts = count_facts(store);
  Statistics statistics{kFormatVersion, catalog.reasoning, catalog.refuses_contradictions,
                        counts.loaded,  counts.derived,    store.dictionary->size()};
  for (const auto& [predicate, table] : store.tables) {
    if (table.all.empty() || !is_graph_predicate(predicate, *store.dictionary) ||
        !is_iri(store.dictionary->key(predicate.name)))
      continue;
    ++(predicate.arity == 1 ? statistics.classes : statistics.properties);
  }
  statistics.merged_names = Equality(store).aliases().size();
  statistics.user_rules = catalog.rules.size();
  statistics.ontology_rules = catalog.ontology_rules;
  statistics.contradictions = std::move(catalog.contradictions);
  statistics.uncovered_axioms = std::move(catalog.uncovered_axioms);
  return statistics;
}

}  // namespace stoa
