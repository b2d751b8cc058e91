#pragma once

#include <string>
#include <vector>

#include "database/catalog.h"
#include "database/direction.h"
#include "database/source_list.h"
#include "loaders/reading.h"

namespace stoa {

// What one source says now.
struct SourceInput {
  enum class Extent {
    whole,
    part,  // other slices have the rest
    none,  // it is unchanged, and was not read
  };

  SourceRecord record;  // of this reading alone
  Extent extent = Extent::whole;
  FactSet facts;
  std::vector<UserRule> rules;
  bool is_rule_file = false;
  std::optional<FactSet> old_facts;  // what it said before, if it is being replaced
};

struct Inputs {
  // As if an update had stated them.
  static Inputs of(FactSet facts, std::vector<UserRule> rules = {});

  FactSet all_facts(const Tuning& tuning) const;
  std::vector<UserRule> all_rules() const;

  std::vector<SourceInput> sources;
  std::vector<SourceId> dropped;  // along with the change
};

// How to read input that does not fit in memory.
struct Slicing {
  // Asked on any thread, with the number of batches of statements since the last slice.
  std::function<bool(uint64_t batches)> is_due;
  // Called while no parser runs. Its argument takes the facts since it was last called, and all rules so far.
  // It is empty if nothing may be applied until all has been read.
  std::function<void(const std::function<Inputs()>& take)> end_slice;
};

// kNoTerm for the default graph. Throws unless the options' graph and base are absolute IRIs.
TermId graph_for_triples(const ChangeOptions& options, Dictionary& dictionary);

// Reads a change's files, in parallel, and keeps the store's blank-node scopes and prefixes up to date.
// A load also reads the ontologies that they import, and a replacement skips the files that have not changed.
// With `slicing`, they are read in slices; the last one is returned, with all rules.
Inputs read_inputs(const std::vector<std::string>& files, const ChangeOptions& options, Direction direction,
                   Catalog& catalog, SourceList& sources, Store& store, Monitor& monitor,
                   const Slicing* slicing = nullptr);

}  // namespace stoa
