#include "database/class_sets.h"

#include "core/assert.h"
#include "core/hash_tables.h"
#include "core/interruption.h"
#include "core/tasks.h"

namespace stoa {

// Each class in turn splits the sets of its instances.
ClassSets::ClassSets(const std::vector<TermId>& classes, const GraphView& graph, TermId id_bound)
    : set_of_(id_bound) {
  STOA_ASSERT(std::ranges::is_sorted(classes));
  std::vector<std::pair<uint32_t, TermId>> steps(
      1);  // for each set: a smaller one, and the class that it lacks
  for (const TermId type : classes) {
    stop_if_interrupted();
    HashMap<uint32_t, uint32_t> larger;
    graph.facts({type, 1}).for_each_row([&](std::span<const TermId> row) {
      uint32_t& set = set_of_[row[0]];
      const auto [entry, is_new] = larger.try_emplace(set, steps.size());
      if (is_new) steps.emplace_back(set, type);
      set = entry->second;
    });
  }
  classes_.resize(steps.size());
  for (const uint32_t set : set_of_) {
    if (!classes_[set].empty()) continue;
    for (uint32_t rest = set; rest != 0; rest = steps[rest].first)
      classes_[set].push_back(steps[rest].second);
    std::ranges::reverse(classes_[set]);
  }
  find_narrowest(graph);
}

void ClassSets::find_narrowest(const GraphView& graph) {
  HashMap<TermId, std::vector<TermId>> wider;
  for (const std::vector<TermId>& set : classes_) {
    stop_if_interrupted();
    for (const TermId type : set) {
      std::vector<TermId>& always_with = wider.try_emplace(type, set).first->second;
      std::erase_if(always_with, [&](TermId other) { return !std::ranges::binary_search(set, other); });
    }
  }
  for (auto& [type, others] : wider) {
    const size_t size = graph.facts({type, 1}).size();
    std::erase_if(others, [&](TermId other) { return graph.facts({other, 1}).size() == size; });
  }
  narrowest_ = classes_;
  for_each_task(classes_.size(), [&](size_t set) {
    for (const TermId type : classes_[set]) {
      const std::vector<TermId>& above = wider.at(type);
      std::erase_if(narrowest_[set], [&](TermId other) { return std::ranges::binary_search(above, other); });
    }
  });
}

}  // namespace stoa
