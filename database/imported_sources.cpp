#include "database/imported_sources.h"

#include "database/import_finder.h"
#include "owl/model/imports.h"

namespace stoa {
namespace {

// Which imported sources answer to each name.
class ImportedSources {
 public:
  ImportedSources(const std::map<SourceId, SourceRecord>& sources, const Store& store)
      : dictionary_(*store.dictionary), aliases_(read_import_aliases(store)) {
    for (const auto& [id, record] : sources) {
      if (record.kind != SourceSummary::Kind::import) continue;
      for (const std::string& name : names_of(record)) by_name_.emplace(name, &record);
    }
  }

  const std::multimap<std::string, const SourceRecord*, std::less<>>& by_name() const { return by_name_; }

  ImportNames names_of(const SourceRecord& record) const {
    ImportNames names;
    for (const std::vector<TermId>* terms : {&record.ontologies, &record.versions}) {
      for (const TermId term : *terms) names.emplace(import_name(dictionary_.key(term)));
    }
    for (const ImportAlias& alias : aliases_) {
      if (alias.path == canonical_path(record.name)) names.emplace(import_name(alias.import));
    }
    return names;
  }

  // Adds those that the record imports, at any depth, by any name but the `answered` ones.
  void reach(const SourceRecord& record, const ImportNames& answered, std::set<SourceId>& reached) const {
    std::vector<TermId> agenda = record.imports;
    while (!agenda.empty()) {
      const std::string_view name = import_name(dictionary_.key(agenda.back()));
      agenda.pop_back();
      if (answered.contains(name)) continue;
      for (auto [entry, end] = by_name_.equal_range(name); entry != end; ++entry) {
        const SourceRecord& imported = *entry->second;
        if (reached.insert(imported.id).second)
          agenda.insert(agenda.end(), imported.imports.begin(), imported.imports.end());
      }
    }
  }

 private:
  const Dictionary& dictionary_;
  std::set<ImportAlias> aliases_;
  std::multimap<std::string, const SourceRecord*, std::less<>> by_name_;
};

}  // namespace

ImportNames names_of_imported_sources(SourceList& sources, const Store& store) {
  const ImportedSources imported(sources.all(), store);
  ImportNames names;
  for (const auto& [name, record] : imported.by_name()) names.insert(name);
  return names;
}

std::vector<SourceId> unneeded_imports(const std::vector<SourceRecord>& former,
                                       const std::set<SourceId>& read,
                                       const std::map<SourceId, SourceRecord>& sources, const Store& store) {
  const ImportedSources imported(sources, store);
  std::set<SourceId> suspects;
  for (const SourceRecord& record : former) imported.reach(record, {}, suspects);
  if (suspects.empty()) return {};
  ImportNames answered;
  for (const SourceId id : read) answered.merge(imported.names_of(sources.at(id)));
  std::set<SourceId> needed = read;
  for (const auto& [id, record] : sources) {
    if (record.kind != SourceSummary::Kind::import || read.contains(id))
      imported.reach(record, answered, needed);
  }
  std::vector<SourceId> unneeded;
  std::ranges::set_difference(suspects, needed, std::back_inserter(unneeded));
  return unneeded;
}

}  // namespace stoa
