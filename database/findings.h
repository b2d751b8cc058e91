#pragma once

#include <map>

#include "database/rule_sources.h"
#include "owl/services/minimal_cause.h"
#include "query/wording.h"
#include "stoa/common.h"
#include "storage/store.h"

// What reasoning has found wrong with the data, or could not do with the ontology.
namespace stoa {

// Without the violations of the ontology in which one of the `explained` terms has a part.
std::vector<Contradiction> find_contradictions(Store& store, const Program& program,
                                               const HashSet<TermId>& explained = {});

// One that a search has found, with its cause if that was found in time.
Contradiction contradiction_of(const std::optional<Cause>& cause, const Wording& wording);

// Whether the rule is a constraint that has matches.
bool is_violated(const ActiveRule& active, const Store& store);

// Whether a constraint of the program is violated, or two literals clash.
bool has_violations(const Store& store, const Program& program);

// How many matches of constraints and pairs of clashing literals there are: 0 just if there is no
// contradiction.
uint64_t count_violations(const Store& store);

// Those of one match of a constraint, or of one pair of clashing literals. None without a contradiction.
std::vector<TermId> terms_of_a_violation(const Store& store);

struct Coverage {
  std::map<std::string, uint64_t> counts;                  // by kind
  std::map<std::string, std::vector<std::string>> axioms;  // the first of each kind, in order of their text
};

Coverage find_coverage(const Store& store, const Program& program, const DatabaseSources& sources);

}  // namespace stoa
