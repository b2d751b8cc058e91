#pragma once

#include <map>
#include <mutex>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <set>
#include "core/hash_tables.h"
#include "database/direction.h"
#include "database/state.h"
#include "loaders/text/text_input.h"

namespace stoa {

// Blank nodes belong to their file: its content at its path, in its graph. Loading it again gives the same
// nodes, and removing it finds them, even after it has been moved. A new scope follows from the file's place
// in the command, so the same command gives the same nodes on any number of threads.
class BlankScopes {
 public:
  // For files that go into `graph`, or out of it. New scopes come from the catalog.
  BlankScopes(Catalog& catalog, const Store& store, Direction direction, std::string graph, Monitor& monitor)
      : catalog_(catalog),
        first_scope_(catalog.next_scope),
        notes_(store.notes),
        direction_(direction),
        graph_(std::move(graph)),
        monitor_(monitor) {}

  struct Position {
    size_t file = 0;
    size_t member = 0;  // of an archive
    size_t import = 0;  // of a rule file, from 1
  };

  // From any thread. The first call reads the stored scopes. A `name` that the user has given its source
  // stands for the file's path.
  uint64_t of(const TextInput& input, Position position, const std::string& name);
  // Stores the scopes of the new files.
  void remember(Store& store) const;

 private:
  void read_stored();
  void add(BlankScope scope);
  std::optional<uint64_t> find(uint64_t digest, const std::string& path) const;

  Catalog& catalog_;
  uint64_t first_scope_;
  Notes notes_;  // a copy, since a checkpoint replaces the store's
  Direction direction_;
  std::string graph_;
  Monitor& monitor_;

  std::mutex mutex_;
  std::optional<size_t> stored_count_;  // once they have been read
  std::vector<BlankScope> all_;
  // Those of this graph.
  std::map<std::pair<uint64_t, std::string>, uint64_t> by_digest_and_path_;
  HashMap<uint64_t, uint64_t> first_by_digest_;
  HashSet<uint64_t> new_scopes_;
};

// No file finds these again.
void forget_blank_scopes(const std::set<uint64_t>& scopes, Store& store);

}  // namespace stoa
