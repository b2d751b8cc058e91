#pragma once

#include <set>

#include "database/inputs.h"

namespace stoa {

// Finds the source of each file that a change reads, and what a replacement need not read.
class SourceLookup {
 public:
  SourceLookup(const ChangeOptions& options, SourceList& sources, Store& store, Monitor& monitor)
      : options_(options), sources_(sources), store_(store), monitor_(monitor) {}

  // A record for the file, with the id of its source. One that is new to the store gets a new id.
  SourceRecord record_for(const std::string& path, SourceSummary::Kind kind);

  // Under `replace`: marks those that have not changed, and gives the others of the store's sources their old
  // facts.
  void compare(const std::vector<SourceInput*>& inputs);

 private:
  const SourceRecord* stored_source(const std::string& name);
  void expect_old_terms(const std::vector<SourceInput*>& inputs);

  const ChangeOptions& options_;
  SourceList& sources_;
  Store& store_;
  Monitor& monitor_;
  std::set<SourceId> taken_;
};

}  // namespace stoa
