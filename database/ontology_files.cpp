#include "database/ontology_files.h"

#include <fmt/core.h>

#include <set>

#include "core/unicode.h"
#include "database/inputs.h"
#include "database/state.h"
#include "database/transaction.h"
#include "database/unapplied_axioms.h"
#include "loaders/statements.h"
#include "loaders/writers/abbreviator.h"
#include "owl/model/annotated_axioms.h"
#include "owl/model/axiom_text.h"
#include "owl/rl/coverage.h"

namespace stoa {

FactSet read_ontology_files(const std::vector<std::string>& paths, const std::string& base, Store& store,
                            Monitor& monitor) {
  Catalog catalog = read_catalog(store);
  SourceList sources(store);
  const Inputs inputs = read_inputs(expand_paths(paths, monitor), {.base = base}, Direction::load, catalog,
                                    sources, store, monitor);
  FactSet facts = inputs.all_facts(store.tuning);
  const std::vector<UserRule> rules = inputs.all_rules();
  if (!rules.empty()) {
    monitor.warn(fmt::format("{}: {} rule(s) are left out, since this command reads axioms alone",
                             to_string(rules[0].origin.place), rules.size()));
  }
  if (const auto quads = facts.find({store.dictionary->find(kQuadSymbol), 4}); quads != facts.end()) {
    monitor.warn("the named graphs are left out, since this command reads the default graph alone");
    store.table(quads->first).told = Relation(quads->second);
    facts.erase(quads);
  }
  const Schema loaded(store, view_of(facts));
  for (const Predicate predicate : annotated_predicates(loaded))
    facts[predicate] = with_annotated(loaded.facts(predicate).to_run(store.tuning), predicate, loaded);
  for (const auto& [predicate, rows] : facts)
    store.table(predicate).told = store.table(predicate).all = Relation(rows);
  return facts;
}

Schema::View view_of(const FactSet& facts) {
  return [&facts](Predicate predicate) {
    const auto found = facts.find(predicate);
    return found == facts.end() ? Relation(predicate.arity) : Relation(found->second);
  };
}

Uncovered stored_gaps(const Store& store) {
  Statistics statistics = statistics_of(store);
  for (const auto& [kind, count] : statistics.uncovered_axioms) statistics.uncovered_texts.try_emplace(kind);
  return {std::move(statistics.uncovered_axioms), std::move(statistics.uncovered_texts)};
}

Uncovered describe_gaps(std::vector<Gap> gaps, uint64_t in_named_graphs, const Schema& schema,
                        const Prefixes& prefixes) {
  std::ranges::move(find_missing_imports(schema, schema.facts({schema.id("owl:imports"), 2})),
                    std::back_inserter(gaps));
  Uncovered uncovered;
  if (in_named_graphs != 0) {
    uncovered.counts[kInNamedGraph] = in_named_graphs;
    uncovered.axioms[kInNamedGraph] = {};
  }
  if (gaps.empty()) return uncovered;
  const Ontology ontology = read_ontology(schema);
  const Abbreviator abbreviator(prefixes);
  const AxiomText text(ontology, schema, [&](TermId term) {
    std::string name;
    abbreviator.append(name, schema.key(term), term);
    return printable(name);
  });
  std::map<std::string, std::set<std::string>> texts;
  for (const auto& [kind, triple] : gaps)
    texts[kind].insert(triple.terms.empty() ? "(no single axiom)" : text.axiom(triple));
  for (const auto& [kind, axioms] : texts) {
    uncovered.counts[kind] = axioms.size();
    uncovered.axioms[kind].assign(axioms.begin(), axioms.end());
  }
  return uncovered;
}

}  // namespace stoa
