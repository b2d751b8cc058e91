#include "database/views.h"

#include "database/claims.h"

namespace stoa {

std::vector<std::string> view_names(SourceList& sources) {
  std::vector<std::string> names;
  for (const auto& [id, record] : sources.all()) {
    if (record.kind == SourceSummary::Kind::view) names.push_back(record.name);
  }
  std::ranges::sort(names);
  return names;
}

FactSet facts_of_view(const std::string& view, SourceList& sources, Store& store) {
  const SourceRecord* record = sources.find_view(view);
  return record == nullptr ? FactSet() : Claims(store).facts_of({record->id})[record->id];
}

// A view's table has the facts that no file has stated too.
void migrate_views(SourceList& sources, Store& store) {
  const Views views = read_views(store);
  if (views.empty()) return;
  Claims claims(store);
  Claims::BySource stated;
  for (const auto& [name, tables] : views) {
    const SourceId id = sources.new_id();
    sources.put({.id = id, .kind = SourceSummary::Kind::view, .name = name, .is_exact = true});
    for (const auto& [predicate, table] : tables) {
      stated[id][predicate] =
          intersect_known(*store.told(table).to_run(store.tuning), store.told(predicate), store.tuning);
      store.tables.erase(table);
    }
  }
  claims.withdraw({{kEarlierSource, claims.add(stated)}});
  erase_views(store);
  sources.write(store);
}

}  // namespace stoa
