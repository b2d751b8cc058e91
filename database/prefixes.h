#pragma once

#include <span>

#include "core/prefixes.h"
#include "storage/store.h"

// The prefixes of the loaded files.
namespace stoa {

// With rdf, rdfs, owl and xsd, unless a file gave those another meaning.
Prefixes stored_prefixes(const Store& store);

// A prefix keeps its first meaning, so that no load changes what a query asks. One that Turtle and SPARQL
// could not declare is not kept. `declared` has those of each file, in order. Returns those that each has
// brought.
std::vector<std::vector<std::string>> remember_prefixes(std::span<const Prefixes> declared, Store& store);

// So that a file which has brought them can give them other meanings.
void forget_prefixes(std::span<const std::string> prefixes, Store& store);

}  // namespace stoa
