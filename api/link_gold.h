#pragma once

#include <array>
#include <set>

#include "core/monitor.h"
#include "stoa/link.h"

namespace stoa {

// Pairs of a source's id and a target's, with no angle brackets around IRIs.
using IdPairs = std::set<std::pair<std::string, std::string>>;

// The right links: the first two columns of a table, with any header; the equivalences of an alignment; or
// the triples of any other RDF. `known_ids` are those of the source and of the target.
IdPairs read_links(const std::string& path, const std::string& base,
                   const std::array<std::set<std::string>, 2>& known_ids, Monitor& monitor);

}  // namespace stoa
