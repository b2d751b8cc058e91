#include "database/node_pairs.h"

#include "database/blank_matching.h"
#include "storage/relation/stretches.h"

namespace stoa {
namespace {

// The source, the stored node, and the node as the parser gives it.
constexpr std::string_view kNodesSymbol = "#source nodes";
constexpr uint32_t kNodesArity = 3;

Predicate nodes_table(const Store& store) { return {store.dictionary->find(kNodesSymbol), kNodesArity}; }

}  // namespace

void forget_node_pairs(SourceId source, Store& store) {
  const Relation pairs = store.told(nodes_table(store));
  if (pairs.empty()) return;
  Collector own(kNodesArity, store.tuning);
  pairs.for_each_match(natural_order(kNodesArity), std::array{source}, store.tuning,
                       [&](std::span<const TermId> row) { own.add_row(row); });
  store.table(nodes_table(store)).told.erase(*own.finish(), store.tuning);
}

void keep_old_blank_nodes(SourceInput& input, Store& store) {
  forget_node_pairs(input.record.id, store);
  // Two rule files that import one table share its blank nodes.
  if (input.record.blank_scopes.empty() || input.is_rule_file) return;
  const RunPtr pairs = match_blank_nodes(input.old_facts.value(), input.facts, store);
  if (pairs->size() == 0) return;
  input.facts = with_old_nodes(input.facts, pairs, store.tuning);
  store.table({store.dictionary->intern(kNodesSymbol), kNodesArity})
      .told.append(join_stretches(
          kNodesArity, std::array{Stretch{pairs.get(), pairs->rows(), {&input.record.id, 1}}}, store.tuning));
}

// Of all sources, since a file may have been moved.
void recall_blank_nodes(SourceInput& input, const Store& store) {
  if (input.record.blank_scopes.empty()) return;
  const Relation pairs = store.told(nodes_table(store));
  if (pairs.empty()) return;
  input.facts = with_old_nodes(
      input.facts, project_run(*pairs.to_run(store.tuning), std::array{1U, 2U}, store.tuning), store.tuning);
}

}  // namespace stoa
