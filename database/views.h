#pragma once

#include "database/source_list.h"

// A view is the source that a mapping's runs on one database share.
namespace stoa {

std::vector<std::string> view_names(SourceList& sources);
// None if there is no such view.
FactSet facts_of_view(const std::string& view, SourceList& sources, Store& store);

// Format 1 has tables of its own for views. This makes sources of them, and else does nothing.
void migrate_views(SourceList& sources, Store& store);

}  // namespace stoa
