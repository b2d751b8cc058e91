#pragma once

#include <optional>
#include <span>
#include <string>

#include "core/monitor.h"
#include "query/algebra/algebra.h"
#include "storage/store.h"

// What a misspelt name may have meant.
namespace stoa {

// Whether some triple of any graph has the term, in any position.
bool is_in_some_triple(std::string_view key, Store& store);

// The key of the IRI among these that differs least from this one, if few enough characters do, or only the
// namespace.
std::optional<std::string> nearest_name(std::string_view key, std::span<const TermId> names,
                                        const Dictionary& dictionary);

// The names of the tables that have facts, or only of those with this arity.
std::vector<TermId> names_with_facts(const Store& store, std::optional<uint32_t> arity = {});

// Warns of each IRI in the query's patterns that no fact has.
void warn_of_unknown_names(const Query& query, Store& store, Monitor& monitor);

}  // namespace stoa
