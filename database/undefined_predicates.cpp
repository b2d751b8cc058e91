#include "database/undefined_predicates.h"

#include <fmt/core.h>

#include "core/vocabulary.h"
#include "database/name_hints.h"
#include "loaders/rls/spelling.h"

namespace stoa {
namespace {

bool is_defined(Predicate predicate, const Program& program, Store& store) {
  if (!program.writers(predicate).empty() || !store.facts(predicate).empty()) return true;
  const std::string key(store.dictionary->key(predicate.name));
  if (!is_iri(key) || key == rdf::kType || key == owl::kSameAs) return true;
  return is_graph_predicate(predicate, *store.dictionary) && is_in_some_triple(key, store);
}

std::vector<TermId> defined_names(const std::set<TermId>& imported, const Program& program,
                                  const Store& store) {
  std::vector<TermId> names = names_with_facts(store);
  names.insert(names.end(), imported.begin(), imported.end());
  for (const ActiveRule& active : program.rules()) {
    for (const Atom& atom : active.rule.head) names.push_back(atom.predicate.name);
  }
  return names;
}

}  // namespace

void warn_of_undefined_predicates(const std::vector<UserRule>& rules, const std::set<TermId>& imported,
                                  const Program& program, Store& store, Monitor& monitor) {
  // A program for a whole ontology has many that some data lacks.
  constexpr size_t kMostWarnings = 10;
  const Dictionary& dictionary = *store.dictionary;
  std::set<TermId> seen = imported;
  std::vector<std::pair<TermId, const UserRule*>> undefined;
  for (const UserRule& given : rules) {
    for (const Rule& rule : given.rules) {
      for (const std::vector<Atom>* atoms : {&rule.body, &rule.negated}) {
        for (const Atom& atom : *atoms) {
          if (undefined.size() <= kMostWarnings && seen.insert(atom.predicate.name).second &&
              !is_defined(atom.predicate, program, store))
            undefined.emplace_back(atom.predicate.name, &given);
        }
      }
    }
  }
  if (undefined.empty()) return;

  const std::vector<TermId> names = defined_names(imported, program, store);
  for (const auto& [name, rule] : std::span(undefined).first(std::min(undefined.size(), kMostWarnings))) {
    const std::optional<std::string> nearest = nearest_name(dictionary.key(name), names, dictionary);
    monitor.warn(fmt::format(
        "{}: no fact, rule or import defines {}{}", to_string(rule->origin.place), spell(name, dictionary),
        nearest ? "; the nearest name is " + spell(dictionary.find(*nearest), dictionary) : ""));
  }
  if (undefined.size() > kMostWarnings) monitor.warn("more predicates are not defined");
}

}  // namespace stoa
