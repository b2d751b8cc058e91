#include "database/prefixes.h"

#include <algorithm>

#include "core/iri.h"
#include "database/state.h"
#include "loaders/text/tokens.h"

namespace stoa {

Prefixes stored_prefixes(const Store& store) {
  Prefixes prefixes = read_prefixes(store);
  prefixes.insert(standard_prefixes().begin(), standard_prefixes().end());
  return prefixes;
}

std::vector<std::vector<std::string>> remember_prefixes(std::span<const Prefixes> declared, Store& store) {
  std::vector<std::vector<std::string>> brought(declared.size());
  if (std::ranges::all_of(declared, [](const Prefixes& of_file) { return of_file.empty(); })) return brought;
  Prefixes known = read_prefixes(store);
  const size_t before = known.size();
  for (size_t file = 0; file < declared.size(); ++file) {
    for (const auto& [prefix, iri] : declared[file]) {
      const bool is_sound = name_length(prefix) == prefix.size() && is_absolute_iri(iri) && is_clean_iri(iri);
      if (is_sound && known.try_emplace(prefix, iri).second) brought[file].push_back(prefix);
    }
  }
  if (known.size() != before) write_prefixes(known, store);
  return brought;
}

void forget_prefixes(std::span<const std::string> prefixes, Store& store) {
  if (prefixes.empty()) return;
  Prefixes known = read_prefixes(store);
  for (const std::string& prefix : prefixes) known.erase(prefix);
  write_prefixes(known, store);
}

}  // namespace stoa
