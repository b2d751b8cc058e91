#include "storage/relation/relation.h"

#include <array>

#include "core/assert.h"
#include "core/tasks.h"
#include "storage/relation/cursor.h"
#include "storage/relation/merge.h"
#include "storage/relation/spilled_run.h"
#include "storage/spill/overflow.h"

namespace stoa {
namespace {

constexpr size_t kFilterBatch = 2048;
// Each part costs every look-up a search, and memory of its own. Past so many, they are merged on disk.
constexpr size_t kMostUnmergedParts = 16;

// Keeps the rows that the parts hold, or those that they do not.
size_t filter_rows(std::span<const Part> parts, bool keep_present, std::span<TermId* const> columns,
                   size_t count) {
  std::array<uint8_t, kFilterBatch> found;  // filled per batch
  absl::InlinedVector<const TermId*, 4> batch(columns.size());
  size_t kept = 0;
  for (size_t begin = 0; begin < count; begin += kFilterBatch) {
    const size_t size = std::min(kFilterBatch, count - begin);
    for (size_t c = 0; c < columns.size(); ++c) batch[c] = columns[c] + begin;
    std::fill_n(found.begin(), size, 0);
    for (const Part& part : parts) Cursor(part).mark_present(batch, size, found.data());
    const uint8_t flip = keep_present ? 0 : 1;
    if (kept == begin && std::memchr(found.data(), flip, size) == nullptr) {
      kept += size;
      continue;
    }
    for (TermId* column : columns) {
      for (size_t i = 0, to = kept; i < size; ++i) {
        column[to] = column[begin + i];
        to += static_cast<size_t>(found[i] ^ flip);
      }
    }
    for (size_t i = 0; i < size; ++i) kept += static_cast<size_t>(found[i] ^ flip);
  }
  return kept;
}

RunPtr filter_run(const Run& rows, std::span<const Part> parts, bool keep_present, const Tuning& tuning) {
  const auto filter_stretch = [&](size_t number) -> RunPtr {
    const size_t begin = number * tuning.task_rows;
    const size_t end = std::min(begin + tuning.task_rows, rows.size());
    auto run = std::make_shared<Run>(rows.arity(), end - begin);
    const std::vector<TermId*> to = run->fill_at(0);
    Pins pins;
    const std::vector<const TermId*> from =
        rows.columns_of({static_cast<Row>(begin), static_cast<Row>(end)}, pins);
    for (size_t c = 0; c < to.size(); ++c) std::copy_n(from[c], end - begin, to[c]);
    run->truncate(filter_rows(parts, keep_present, to, end - begin));
    return run;
  };
  const size_t count = (rows.size() + tuning.task_rows - 1) / tuning.task_rows;
  if (must_spill(2 * rows.size() * rows.arity() * sizeof(TermId)))
    return spill_stretches(rows.arity(), count, filter_stretch, tuning);
  std::vector<RunPtr> stretches(count);
  for_each_task(count, [&](size_t number) { stretches[number] = filter_stretch(number); });
  return concatenate_runs(rows.arity(), std::move(stretches), tuning);
}

SegmentPtr live_rows(const Part& part, const Tuning& tuning) {
  if (part.dead.empty()) return part.rows;
  std::vector<Part> dead;
  for (const SegmentPtr& segment : part.dead) dead.push_back({segment, {}, 0});
  return std::make_shared<Segment>(filter_run(*part.rows->natural(), dead, false, tuning));
}

// Merging stored parts keeps the result in memory until it is written. Without room for that, it would write
// them twice more. Other parts are merged in any case, or there would be one for each round.
bool has_room_to_merge(const Part& a, const Part& b) {
  const auto is_plain = [](const Run& run) { return !run.is_stored() && run.closure() == nullptr; };
  if (is_plain(*a.rows->natural()) && is_plain(*b.rows->natural())) return true;
  constexpr double kMemoryShare = 0.3;
  const size_t orders = std::max(a.rows->orders().size(), b.rows->orders().size());
  const size_t values = (a.rows->size() + b.rows->size()) * a.rows->arity() * orders;
  return can_spare_memory(2 * values * sizeof(TermId), kMemoryShare);
}

void bury(Part& part, SegmentPtr rows, const Tuning& tuning) {
  while (!part.dead.empty() && part.dead.back()->size() <= tuning.merge_ratio * rows->size()) {
    rows = merge_segments(*part.dead.back(), *rows, tuning);
    part.dead.pop_back();
  }
  part.dead.push_back(std::move(rows));
  if (4 * part.size() < 3 * part.rows->size()) part = {live_rows(part, tuning), {}, part.epoch};
}

}  // namespace

size_t Part::size() const {
  size_t live = rows->size();
  for (const SegmentPtr& segment : dead) live -= segment->size();
  return live;
}

Relation::Relation(RunPtr rows) : arity_(rows->arity()) { append(std::move(rows)); }

void Relation::append(Part part) {
  STOA_ASSERT(part.rows->arity() == arity_);
  if (part.size() == 0) return;
  STOA_ASSERT(parts_.empty() || parts_.back().epoch <= part.epoch);
  size_ += part.size();
  parts_.push_back(std::move(part));
}

void Relation::append(RunPtr rows, Epoch epoch) {
  append({std::make_shared<Segment>(std::move(rows)), {}, epoch});
}

RunPtr Relation::erase(const Run& rows, const Tuning& tuning) {
  Relation erased(arity_);
  for (Part& part : parts_) {
    RunPtr hits = filter_run(rows, {&part, 1}, true, tuning);
    if (hits->size() == 0) continue;
    erased.append(std::move(hits));
    bury(part, erased.parts_.back().rows, tuning);
  }
  std::erase_if(parts_, [](const Part& part) { return part.size() == 0; });
  size_ -= erased.size();
  return erased.to_run(tuning);
}

void Relation::compact(const Tuning& tuning, absl::FunctionRef<bool(Epoch, Epoch)> may_merge) {
  for (size_t newer = parts_.size(); newer-- > 1;) {
    Part& older = parts_[newer - 1];
    if (older.size() > tuning.merge_ratio * parts_[newer].size() ||
        !may_merge(older.epoch, parts_[newer].epoch)) {
      continue;
    }
    if (parts_.size() <= kMostUnmergedParts && !has_room_to_merge(older, parts_[newer])) continue;
    older = {merge_segments(*live_rows(older, tuning), *live_rows(parts_[newer], tuning), tuning),
             {},
             parts_[newer].epoch};
    parts_.erase(parts_.begin() + static_cast<ptrdiff_t>(newer));
  }
}

void Relation::compact(const Tuning& tuning) {
  compact(tuning, [](Epoch, Epoch) { return true; });
}

Relation Relation::since(Epoch epoch) const {
  Relation newer(arity_);
  for (const Part& part : parts_) {
    if (part.epoch > epoch) newer.append(part);
  }
  return newer;
}

Relation Relation::until(Epoch epoch) const {
  Relation older(arity_);
  for (const Part& part : parts_) {
    if (part.epoch <= epoch) older.append(part);
  }
  return older;
}

bool Relation::is_same_as(const Relation& other) const {
  return std::ranges::equal(parts_, other.parts_, [](const Part& a, const Part& b) {
    return a.rows == b.rows && a.dead == b.dead;
  });
}

bool Relation::contains(std::span<const TermId> row) const {
  return std::ranges::any_of(parts_, [&](const Part& part) {
    if (row.size() != arity_) return Cursor(part).count(row) != 0;
    const auto has_row = [row](const SegmentPtr& segment) { return segment->natural()->has(row); };
    return has_row(part.rows) && std::ranges::none_of(part.dead, has_row);
  });
}

size_t Relation::drop_known(std::span<TermId* const> columns, size_t count) const {
  // Newest first: a fact that is derived again was most often first derived a short while ago.
  for (size_t i = parts_.size(); i-- > 0 && count != 0;)
    count = filter_rows({&parts_[i], 1}, false, columns, count);
  return count;
}

void Relation::for_each_match(const Order& order, std::span<const TermId> values, const Tuning& tuning,
                              RowVisitor visit) const {
  std::vector<TermId> row(arity_);
  for (const Part& part : parts_) {
    const Cursor cursor(part, order, tuning);
    const Run& run = cursor.run();
    for (RowRange rest : cursor.find(values)) {
      while (rest.size() != 0) {
        const Row end = rest.begin + static_cast<Row>(std::min(rest.size(), tuning.task_rows));
        Pins pins;
        run.load({rest.begin, end}, pins);
        for (; rest.begin < end; ++rest.begin) {
          for (size_t c = 0; c < arity_; ++c) row[order[c]] = run.column(c)[rest.begin];
          visit(row);
        }
      }
    }
  }
}

void Relation::for_each_row(RowVisitor visit) const {
  for_each_match(natural_order(arity_), {}, kDefaultTuning, visit);
}

RunPtr Relation::to_run(const Tuning& tuning) const {
  if (parts_.empty()) return std::make_shared<Run>(arity_, 0);
  RunPtr all = live_rows(parts_.back(), tuning)->natural();
  for (size_t i = parts_.size() - 1; i-- > 0;)
    all = merge_runs(*live_rows(parts_[i], tuning)->natural(), *all, tuning);
  return all;
}

RunPtr subtract_known(const Run& rows, const Relation& known, const Tuning& tuning) {
  return filter_run(rows, known.parts(), false, tuning);
}

RunPtr intersect_known(const Run& rows, const Relation& known, const Tuning& tuning) {
  return filter_run(rows, known.parts(), true, tuning);
}

}  // namespace stoa
