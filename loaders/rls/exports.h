#pragma once

#include <filesystem>

#include "loaders/rls/rule_file.h"
#include "parallel/join/join.h"

namespace stoa {

// A predicate's facts, once for each way to name them.
void for_each_named_fact(Predicate predicate, Store& store, RowSink sink);
uint64_t count_named_facts(Predicate predicate, Store& store);

// A tab-separated fact a line, with terms as in SPARQL TSV.
void print_facts(Predicate predicate, Store& store, TextOutput& output);

// Throws for an export that cannot be done, so that this is known before the rules run.
void check_exports(const RuleFile& file, const Dictionary& dictionary);

// Relative names are under `folder`, which is created if need be.
void run_exports(const RuleFile& file, const std::filesystem::path& folder, Store& store, Monitor& monitor);

}  // namespace stoa
