#pragma once

#include <array>

#include "stoa/database.h"
#include "storage/store.h"

namespace stoa {

using TripleIds = std::array<TermId, 3>;

// Whether it was loaded into the default graph.
bool is_told(const TripleIds& triple, const Store& store);

// Results label a blank node by its id, and so does `key`. kNoTerm if there is no such term.
TermId term_named(const std::string& key, const Dictionary& dictionary);

// The same for a term in SPARQL's syntax, with the store's prefixes.
TermId term_written(std::string_view text, const Store& store);
std::string as_ntriples(TermId term, const Dictionary& dictionary);

// As a query counts them.
uint64_t count_instances(TermId type, Store& store);

std::vector<FactGroup> find_fact_groups(std::string_view term, Database::Position position, Window window,
                                        std::string_view predicate, Store& store);
std::map<std::string, std::string> find_labels(const std::vector<std::string>& terms, const Store& store);
std::vector<Fact> find_facts_about(std::string_view term, Database::Position position, uint64_t limit,
                                   Store& store);

}  // namespace stoa
