#include "database/reasoned_input.h"

#include "database/transaction.h"
#include "owl/dl/reasoner.h"
#include "owl/horn/normalise.h"
#include "owl/model/told_schema.h"

namespace stoa {

bool names_database(const std::vector<std::string>& paths) {
  const auto database =
      std::ranges::find_if(paths, [](const std::string& path) { return Folder::is_database(path); });
  if (database != paths.end() && paths.size() > 1)
    throw Fault(Place{*database}, "a database must be the only input; load the other files into it",
                FaultKind::usage);
  return database != paths.end();
}

ReasonedInput::ReasonedInput(const std::vector<std::string>& paths, const ChangeOptions& how,
                             Monitor& monitor)
    : search_seconds_(how.search_seconds) {
  if (names_database(paths)) {
    snapshot_ = std::make_unique<Snapshot>(std::make_shared<BlockStore>(paths[0], Folder::Access::read),
                                           kDefaultTuning);
    store_ = snapshot_->store();
  } else {
    update_store(paths, how, Direction::load, store_, monitor);
  }
  raise_mode(how.reasoning.value_or(Reasoning::dl), monitor);
}

void ReasonedInput::raise_mode(Reasoning least, Monitor& monitor) {
  const ChangeOptions how{.reasoning = std::max(least, read_catalog(store_).reasoning),
                          .search_seconds = search_seconds_};
  if (Transaction transaction(how, store_, monitor); transaction.is_stale()) {
    transaction.apply({});
    transaction.finish();
  }
  const std::vector<Contradiction> contradictions = read_catalog(store_).contradictions;
  if (!contradictions.empty()) refuse_contradiction(describe(contradictions));
}

void refuse_contradiction(const std::string& description) {
  throw Fault("the ontology is inconsistent, so every class is below every other\n" + description,
              FaultKind::contradiction);
}

dl::Premise premise_of(const Store& store) {
  const Catalog catalog = read_catalog(store);
  return {store, told_view(store, catalog.union_graphs), rules_of(catalog, store)};
}

horn::Classification classify_stored(const Store& store, std::optional<double> search_seconds) {
  const dl::Premise premise = premise_of(store);
  const Schema& stated = premise.axioms();
  horn::Classification found = horn::classify(horn::Theory(horn::normalise(stated)), stated);
  if (found.is_consistent)
    horn::complete_by_cases(found, premise, horn::Data::consistent,
                            search_seconds.value_or(dl::default_search_seconds(store)));
  return found;
}

}  // namespace stoa
