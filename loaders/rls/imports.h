#pragma once

#include <filesystem>

#include "loaders/rls/rule_file.h"

namespace stoa {

// Reads a rule file's imports into `facts`, and declares their arities. Relative names are under `folder`.
void run_imports(RuleFile& file, const std::filesystem::path& folder, const Dialect& dialect,
                 const ReadOptions& options, Store& store, FactCollector& facts, Monitor& monitor);

}  // namespace stoa
