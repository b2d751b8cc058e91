#pragma once

#include <string_view>

#include "core/prefixes.h"
#include "query/algebra/algebra.h"
#include "query/algebra/update.h"

// SPARQL 1.1, but for SERVICE, which is refused by name. A prefix that the text does not declare is looked up
// in `known`, and then among rdf:, rdfs:, owl: and xsd:.
namespace stoa {

Query parse_sparql(std::string_view text, const Place& start, const std::string& base,
                   const Prefixes& known = {});

Update parse_update(std::string_view text, const Place& start, const std::string& base,
                    const Prefixes& known = {});

// The prefixes after any PREFIX declarations at the start, and the length of those.
std::pair<Prefixes, size_t> parse_prologue(std::string_view text, const Place& start, const std::string& base,
                                           const Prefixes& known);

// One triple, after any PREFIX declarations. Its blank nodes are labelled as results label them.
std::array<std::string, 3> parse_triple(std::string_view text, const Place& start, const std::string& base,
                                        const Prefixes& known = {});
// Likewise, one term.
std::string parse_term(std::string_view text, const Place& start, const Prefixes& known);

}  // namespace stoa
