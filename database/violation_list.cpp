#include "database/violation_list.h"

#include <fmt/core.h>

#include "database/breaches.h"
#include "database/prefixes.h"
#include "database/stored_program.h"
#include "loaders/rls/spelling.h"

namespace stoa {
namespace {

// By the start of the name of a rule of OWL 2 RL.
constexpr auto kCauses = std::to_array<std::pair<std::string_view, const char*>>({
    {"eq-diff", "Things that must differ are the same"},
    {"cax-dw", "Something is in two disjoint classes"},
    {"cax-adc", "Something is in two disjoint classes"},
    {"cls-com", "Something is in a class and in its complement"},
    {"cls-nothing", "Something is in a class that can have no instance"},
    {"cls-max", "Something has a value where it may have none"},
    {"prp-irp", "An irreflexive property links something to itself"},
    {"prp-asyp", "An asymmetric property holds both ways"},
    {"prp-pdw", "Two disjoint properties link the same things"},
    {"prp-adp", "Two disjoint properties link the same things"},
    {"prp-npa", "A fact holds that is denied"},
    {"dt-not-type", "A value is not of its datatype"},
    {"horn-data", "A value is outside its range"},
});

std::string cause_of(const Breach& breach) {
  if (breach.kind == Breach::Kind::clash) return "Different values must be equal";
  if (!breach.rule->origin.place.file.empty()) return "A constraint of a rule file is violated";
  for (const auto& [start, cause] : kCauses) {
    if (breach.rule->origin.text.starts_with(start)) return cause;
  }
  return "The ontology does not allow these facts";
}

// Whether it is a triple with no term that only the reasoner knows.
bool can_be_named(const Atom& fact, const Dictionary& dictionary) {
  return is_graph_predicate(fact.predicate, dictionary) && std::ranges::none_of(fact.terms, [&](Term term) {
           return term.is_variable || is_symbol(dictionary.key(term.value));
         });
}

Violation violation_of(const Breach& breach, std::span<const TermId> row, const Wording& wording,
                       Store& store) {
  Violation violation{.cause = cause_of(breach)};
  if (const Rule* rule = breach.rule)
    violation.axiom = rule->origin.place.file.empty() ? wording.axiom(*rule) : wording.reason(*rule);
  const Premises premises = premises_of(breach, row, wording, store);
  for (const Atom& fact : premises.holding) {
    violation.premises.push_back({wording.fact(fact), can_be_named(fact, *store.dictionary)
                                                          ? wording.fact(fact, /*exact=*/true)
                                                          : ""});
  }
  for (const Atom& fact : premises.absent) violation.premises.push_back({"not " + wording.fact(fact), ""});
  if (breach.kind == Breach::Kind::clash)
    violation.premises.push_back({fmt::format("so {} = {}", wording.name(row[0]), wording.name(row[1])), ""});
  return violation;
}

}  // namespace

ViolationList list_violations(Window window, Store& store) {
  const Catalog catalog = read_catalog(store);
  if (catalog.contradictions.empty()) return {};
  const StoredProgram stored(catalog, store);
  const Wording wording(store, stored.get(), stored_prefixes(Store()));
  ViolationList list;
  for (const Breach& breach : find_breaches(store, stored.get())) {
    breach.rows.for_each_row([&](std::span<const TermId> row) {
      if (list.count++ >= window.offset && list.violations.size() < window.limit)
        list.violations.push_back(violation_of(breach, row, wording, store));
    });
  }
  return list;
}

}  // namespace stoa
