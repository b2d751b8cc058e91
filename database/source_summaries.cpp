#include "database/source_summaries.h"

#include <filesystem>

#include "database/catalog.h"
#include "database/claims.h"
#include "database/file_versions.h"
#include "database/views.h"

namespace stoa {
namespace {

SourceSummary::State state_of(SourceRecord record) {
  using enum SourceSummary::State;
  if (record.files.empty()) return unknown;
  if (std::error_code error; !std::filesystem::exists(record.files[0].path, error)) return missing;
  try {
    if (!std::ranges::all_of(record.files, is_current)) return changed;
  } catch (const Fault&) {
    return unknown;  // it cannot be read
  }
  return record.is_exact ? unchanged : edited;
}

}  // namespace

std::vector<SourceSummary> summarise_sources(Store store) {
  using Kind = SourceSummary::Kind;
  SourceList list(store);
  migrate_views(list, store);
  std::vector<SourceRecord> records{
      {.id = kEarlierSource, .kind = Kind::earlier, .name = list.name_of(kEarlierSource)},
      {.id = kUpdatesSource, .kind = Kind::updates, .name = list.name_of(kUpdatesSource)}};
  for (const auto& [id, record] : list.all()) records.push_back(record);
  std::vector<SourceId> ids;
  for (const SourceRecord& record : records) ids.push_back(record.id);
  std::map<SourceId, uint64_t> facts = Claims(store).count_facts(ids);
  std::map<SourceId, uint64_t> rules = count_rules_by_source(read_catalog(store));

  std::vector<SourceSummary> summaries;
  for (const SourceRecord& record : records) {
    SourceSummary& summary = summaries.emplace_back(SourceSummary{.name = record.name,
                                                                  .graph = record.graph,
                                                                  .kind = record.kind,
                                                                  .facts = facts[record.id],
                                                                  .rules = rules[record.id]});
    for (const FileVersion& file : record.files) summary.files.push_back(file.path);
  }
  for_each_task(records.size(), [&](size_t i) { summaries[i].state = state_of(records[i]); });
  std::erase_if(summaries, [](const SourceSummary& summary) {
    return summary.kind >= Kind::updates && summary.facts + summary.rules == 0;
  });
  std::ranges::sort(summaries, {}, [](const SourceSummary& s) { return std::tie(s.kind, s.name, s.graph); });
  return summaries;
}

}  // namespace stoa
