#include "api/spill.h"

#include "core/memory.h"

namespace stoa {
namespace {

// Of the memory that is free when a slice starts. Sorting, reasoning and indexing need the rest.
constexpr double kReadingShare = 0.4;
constexpr double kShortShare = 0.6;
constexpr uint64_t kBatchesBetweenLooks = 64;
constexpr double kSecondsBetweenLooks = 0.002;

void unload(const Segment& segment, const Tuning& tuning) {
  for (const Order& order : segment.orders()) segment.in_order(order, tuning).unload();
}

void unload_if_short(const Store& store) {
  if (static_cast<double>(resident_memory()) < kShortShare * static_cast<double>(memory_budget())) return;
  for (const auto& [predicate, table] : store.tables) {
    for (const Relation* relation : {&table.all, &table.told}) {
      for (const Part& part : relation->parts()) {
        unload(*part.rows, store.tuning);
        for (const SegmentPtr& dead : part.dead) unload(*dead, store.tuning);
      }
    }
  }
}

}  // namespace

bool Spill::is_due(uint64_t batches) {
  if (batches >= most_batches_) return true;
  if (batches % kBatchesBetweenLooks != 1) return false;
  const uint64_t resident = resident_memory();
  if (batches == 1) floor_ = resident;
  const auto floor = static_cast<double>(floor_);
  return batches != 1 && static_cast<double>(resident) >
                             floor + kReadingShare * (static_cast<double>(memory_budget()) - floor);
}

void Spill::checkpoint(Monitor& monitor) {
  unload_if_short(snapshot_.store());
  snapshot_.checkpoint(monitor);
  ++checkpoints_;
}

std::vector<Rule> ColdRuns::rules(Store& store, const Program& /*program*/) {
  if (since_look_.seconds() < kSecondsBetweenLooks) return {};
  unload_if_short(store);
  since_look_ = Stopwatch();
  return {};
}

}  // namespace stoa
