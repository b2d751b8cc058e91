#include "database/spill.h"

#include "core/memory.h"
#include "storage/cache/gauges.h"
#include "storage/dictionary/spilled_terms.h"

namespace stoa {
namespace {

// A share of the budget.
constexpr double kTightShare = 0.75;
// Shares of what is free when a slice starts. Smaller slices would each decode the same stored runs again.
constexpr double kLeastReadingShare = 0.22;
constexpr double kCrowdedShare = 0.25;
constexpr uint64_t kBatchesBetweenLooks = 64;
// Half a million terms. Their pages must be encoded in any case, and most are not mentioned again.
constexpr uint32_t kMostUnpackedPages = 1024;

// Input that mentions stored terms fills the reserve anew after each checkpoint. If that counted as the
// slice's own, it would leave next to nothing of the slice's share.
uint64_t working_memory() {
  const uint64_t committed = committed_memory();
  return committed - std::min<uint64_t>(committed, reserved_memory());
}

bool uses(double share) {
  return static_cast<double>(committed_memory()) >= share * static_cast<double>(memory_budget());
}

}  // namespace

Spill::Spill(Store& store, uint64_t most_batches)
    : move_to_disk_([&store, terms = SpilledTerms(*store.dictionary)](Monitor&) mutable {
        terms.move_to_disk(store.tuning);
      }),
      dictionary_(store.dictionary.get()),
      most_batches_(most_batches) {}

bool Spill::has_taken(double share) const {
  const auto floor = static_cast<double>(floor_);
  return floor != 0 && static_cast<double>(working_memory()) >
                           floor + share * (static_cast<double>(memory_budget()) - floor);
}

bool Spill::is_due(uint64_t batches) {
  if (batches == 1 && floor_ == 0) floor_ = working_memory();
  return batches >= most_batches_ || (batches % kBatchesBetweenLooks == 0 && has_taken(reading_share_));
}

bool Spill::wants_pause(uint64_t batches) {
  if (is_due(batches)) is_slice_due_ = true;
  return is_slice_due_ || dictionary_->unpacked_pages() > kMostUnpackedPages;
}

bool Spill::pack_terms() {
  if (is_slice_due_.exchange(false)) return false;
  dictionary_->pack(Dictionary::KeyRoom::kept);
  return true;
}

bool Spill::is_crowded() const { return has_taken(kCrowdedShare); }

void Spill::end_slice(Monitor& monitor) {
  if (uses(kTightShare)) reading_share_ = std::max(reading_share_ * 3 / 4, kLeastReadingShare);
  checkpoint(monitor);
}

void Spill::checkpoint(Monitor& monitor) {
  move_to_disk_(monitor);
  floor_ = 0;
  ++checkpoints_;
}

}  // namespace stoa
