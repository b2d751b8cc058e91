#pragma once

#include <set>
#include <string>
#include <vector>

#include "database/source_list.h"

// The sources that are there only because an ontology imports them.
namespace stoa {

using ImportNames = std::set<std::string, std::less<>>;

// The import_name()s that lead to such sources.
ImportNames names_of_imported_sources(SourceList& sources, const Store& store);

// Those that the `former` versions of some sources led to, and that nothing needs any more. One is not needed
// either if a source that has just been `read` answers to its name.
std::vector<SourceId> unneeded_imports(const std::vector<SourceRecord>& former,
                                       const std::set<SourceId>& read,
                                       const std::map<SourceId, SourceRecord>& sources, const Store& store);

}  // namespace stoa
