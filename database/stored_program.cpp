#include "database/stored_program.h"

namespace stoa {

StoredProgram::StoredProgram(const Catalog& catalog, Store& store)
    : program_(*store.dictionary),
      sources_(catalog.reasoning, *store.dictionary, catalog.union_graphs, DormantRules::Scope::all) {
  for (const Rule& rule : parts_of(parse_stored_rules(catalog, *store.dictionary))) program_.add(rule, 0);
  recall_sources(sources_.all(), {}, store, program_);
}

}  // namespace stoa
