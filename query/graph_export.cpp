#include "query/graph_export.h"

#include <fmt/core.h>

#include "loaders/writers/graph_writer.h"
#include "query/sorted_quads.h"
#include "storage/directory/symbols.h"

namespace stoa {
namespace {

void warn_of_other_facts(const Store& store, Monitor& monitor) {
  uint64_t others = 0;
  for (const auto& [predicate, table] : store.tables) {
    if (!is_graph_predicate(predicate, *store.dictionary) &&
        !is_symbol(store.dictionary->key(predicate.name)))
      others += table.told.size();
  }
  if (others == 0) return;
  monitor.warn(fmt::format(
      "{} loaded fact(s) of rule files are no triples, and were left out; --predicate exports them", others));
}

}  // namespace

void export_graph(Store& store, FactKinds kinds, Format format, TextOutput& output, Monitor& monitor,
                  const Prefixes& prefixes, TripleOrder order) {
  GraphWriter writer(format, *store.dictionary, output, prefixes);
  const auto give_all = [&](RowSink sink) {
    for_each_triple(store, kinds, sink);
    if (kinds == FactKinds::inferred) return;
    const Relation quads = store.told({store.dictionary->find(kQuadSymbol), 4});
    if (writer.holds_graphs()) {
      for_each_quad_of(quads, store, sink);
    } else if (!quads.empty()) {
      monitor.warn(
          fmt::format("{} triple(s) in named graphs were left out; use --format nq or trig", quads.size()));
    }
    warn_of_other_facts(store, monitor);
  };
  const auto write = [&](Columns columns, size_t count) {
    writer.rows(columns.first(writer.holds_graphs() ? columns.size() : 3), count);
    return true;
  };
  if (order == TripleOrder::any) {
    give_all(write);
  } else {
    QuadCollector quads(store.tuning);
    give_all([&](Columns columns, size_t count) { return quads.add(columns, count); });
    read_in_order_of_lines(*quads.finish(), store, write);
  }
  writer.end();
}

}  // namespace stoa
