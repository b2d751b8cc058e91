#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "database/state.h"

namespace stoa {

// What a file's source is called: its absolute path, with any symbolic link in it as it is. So a link to the
// latest dump stays one source.
std::string source_name_of(const std::string& path);

// Whether a source of this name lies in the folder of that one, at any depth.
bool lies_within(std::string_view name, std::string_view folder);

// The records of a store's sources, which it reads when they are first needed.
class SourceList {
 public:
  explicit SourceList(const Store& store) : store_(store) {}

  const std::map<SourceId, SourceRecord>& all();
  // Null for one of the two that have no record.
  const SourceRecord* find(SourceId id);
  const SourceRecord* find_view(const std::string& name);
  // The sources of a file, one for each graph. Another path to the same file finds them too.
  std::vector<const SourceRecord*> of_file(const std::string& name);
  // Those whose file has the same name in any folder.
  std::vector<const SourceRecord*> namesakes_of(const std::string& name);
  // What a user means by a name, a file's path or a folder's. Throws if that is nothing.
  std::vector<SourceId> meant_by(const std::string& name, const std::string& graph);
  std::string name_of(SourceId id);

  // For a record that put() may get later.
  SourceId new_id();
  void put(SourceRecord record);
  void erase(SourceId id);
  // Does nothing if nothing has changed.
  void write(Store& store);

 private:
  void index(const SourceRecord& record);

  const Store& store_;
  std::optional<std::map<SourceId, SourceRecord>> records_;
  std::multimap<std::string, SourceId> by_file_name_;
  SourceId next_id_ = kUpdatesSource + 1;
  bool has_changed_ = false;
};

}  // namespace stoa
