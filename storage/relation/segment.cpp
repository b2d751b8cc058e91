#include "storage/relation/segment.h"

#include <tbb/collaborative_call_once.h>

#include <cmath>
#include <numeric>
#include <random>

#include "core/assert.h"
#include "storage/relation/collector.h"
#include "storage/relation/merge.h"

namespace stoa {
namespace {

// Counts equal pairs in a sample. Its size gives about eight pairs for each row of the run.
float estimate_fan_out(const Run& run, uint32_t column) {
  if (run.size() < 2 || run.arity() == 1) return 1;
  const auto rows = static_cast<double>(run.size());
  const auto wanted = static_cast<size_t>(4 * std::sqrt(rows)) + 32;
  PackedRows sample(2);
  std::minstd_rand random;  // plans must be repeatable
  for (size_t i = 0; i < std::min(wanted, run.size()); ++i) {
    const auto row =
        static_cast<Row>(wanted >= run.size() ? i : (uint64_t{random()} << 31 | random()) % run.size());
    Pins pins;
    run.load({row, row + 1}, pins);
    sample.append_pair(run.column(column)[row], row);
  }
  sample.sort_unique();
  Run sorted(2, sample.size());
  sample.unpack(0, sample.size(), sorted.fill_at(0));
  double equal_pairs = 0;
  for (size_t i = 1, group = 0; i < sorted.size(); ++i) {
    group = sorted.column(0)[i] == sorted.column(0)[i - 1] ? group + 1 : 0;
    equal_pairs += static_cast<double>(group);
  }
  const auto size = static_cast<double>(sorted.size());
  return static_cast<float>(1 + (rows - 1) * equal_pairs / (size * (size - 1) / 2));
}

}  // namespace

struct Segment::Sorted {
  Order order;
  RunPtr run;
  bool was_asked_for = false;
  tbb::collaborative_once_flag built;
};

Order natural_order(uint32_t arity) {
  Order order(arity);
  std::iota(order.begin(), order.end(), 0);
  return order;
}

Segment::Segment(RunPtr natural, const std::vector<std::pair<Order, RunPtr>>& others,
                 std::vector<float> fan_outs)
    : natural_(std::move(natural)), fan_outs_(std::move(fan_outs)) {
  for (const auto& [order, run] : others) {
    others_.push_back(std::make_unique<Sorted>());
    others_.back()->order = order;
    others_.back()->run = run;
  }
}

Segment::~Segment() = default;

const Run& Segment::in_order(const Order& order, const Tuning& tuning) const {
  if (std::ranges::is_sorted(order)) return *natural_;
  std::unique_lock lock(mutex_);
  auto found = std::ranges::find_if(others_, [&](const auto& other) { return other->order == order; });
  if (found == others_.end()) {
    found = others_.insert(found, std::make_unique<Sorted>());
    (*found)->order = order;
  }
  Sorted& sorted = **found;
  sorted.was_asked_for = true;
  if (sorted.run) return *sorted.run;
  if (size() <= std::min(tuning.task_rows / 4, tuning.buffer_rows)) {  // too small to start any task
    sorted.run = project_run(*natural_, order, tuning);
    return *sorted.run;
  }
  lock.unlock();
  tbb::collaborative_call_once(sorted.built, [&] {
    RunPtr run = project_run(*natural_, order, tuning, Overflow::spill);
    const std::lock_guard publish(mutex_);
    sorted.run = std::move(run);
  });
  return *sorted.run;
}

std::vector<Order> Segment::orders() const {
  std::vector<Order> orders{natural_order(arity())};
  const std::lock_guard lock(mutex_);
  for (const auto& other : others_) {
    if (other->run) orders.push_back(other->order);
  }
  return orders;
}

std::optional<Order> Segment::order_starting_with(uint32_t column) const {
  STOA_ASSERT(column < arity());
  for (const Order& order : orders()) {
    if (order[0] == column) return order;
  }
  return std::nullopt;
}

std::vector<std::pair<Order, RunPtr>> Segment::others_in_use() const {
  std::vector<std::pair<Order, RunPtr>> runs;
  const std::lock_guard lock(mutex_);
  for (const auto& other : others_) {
    if (other->run && (other->was_asked_for || other->run->source() != nullptr))
      runs.emplace_back(other->order, other->run);
  }
  return runs;
}

const Run& Segment::value_index(uint32_t column, absl::FunctionRef<RunPtr()> make) const {
  STOA_ASSERT(column < arity());
  std::unique_lock lock(mutex_);
  value_indexes_.resize(arity());
  if (!value_indexes_[column]) value_indexes_[column] = std::make_unique<Sorted>();
  Sorted& index = *value_indexes_[column];
  lock.unlock();
  tbb::collaborative_call_once(index.built, [&] {
    RunPtr run = make();
    const std::lock_guard publish(mutex_);
    index.run = std::move(run);
  });
  return *index.run;
}

bool Segment::has_value_index(uint32_t column) const {
  const std::lock_guard lock(mutex_);
  return column < value_indexes_.size() && value_indexes_[column] && value_indexes_[column]->run;
}

void Segment::unload() const {
  for (const Order& order : orders()) in_order(order, kDefaultTuning).unload();
}

float Segment::fan_out(uint32_t column) const {
  const std::lock_guard lock(mutex_);
  fan_outs_.resize(arity());
  if (fan_outs_[column] == 0) fan_outs_[column] = estimate_fan_out(*natural_, column);
  return fan_outs_[column];
}

SegmentPtr merge_segments(std::span<SegmentPtr* const> segments, const Tuning& tuning) {
  STOA_ASSERT(segments.size() >= 2);
  using Runs = std::vector<std::pair<Order, RunPtr>>;
  std::vector<Runs> others;
  size_t largest = 0;
  for (SegmentPtr* segment : segments) {
    STOA_ASSERT((*segment)->arity() == (*segments[0])->arity());
    if ((*segment)->size() > (*segments[largest])->size()) largest = others.size();
    others.push_back((*segment)->others_in_use());
    if ((*segment)->orders().size() > 1) *segment = std::make_shared<Segment>((*segment)->natural());
  }

  const auto take_run = [&](size_t i, const Order& order) -> RunPtr {
    const RunPtr& natural = (*segments[i])->natural();
    if (std::ranges::is_sorted(order)) return natural;
    const auto found = std::ranges::find(others[i], order, &Runs::value_type::first);
    if (found != others[i].end()) return std::move(found->second);
    return project_run(*natural, order, tuning, Overflow::spill);
  };
  const auto merge_in = [&](const Order& order) {
    RunPtr merged = take_run(segments.size() - 1, order);
    for (size_t i = segments.size() - 1; i-- > 0;) merged = merge_runs(*take_run(i, order), *merged, tuning);
    return merged;
  };
  Runs merged;
  for (const auto& [order, run] : others[largest]) merged.emplace_back(order, merge_in(order));
  others.clear();
  return std::make_shared<Segment>(merge_in(natural_order((*segments[0])->arity())), merged);
}

}  // namespace stoa
