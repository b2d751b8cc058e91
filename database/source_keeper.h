#pragma once

#include "database/claims.h"
#include "database/inputs.h"

namespace stoa {

// Works out what becomes of the loaded facts and rules when sources are loaded, replaced, removed or dropped,
// and keeps their claims and records up to date. Each plan must be applied before the next call.
class SourceKeeper {
 public:
  struct Plan {
    FactSet added;
    FactSet removed;
    RuleEdit rules;
    uint64_t dropped_sources = 0;
  };

  // It turns the views of format 1 into sources. It reads the catalog's rules as they are at each call.
  SourceKeeper(Store& store, const Catalog& catalog, Monitor& monitor);

  SourceList& list() { return list_; }

  // Before a replacement reads `files`, which are those of these paths. Returns the sources that go with it:
  // those whose files have left a folder, and those that `in_place_of` names and no file takes over.
  std::vector<SourceId> prepare_replacement(const std::vector<std::string>& paths,
                                            const std::vector<std::string>& files,
                                            const ChangeOptions& options);

  // A source with old facts is replaced, and any other adds to what it has stated.
  Plan load(Inputs inputs);
  // The same for inputs of which more is to come. No record changes.
  Plan load_slice(Inputs inputs);
  // Takes the facts and rules out, whoever has stated them.
  Plan remove(Inputs inputs);
  Plan update(FactSet added, FactSet removed);

  // Once a plan of load() or remove() has been applied: notes which sources are as their files were, and
  // warns where a replacement was probably meant.
  void settle();

 private:
  // What settle() is to look at.
  struct Reloaded {
    SourceId id;
    std::optional<uint64_t> facts;  // that it has now stated, if it came in one slice
    uint64_t rules;
  };

  std::vector<SourceId> take_over(const std::string& path, const ChangeOptions& options);
  void note_loaded(const SourceInput& input, std::vector<SourceRecord>& former);
  std::vector<SourceId> drop_records(std::vector<SourceId> dropped, std::vector<SourceRecord> former,
                                     const std::set<SourceId>& read);
  void erase_record(SourceId id);
  void forget_scopes_of(const std::vector<SourceRecord>& former);
  void mark_edited(SourceId id);
  void settle_reloaded(const Reloaded& source, uint64_t facts, uint64_t rules);
  void settle_removed(SourceId id, uint64_t facts, uint64_t rules);

  Store& store_;
  const Catalog& catalog_;
  Monitor& monitor_;
  SourceList list_;
  Claims claims_;
  std::vector<Reloaded> reloaded_;
  std::vector<SourceId> removed_;
  std::set<SourceId> ended_;  // they own facts until the plan has been applied
  std::map<SourceId, uint64_t> rules_before_;
};

}  // namespace stoa
