#include "database/source_keeper.h"

#include <fmt/format.h>

#include <filesystem>

#include "core/sorted_sets.h"
#include "core/unicode.h"
#include "database/blank_scopes.h"
#include "database/file_versions.h"
#include "database/import_finder.h"
#include "database/imported_sources.h"
#include "database/node_pairs.h"
#include "database/views.h"
#include "loaders/text/archive.h"
#include "owl/model/imports.h"
#include "storage/relation/difference.h"

namespace stoa {
namespace {

using Extent = SourceInput::Extent;

uint64_t count_rows(const FactSet& facts) {
  uint64_t rows = 0;
  for (const auto& [predicate, run] : facts) rows += run->size();
  return rows;
}

uint64_t count_distinct(const std::vector<UserRule>& rules) {
  std::set<std::string_view> identities;
  for (const UserRule& rule : rules) identities.insert(rule.identity);
  return identities.size();
}

std::string facts_and_rules(uint64_t facts, uint64_t rules) {
  if (rules == 0) return fmt::format("{} fact(s)", facts);
  return facts == 0 ? fmt::format("{} rule(s)", rules)
                    : fmt::format("{} fact(s) and {} rule(s)", facts, rules);
}

// Leaves in each only the rows that the other lacks.
void keep_differences(FactSet& before, FactSet& after, const Tuning& tuning) {
  std::vector<std::pair<RunPtr*, RunPtr*>> both;
  for (auto& [predicate, rows] : before) {
    if (const auto found = after.find(predicate); found != after.end())
      both.emplace_back(&rows, &found->second);
  }
  for_each_task(both.size(), [&](size_t i) {
    const auto [old_rows, new_rows] = both[i];
    Difference difference = compare_runs(**old_rows, **new_rows, tuning);
    *old_rows = std::move(difference.only_first);
    *new_rows = std::move(difference.only_second);
  });
}

}  // namespace

SourceKeeper::SourceKeeper(Store& store, const Catalog& catalog, Monitor& monitor)
    : store_(store), catalog_(catalog), monitor_(monitor), list_(store), claims_(store) {
  migrate_views(list_, store);
}

// Returns those that cannot have the new name, since another source has it.
std::vector<SourceId> SourceKeeper::take_over(const std::string& path, const ChangeOptions& options) {
  const std::string old_folder = source_name_of(options.in_place_of);
  const std::string name = options.source.empty() ? source_name_of(path) : options.source;
  std::vector<SourceId> left;
  for (const SourceId id : list_.meant_by(options.in_place_of, "")) {
    const SourceRecord* stored = list_.find(id);
    if (stored == nullptr || stored->kind == SourceSummary::Kind::view) {
      left.push_back(id);
      continue;
    }
    SourceRecord record = *stored;
    record.name = lies_within(record.name, old_folder) ? name + record.name.substr(old_folder.size()) : name;
    if (record.name == stored->name) continue;
    const auto is_in_the_way = [&](const SourceRecord* other) {
      return other->name == record.name && other->graph == record.graph;
    };
    if (std::ranges::any_of(list_.namesakes_of(record.name), is_in_the_way)) {
      left.push_back(id);
    } else {
      list_.put(std::move(record));
    }
  }
  return left;
}

std::vector<SourceId> SourceKeeper::prepare_replacement(const std::vector<std::string>& paths,
                                                        const std::vector<std::string>& files,
                                                        const ChangeOptions& options) {
  std::vector<SourceId> dropped;
  if (!options.in_place_of.empty()) {
    if (paths.size() != 1) throw Fault("only one path can take the place of a source", FaultKind::usage);
    dropped = take_over(paths[0], options);
  }
  HashSet<std::string> names;
  for (const std::string& file : files) names.insert(source_name_of(file));
  for (const std::string& path : paths) {
    std::error_code error;
    if (options.in_place_of.empty() && !std::filesystem::is_directory(path, error)) continue;
    const std::string folder = source_name_of(path);
    for (const auto& [id, record] : list_.all()) {
      const bool was_here = record.name == folder || lies_within(record.name, folder);
      if (was_here && !names.contains(record.name) && !std::filesystem::is_regular_file(record.name, error) &&
          !archive_around(record.name) && record.graph == options.graph)
        dropped.push_back(id);
    }
  }
  return dropped;
}

// The record of a source that is replaced goes into `former`.
void SourceKeeper::note_loaded(const SourceInput& input, std::vector<SourceRecord>& former) {
  SourceRecord record = input.record;
  const SourceRecord* stored = list_.find(record.id);
  record.is_exact = true;
  if (input.old_facts && stored != nullptr) {
    former.push_back(*stored);
  } else if (input.extent == Extent::none) {
    former.push_back(record);  // its imports may have moved
  } else if (stored != nullptr) {
    if (!stored->is_exact || stored->reading != record.reading ||
        !have_same_bytes(stored->files, record.files)) {
      const bool is_whole = input.extent == Extent::whole;
      reloaded_.push_back({record.id, is_whole ? std::optional(count_rows(input.facts)) : std::nullopt,
                           count_distinct(input.rules)});
    }
    append(record.blank_scopes, stored->blank_scopes);
    append(record.prefixes, stored->prefixes);
    make_set(record.blank_scopes);
  }
  list_.put(std::move(record));
}

void SourceKeeper::erase_record(SourceId id) {
  ended_.insert(id);
  const SourceRecord* record = list_.find(id);
  if (record == nullptr) return;
  std::set<ImportAlias> aliases = read_import_aliases(store_);
  const auto is_of_file = [&](const ImportAlias& alias) {
    return alias.path == canonical_path(record->name);
  };
  if (std::erase_if(aliases, is_of_file) != 0) write_import_aliases(aliases, store_);
  forget_node_pairs(id, store_);
  list_.erase(id);
}

// Those that no source has any more.
void SourceKeeper::forget_scopes_of(const std::vector<SourceRecord>& former) {
  std::set<uint64_t> scopes;
  for (const SourceRecord& record : former)
    scopes.insert(record.blank_scopes.begin(), record.blank_scopes.end());
  if (scopes.empty()) return;
  for (const auto& [id, record] : list_.all()) {
    for (const uint64_t scope : record.blank_scopes) scopes.erase(scope);
  }
  forget_blank_scopes(scopes, store_);
}

// Returns all that are dropped: the imports that nothing needs any more, too.
std::vector<SourceId> SourceKeeper::drop_records(std::vector<SourceId> dropped,
                                                 std::vector<SourceRecord> former,
                                                 const std::set<SourceId>& read) {
  const auto drop = [&](SourceId id) {
    if (const SourceRecord* record = list_.find(id)) former.push_back(*record);
    erase_record(id);
  };
  std::erase_if(dropped, [&](SourceId id) { return read.contains(id); });
  make_set(dropped);
  std::ranges::for_each(dropped, drop);
  if (former.empty()) return dropped;
  const std::vector<SourceId> imports = unneeded_imports(former, read, list_.all(), store_);
  std::ranges::for_each(imports, drop);
  append(dropped, imports);
  forget_scopes_of(former);
  return dropped;
}

SourceKeeper::Plan SourceKeeper::load_slice(Inputs inputs) {
  Plan plan;
  Claims::BySource stated;
  for (SourceInput& input : inputs.sources) {
    recall_blank_nodes(input, store_);
    stated[input.record.id] = std::move(input.facts);
    for (UserRule& rule : input.rules) plan.rules.stated.emplace_back(input.record.id, std::move(rule));
  }
  plan.added = claims_.add(stated);
  return plan;
}

SourceKeeper::Plan SourceKeeper::load(Inputs inputs) {
  std::vector<SourceRecord> former;
  std::set<SourceId> read;
  Claims::BySource withdrawn;
  std::set<SourceId> lapsed;
  for (SourceInput& input : inputs.sources) {
    const SourceId id = input.record.id;
    if (id == kUpdatesSource) continue;
    read.insert(id);
    note_loaded(input, former);
    if (!input.old_facts) continue;
    keep_old_blank_nodes(input, store_);
    input.record.blank_scopes.clear();  // nothing is left to recall
    keep_differences(*input.old_facts, input.facts, store_.tuning);
    withdrawn[id] = std::move(*input.old_facts);
    lapsed.insert(id);
  }
  const std::vector<SourceId> dropped = drop_records(std::move(inputs.dropped), std::move(former), read);
  if (!dropped.empty()) withdrawn.merge(claims_.facts_of(dropped));
  lapsed.insert(dropped.begin(), dropped.end());

  Plan plan = load_slice(std::move(inputs));
  plan.removed = claims_.withdraw(withdrawn);
  plan.rules.lapsed = std::move(lapsed);
  plan.dropped_sources = dropped.size();
  return plan;
}

void SourceKeeper::mark_edited(SourceId id) {
  if (id == kEarlierSource || id == kUpdatesSource) return;
  // A load in slices has no record until its end.
  if (const SourceRecord* stored = list_.find(id)) {
    SourceRecord record = *stored;
    record.is_exact = false;
    list_.put(std::move(record));
  }
}

SourceKeeper::Plan SourceKeeper::remove(Inputs inputs) {
  for (SourceInput& input : inputs.sources) {
    recall_blank_nodes(input, store_);
    if (list_.find(input.record.id) != nullptr) removed_.push_back(input.record.id);
  }
  Plan plan{.removed = inputs.all_facts(store_.tuning), .rules = {.removed = inputs.all_rules()}};
  rules_before_ = count_rules_by_source(catalog_);
  const bool removes_a_source = !removed_.empty();
  make_set(removed_);
  std::vector<std::string> others;
  for (const auto& [id, lost] : claims_.erase(plan.removed)) {
    mark_edited(id);
    const SourceRecord* record = list_.find(id);
    if (record == nullptr || std::ranges::count(removed_, id) != 0) continue;
    const auto is_moved = [&](const SourceInput& input) {
      return list_.find(input.record.id) == nullptr && have_same_bytes(input.record.files, record->files);
    };
    if (std::ranges::any_of(inputs.sources, is_moved)) {
      removed_.push_back(id);
    } else if (removes_a_source) {
      others.push_back(fmt::format("{} ({})", record->name, lost));
    }
  }
  if (!others.empty()) {
    constexpr size_t kMostNamed = 3;
    const size_t more = others.size() - std::min(others.size(), kMostNamed);
    others.resize(others.size() - more);
    monitor_.warn(
        printable(fmt::format("this also removes facts that are stated by {}{}. `stoa sources --drop` and "
                              "`stoa load --replace` keep "
                              "what another source states; the latter brings these back",
                              fmt::join(others, ", "), more == 0 ? "" : fmt::format(" and {} more", more))));
  }
  return plan;
}

SourceKeeper::Plan SourceKeeper::update(FactSet added, FactSet removed) {
  FactSet gone = removed;
  for (auto& [predicate, rows] : gone) {
    if (added.contains(predicate)) rows = subtract_known(*rows, Relation(added.at(predicate)), store_.tuning);
  }
  for (const auto& [id, lost] : claims_.erase(gone)) mark_edited(id);
  claims_.add({{kUpdatesSource, added}});
  return {.added = std::move(added), .removed = std::move(removed)};
}

void SourceKeeper::settle_reloaded(const Reloaded& source, uint64_t facts, uint64_t rules) {
  const uint64_t old_facts = facts - source.facts.value_or(facts);
  const uint64_t old_rules = rules - source.rules;
  if (source.facts && old_facts + old_rules == 0) return;
  mark_edited(source.id);
  // A stream brings something else each time.
  const SourceRecord& record = *list_.find(source.id);
  if (record.files.empty()) return;
  monitor_.warn(printable(fmt::format(
      "{} has changed, and {}; to swap the old version for the new, load it with --replace", record.name,
      source.facts ? facts_and_rules(old_facts, old_rules) + " that it no longer has stay in the database"
                   : "what it no longer has stays in the database")));
}

void SourceKeeper::settle_removed(SourceId id, uint64_t facts, uint64_t rules) {
  if (facts + rules == 0) {
    const SourceRecord record = *list_.find(id);
    erase_record(id);
    return forget_scopes_of({record});
  }
  mark_edited(id);
  monitor_.warn(printable(fmt::format(
      "{}: {} that it brought earlier stay in the database; `stoa sources --drop` takes out all, and "
      "`stoa load --replace` swaps the old version for the new",
      list_.name_of(id), facts_and_rules(facts, rules))));
}

void SourceKeeper::settle() {
  std::map<SourceId, uint64_t> rules = count_rules_by_source(catalog_);
  for (const auto& [id, before] : std::exchange(rules_before_, {})) {
    if (rules[id] < before) mark_edited(id);
  }
  std::vector<SourceId> ids = removed_;
  for (const Reloaded& source : reloaded_) ids.push_back(source.id);
  std::map<SourceId, uint64_t> facts =
      ids.empty() ? std::map<SourceId, uint64_t>() : claims_.count_facts(ids);
  for (const Reloaded& source : std::exchange(reloaded_, {}))
    settle_reloaded(source, facts[source.id], rules[source.id]);
  for (const SourceId id : std::exchange(removed_, {})) settle_removed(id, facts[id], rules[id]);
  claims_.forget(std::exchange(ended_, {}));
  list_.write(store_);
}

}  // namespace stoa
