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
bool has_room_to_merge(std::span<const Part> parts) {
  bool are_all_plain = true;
  size_t orders = 0;
  size_t values = 0;
  for (const Part& part : parts) {
    const Run& run = *part.rows->natural();
    are_all_plain = are_all_plain && !run.is_stored() && run.closure() == nullptr;
    values += run.size() * run.arity();
  }
  if (are_all_plain) return true;
  for (const Part& part : parts) orders = std::max(orders, part.rows->orders().size());
  constexpr double kMemoryShare = 0.3;
  return can_spare_memory(2 * orders * values * sizeof(TermId), kMemoryShare);
}

// How much larger than the newer rows a part may be, and still be merged with them. A small part is copied
// within the cache, which costs less than keeping it for all look-ups to search.
size_t merge_ratio_for(const Part& older, const Tuning& tuning) {
  constexpr size_t kEagerness = 4;
  return older.size() <= tuning.task_rows ? kEagerness * tuning.merge_ratio : tuning.merge_ratio;
}

// The parts keep their rows, but may lose their other orders.
Part merge_parts(std::span<Part> parts, const Tuning& tuning) {
  std::vector<SegmentPtr*> segments;
  for (Part& part : parts) {
    part = {live_rows(part, tuning), {}, part.epoch};
    segments.push_back(&part.rows);
  }
  return {merge_segments(segments, tuning), {}, parts.back().epoch};
}

void bury(Part& part, SegmentPtr rows, const Tuning& tuning) {
  while (!part.dead.empty() && part.dead.back()->size() <= tuning.merge_ratio * rows->size()) {
    rows = merge_segments(std::array{&part.dead.back(), &rows}, tuning);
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
  for (size_t end = parts_.size(); end > 1;) {
    size_t begin = end - 1;
    for (size_t rows = parts_[begin].size(); begin > 0; rows += parts_[--begin].size()) {
      const Part& older = parts_[begin - 1];
      if (older.size() > merge_ratio_for(older, tuning) * rows) break;
      if (!may_merge(older.epoch, parts_[end - 1].epoch)) break;
      const bool are_too_many = parts_.size() - (end - 1 - begin) > kMostUnmergedParts;
      if (!are_too_many && !has_room_to_merge({&older, end - begin + 1})) break;
    }
    if (end - begin > 1) {
      parts_[begin] = merge_parts({&parts_[begin], end - begin}, tuning);
      parts_.erase(parts_.begin() + static_cast<ptrdiff_t>(begin + 1),
                   parts_.begin() + static_cast<ptrdiff_t>(end));
    }
    end = begin;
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
