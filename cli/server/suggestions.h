#pragma once

#include "stoa/database.h"

namespace stoa::cli {

struct Suggestion {
  std::string iri;
  std::string name;  // the label or the local name that fits best
};

// What has a label or a local name with words that start as those of `text` do. The best comes first.
std::vector<Suggestion> suggest(std::string_view text, Sought sought, size_t most, Database& database);

}  // namespace stoa::cli
