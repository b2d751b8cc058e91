#include "database/mapping.h"

#include <fmt/core.h>

#include "core/iri.h"
#include "database/prefixes.h"
#include "database/transaction.h"
#include "database/view_choice.h"
#include "database/views.h"
#include "loaders/mapping/writers.h"

namespace stoa {

sql::Address source_of(const MapOptions& options) {
  if (!options.base.empty() && (!is_absolute_iri(options.base) || !is_clean_iri(options.base)))
    throw Fault(fmt::format("'{}' is not an absolute IRI", options.base), FaultKind::usage);
  return sql::Address::parse(options.source);
}

ChangeSummary map_into(const std::string& path, const MapOptions& options, const ChangeOptions& how,
                       Store& store, Monitor& monitor) {
  const sql::Address source = source_of(options);
  monitor.begin("plan");
  Transaction transaction(how, store, monitor);
  mapping::OpenMapping open = mapping::open_mapping(path, source, options.base, monitor);
  const auto map_as = [&](const std::string& view) {
    FactCollector facts(store.tuning);
    run_mapping(open, source, options.base, mapping::fact_writers(*store.dictionary, facts, view),
                store.tuning, monitor);
    monitor.begin("sort");
    return facts.finish();
  };
  SourceList& sources = transaction.sources();
  auto [view, facts, superseded] =
      ViewChoice(path, source, open.connection->destination(), sources, store, monitor)
          .map(options.view, map_as);
  open.connection.reset();
  remember_prefixes({&open.prefixes, 1}, store);

  const SourceRecord* stored = sources.find_view(view);
  Inputs inputs{.dropped = std::move(superseded)};
  SourceInput& input = inputs.sources.emplace_back();
  input.record = {.id = stored != nullptr ? stored->id : sources.new_id(),
                  .kind = SourceSummary::Kind::view,
                  .name = view};
  input.facts = std::exchange(facts, {});
  input.old_facts = facts_of_view(view, sources, store);
  transaction.apply_files(std::move(inputs), Direction::load);
  return transaction.finish();
}

}  // namespace stoa
