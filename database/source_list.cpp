#include "database/source_list.h"

#include <fmt/core.h>

#include <filesystem>

#include "core/unicode.h"
#include "loaders/text/input_file.h"

namespace stoa {
namespace {

constexpr std::string_view kEarlierName = "(earlier)";
constexpr std::string_view kUpdatesName = "(updates)";

std::string last_part_of(const std::string& name) { return name.substr(name.rfind('/') + 1); }

}  // namespace

std::string source_name_of(const std::string& path) {
  if (path == "-" || path == kStandardInputName) return std::string(kStandardInputName);
  std::string name = std::filesystem::absolute(path).lexically_normal();
  if (name.size() > 1 && name.ends_with('/')) name.pop_back();
  return name;
}

bool lies_within(std::string_view name, std::string_view folder) {
  return name.size() > folder.size() && name.starts_with(folder) &&
         (folder == "/" || name[folder.size()] == '/');
}

const std::map<SourceId, SourceRecord>& SourceList::all() {
  if (records_) return *records_;
  std::map<SourceId, SourceRecord> records;
  for (SourceRecord& record : read_sources(store_)) {
    index(record);
    next_id_ = std::max(next_id_, record.id + 1);
    records.emplace_hint(records.end(), record.id, std::move(record));
  }
  return records_.emplace(std::move(records));
}

void SourceList::index(const SourceRecord& record) {
  by_file_name_.emplace(last_part_of(record.name), record.id);
}

const SourceRecord* SourceList::find(SourceId id) {
  const auto found = all().find(id);
  return found == all().end() ? nullptr : &found->second;
}

const SourceRecord* SourceList::find_view(const std::string& name) {
  for (const auto& [id, record] : all()) {
    if (record.kind == SourceSummary::Kind::view && record.name == name) return &record;
  }
  return nullptr;
}

std::vector<const SourceRecord*> SourceList::namesakes_of(const std::string& name) {
  all();
  std::vector<const SourceRecord*> found;
  for (auto [entry, end] = by_file_name_.equal_range(last_part_of(name)); entry != end; ++entry) {
    const SourceRecord* record = find(entry->second);
    if (record->kind != SourceSummary::Kind::view) found.push_back(record);
  }
  return found;
}

std::vector<const SourceRecord*> SourceList::of_file(const std::string& name) {
  // Each look at the disk would be repeated for all the others.
  constexpr size_t kMostCompared = 16;
  std::vector<const SourceRecord*> found = namesakes_of(name);
  const bool is_known = std::ranges::count(found, name, &SourceRecord::name) != 0;
  const bool compares_files = !is_known && name.starts_with('/') && found.size() <= kMostCompared;
  std::erase_if(found, [&](const SourceRecord* record) {
    std::error_code missing;
    return compares_files ? !std::filesystem::equivalent(record->name, name, missing) : record->name != name;
  });
  return found;
}

std::vector<SourceId> SourceList::meant_by(const std::string& name, const std::string& graph) {
  if (name == kEarlierName) return {kEarlierSource};
  if (name == kUpdatesName) return {kUpdatesSource};
  std::vector<SourceId> ids;
  const auto take = [&](const SourceRecord& record) {
    if (graph.empty() || record.graph == graph) ids.push_back(record.id);
  };
  for (const auto& [id, record] : all()) {
    if (record.name == name) take(record);
  }
  if (!ids.empty()) return ids;
  if (!name.empty()) {
    const std::string path = source_name_of(name);
    for (const SourceRecord* record : of_file(path)) take(*record);
    for (const auto& [id, record] : all()) {
      if (lies_within(record.name, path)) take(record);
    }
  }
  if (!ids.empty()) return ids;
  throw Fault(fmt::format("the database has no source '{}'{}; `stoa sources` lists them", printable(name),
                          graph.empty() ? "" : " in that graph"));
}

std::string SourceList::name_of(SourceId id) {
  if (id == kEarlierSource) return std::string(kEarlierName);
  return id == kUpdatesSource ? std::string(kUpdatesName) : all().at(id).name;
}

SourceId SourceList::new_id() {
  all();
  return next_id_++;
}

void SourceList::put(SourceRecord record) {
  const SourceRecord* before = find(record.id);
  if (before != nullptr && *before == record) return;
  erase(record.id);
  index(record);
  const SourceId id = record.id;
  records_.value()[id] = std::move(record);
  has_changed_ = true;
}

void SourceList::erase(SourceId id) {
  const SourceRecord* record = find(id);
  if (record == nullptr) return;
  auto entry = by_file_name_.lower_bound(last_part_of(record->name));
  while (entry->second != id) ++entry;
  by_file_name_.erase(entry);
  records_.value().erase(id);
  has_changed_ = true;
}

void SourceList::write(Store& store) {
  if (!std::exchange(has_changed_, false)) return;
  std::vector<SourceRecord> records;
  for (const auto& [id, record] : all()) records.push_back(record);
  write_sources(records, store);
}

}  // namespace stoa
