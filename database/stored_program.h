#pragma once

#include "database/catalog.h"
#include "database/rule_sources.h"

namespace stoa {

// All rules from which a store's facts were derived: those of its rule files first, then the ontology's.
class StoredProgram {
 public:
  StoredProgram(const Catalog& catalog, Store& store);

  const Program& get() const { return program_; }

 private:
  Program program_;
  DatabaseSources sources_;
};

}  // namespace stoa
