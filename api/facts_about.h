#pragma once

#include "stoa/database.h"
#include "storage/store.h"

namespace stoa {

// Results label a blank node by its id, and so does `key`. kNoTerm if there is no such term.
TermId term_named(const std::string& key, const Dictionary& dictionary);

std::vector<Fact> find_facts_about(std::string_view term, Database::Position position, uint64_t limit,
                                   Store& store);

}  // namespace stoa
