#include "api/mapping.h"

#include <fmt/core.h>

#include <filesystem>

#include "api/operation.h"
#include "api/prefixes.h"
#include "api/update.h"
#include "api/views.h"
#include "core/iri.h"
#include "loaders/mapping/writers.h"

namespace stoa {
namespace {

sql::Address source_of(const MapOptions& options) {
  if (!options.base.empty() && (!is_absolute_iri(options.base) || !is_clean_iri(options.base)))
    throw Fault(fmt::format("'{}' is not an absolute IRI", options.base), FaultKind::usage);
  return sql::Address::parse(options.source);
}

std::string view_name(const std::string& path, const MapOptions& options, sql::Address source) {
  if (!options.view.empty()) return options.view;
  if (source.product == sql::Product::sqlite)
    source.database = std::filesystem::weakly_canonical(source.database);
  return std::filesystem::path(path).filename().string() + " on " + source.shown();
}

}  // namespace

MapSummary map_to_text(const std::string& mapping, const Output& output, const MapOptions& options,
                       const Settings& settings) {
  MapSummary summary;
  run_operation(settings, [&](Monitor& monitor) {
    if (options.format != "nt" && options.format != "nq")
      throw Fault("a mapping is written as nt or nq", FaultKind::usage);
    const sql::Address source = source_of(options);
    monitor.begin("plan");
    mapping::OpenMapping open = mapping::open_mapping(mapping, source, options.base, monitor);
    std::atomic<uint64_t> lines = 0;
    write_output(output, [&](TextOutput& text) {
      summary.rows =
          run_mapping(open, source, options.base, mapping::text_writers(text, options.format == "nq", lines),
                      kDefaultTuning, monitor);
    });
    summary.statements = lines;
    summary.timing.phases = phase_times(monitor);
  });
  return summary;
}

void write_direct_mapping(const Output& output, const MapOptions& options, const Settings& settings) {
  run_operation(settings, [&](Monitor&) {
    const std::unique_ptr<sql::Connection> connection = sql::Connection::open(source_of(options), true);
    const std::string text =
        mapping::direct_mapping(*connection, options.base.empty() ? "http://example.org/" : options.base);
    write_output(output, [&](TextOutput& out) { out.write(text); });
  });
}

ChangeSummary map_into(const std::string& path, const MapOptions& options, const ChangeOptions& how,
                       Store& store, Monitor& monitor) {
  const sql::Address source = source_of(options);
  monitor.begin("plan");
  Transaction transaction(how, store, monitor);
  mapping::OpenMapping open = mapping::open_mapping(path, source, options.base, monitor);
  const std::string view = view_name(path, options, source);
  FactCollector facts(store.tuning);
  run_mapping(open, source, options.base, mapping::fact_writers(*store.dictionary, facts, view), store.tuning,
              monitor);
  open.connection.reset();
  remember_prefixes(open.prefixes, store);

  monitor.begin("sort");
  ViewChange plan = plan_view(view, facts.finish(), store);
  transaction.apply(std::move(plan.change));
  remember_view(view, plan.owned, store);
  return transaction.finish();
}

}  // namespace stoa
