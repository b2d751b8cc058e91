#include "storage/relation/collector.h"

#include <bit>
#include <numeric>

#include "core/assert.h"
#include "core/limits.h"
#include "storage/relation/external_merge.h"
#include "storage/relation/merge.h"
#include "storage/relation/relation.h"
#include "storage/relation/spilled_run.h"
#include "storage/relation/transpose.h"

namespace stoa {
namespace {

using Slice = PackedRows::Slice;

// Rows that cut the pieces into key ranges of about `range_rows` each.
PackedRows choose_splitters(uint32_t arity, const std::vector<PackedRows>& pieces, size_t range_rows) {
  constexpr size_t kOversampling = 16;
  const size_t stride = std::max<size_t>(range_rows / kOversampling, 1);
  PackedRows samples(arity);
  size_t row = stride / 2;
  for (const PackedRows& piece : pieces) {
    for (; row < piece.size(); row += stride) samples.append(piece, row, row + 1);
    row -= piece.size();
  }
  samples.sort_unique();
  PackedRows splitters(arity);
  for (size_t i = kOversampling; i < samples.size(); i += kOversampling) splitters.append(samples, i, i + 1);
  return splitters;
}

std::vector<Slice> slices_in_range(const std::vector<PackedRows>& pieces, const PackedRows& splitters,
                                   size_t range) {
  std::vector<Slice> slices;
  for (const PackedRows& piece : pieces) {
    const size_t begin = range == 0 ? 0 : piece.lower_bound(splitters, range - 1);
    const size_t end = range == splitters.size() ? piece.size() : piece.lower_bound(splitters, range);
    if (begin < end) slices.push_back({&piece, begin, end});
  }
  return slices;
}

size_t rows_in(const std::vector<Slice>& slices) {
  size_t rows = 0;
  for (const Slice& slice : slices) rows += slice.end - slice.begin;
  return rows;
}

// `place` gets the number of distinct rows, and says where they go.
void unpack_in_order(uint32_t arity, std::vector<Slice> slices,
                     absl::FunctionRef<std::vector<TermId*>(size_t)> place) {
  std::ranges::sort(slices,
                    [](const Slice& a, const Slice& b) { return a.piece->less(a.begin, *b.piece, b.begin); });
  const auto overlap = [](const Slice& a, const Slice& b) {
    return !a.piece->less(a.end - 1, *b.piece, b.begin);
  };
  PackedRows mixed(arity);
  if (std::ranges::adjacent_find(slices, overlap) != slices.end()) {
    mixed = PackedRows::united(arity, slices);
    slices = {{&mixed, 0, mixed.size()}};
  }
  std::vector<TermId*> columns = place(rows_in(slices));
  for (const Slice& slice : slices) {
    slice.piece->unpack(slice.begin, slice.end, columns);
    for (TermId*& column : columns) column += slice.end - slice.begin;
  }
}

std::shared_ptr<Run> gather_range(uint32_t arity, const std::vector<PackedRows>& pieces,
                                  const PackedRows& splitters, size_t range) {
  std::shared_ptr<Run> run;
  unpack_in_order(arity, slices_in_range(pieces, splitters, range), [&](size_t rows) {
    run = std::make_shared<Run>(arity, rows);
    return run->fill_at(0);
  });
  return run;
}

// Whether each of some splitters is in one piece alone.
bool seem_disjoint(const std::vector<PackedRows>& pieces, const PackedRows& splitters) {
  constexpr size_t kSamples = 64;
  for (size_t i = 0; i < splitters.size(); i += splitters.size() / kSamples + 1) {
    const auto has_it = [&](const PackedRows& piece) {
      const size_t row = piece.lower_bound(splitters, i);
      return row < piece.size() && !splitters.less(i, piece, row);
    };
    if (std::ranges::count_if(pieces, has_it) > 1) return false;
  }
  return true;
}

// Writes each range where it belongs if no row is in two pieces, which saves a copy of all. It frees the
// pieces.
RunPtr gather_in_place(uint32_t arity, std::vector<PackedRows>& pieces, const PackedRows& splitters) {
  const size_t ranges = splitters.size() + 1;
  std::vector<size_t> starts(ranges + 1);
  for_each_task(ranges, [&](size_t i) { starts[i + 1] = rows_in(slices_in_range(pieces, splitters, i)); });
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  const auto spread = std::make_shared<Run>(arity, starts.back());
  std::vector<size_t> distinct(ranges + 1);
  for_each_task(ranges, [&](size_t i) {
    unpack_in_order(arity, slices_in_range(pieces, splitters, i), [&](size_t rows) {
      distinct[i + 1] = rows;
      return spread->fill_at(starts[i]);
    });
  });
  pieces.clear();
  std::partial_sum(distinct.begin(), distinct.end(), distinct.begin());
  if (distinct.back() == starts.back()) return spread;

  const auto closed = std::make_shared<Run>(arity, distinct.back());
  for_each_task(ranges, [&](size_t i) {
    const std::vector<TermId*> to = closed->fill_at(distinct[i]);
    for (uint32_t c = 0; c < arity; ++c)
      std::copy_n(spread->column(c) + starts[i], distinct[i + 1] - distinct[i], to[c]);
  });
  return closed;
}

size_t bytes_in(const std::vector<PackedRows>& pieces) {
  size_t bytes = 0;
  for (const PackedRows& piece : pieces) bytes += piece.bytes();
  return bytes;
}

RunPtr spill_pieces(uint32_t arity, const std::vector<PackedRows>& pieces, const Tuning& tuning,
                    bool parallel) {
  const PackedRows splitters = choose_splitters(arity, pieces, tuning.buffer_rows);
  const auto gather = [&](size_t range) -> RunPtr { return gather_range(arity, pieces, splitters, range); };
  return spill_stretches(arity, splitters.size() + 1, gather, tuning, parallel);
}

}  // namespace

void Collector::Lane::seal() {
  open_.sort_unique();
  if (open_.size() < tuning_.buffer_rows / 2) return;  // mostly duplicates: there is room again
  pieces_.emplace_back(arity_).append(open_, 0, open_.size());
  held_ += open_.size();
  const size_t held_by_all = owner_.held_bytes_ += open_.bytes();
  open_.clear();
  if (owner_.must_spill(2 * held_by_all)) return spill();
  if (held_ < std::max(tuning_.hoard_rows, 4 * held_distinct_)) return;

  // A join can repeat each row any number of times. This keeps memory in proportion to the result.
  owner_.held_bytes_ -= bytes_in(pieces_);
  PackedRows all(arity_);
  all.reserve(held_);
  for (; !pieces_.empty(); pieces_.pop_back()) all.append(pieces_.back(), 0, pieces_.back().size());
  all.sort_unique();
  held_ = held_distinct_ = all.size();
  owner_.held_bytes_ += all.bytes();
  pieces_.push_back(std::move(all));
}

// On this thread alone: another task of it could come to add to the lane.
void Collector::Lane::spill() {
  spilled_.push_back(spill_pieces(arity_, pieces_, tuning_, /*parallel=*/false));
  owner_.held_bytes_ -= bytes_in(pieces_);
  pieces_.clear();
  held_ = held_distinct_ = 0;
}

bool Collector::must_spill(size_t bytes) const {
  return overflow_ == Overflow::spill && arity_ != 0 && stoa::must_spill(bytes);
}

void Collector::expect(double rows, TermId id_bound) {
  STOA_ASSERT(dense_words_ == 0 && lanes_.all().empty());
  constexpr double kMostWords = 1U << 25;
  const size_t bound = (size_t{id_bound} + 63) / 64 * 64;
  const size_t own_words = bound / 64 * (arity_ == 2 ? bound : 1);
  const double words = static_cast<double>(own_words) * static_cast<double>(thread_count());
  if (arity_ == 0 || arity_ > 2 || words > std::min(2 * rows, kMostWords)) return;
  const double distinct_rows = std::min(rows, 64 * static_cast<double>(own_words));
  if (must_spill(static_cast<size_t>(words * sizeof(uint64_t) + distinct_rows * arity_ * sizeof(TermId))))
    return;
  dense_words_ = own_words;
  dense_bound_ = static_cast<TermId>(bound);
}

template <uint32_t kArity>
void Collector::Lane::add_dense(Columns columns, size_t count) {
  if (dense_.empty()) dense_ = Buffer<uint64_t>::zeroed(owner_.dense_words_);
  const TermId* first = columns.front();
  const TermId* last = columns.back();
  const size_t bound = owner_.dense_bound_;
  uint64_t* words = dense_.data();
  for (size_t i = 0; i < count; ++i) {
    if (std::max(first[i], last[i]) >= bound) [[unlikely]] {
      kArity == 1 ? add_single(first[i]) : add_pair(first[i], last[i]);
      continue;
    }
    const size_t bit = (kArity == 1 ? 0 : first[i] * bound) + last[i];
    words[bit / 64] |= uint64_t{1} << (bit % 64);
  }
}

void Collector::add(Columns columns, size_t count) {
  constexpr size_t kWordsWorthARow = 32;
  Lane& own = lane();
  if (dense_words_ == 0 || kWordsWorthARow * (own.rows_before_dense_ + count) < dense_words_) {
    own.rows_before_dense_ += count;
    return own.add(columns, count);
  }
  own.rows_before_dense_ = dense_words_;
  arity_ == 1 ? own.add_dense<1>(columns, count) : own.add_dense<2>(columns, count);
}

void Collector::add(const Run& run) {
  STOA_ASSERT(run.arity() == arity_);
  for (size_t begin = 0; begin < run.size(); begin += tuning_.buffer_rows) {
    const size_t end = std::min(begin + tuning_.buffer_rows, run.size());
    Pins pins;
    add(run.columns_of({static_cast<Row>(begin), static_cast<Row>(end)}, pins), end - begin);
  }
}

void Collector::add_row(std::span<const TermId> row) {
  absl::InlinedVector<const TermId*, 8> columns;
  for (const TermId& value : row) columns.push_back(&value);
  add(columns, 1);
}

std::vector<PackedRows> Collector::take_dense_pieces() {
  std::vector<Buffer<uint64_t>> bitmaps;
  for (Lane* lane : lanes_.all()) {
    if (!lane->dense_.empty()) bitmaps.push_back(std::move(lane->dense_));
  }
  if (bitmaps.empty()) return {};
  std::vector<PackedRows> pieces;
  const size_t grain = std::max<size_t>(tuning_.task_rows / 8, 1);
  for (size_t word = 0; word < dense_words_; word += grain) pieces.emplace_back(arity_);
  uint64_t* all = bitmaps.front().data();
  for_each_range(dense_words_, grain, [&](size_t begin, size_t end) {
    for (const Buffer<uint64_t>& other : std::span(bitmaps).subspan(1))
      std::transform(all + begin, all + end, other.data() + begin, all + begin, std::bit_or());
    PackedRows& piece = pieces[begin / grain];
    size_t rows = 0;
    for (size_t word = begin; word < end; ++word)
      rows += all[word] == 0 ? 0 : static_cast<size_t>(std::popcount(all[word]));
    piece.reserve(rows);
    const size_t row_words = dense_bound_ / 64;
    for (size_t word = begin; word < end; ++word) {
      if (all[word] == 0) continue;
      const auto first = static_cast<TermId>(word / row_words);
      const auto least = static_cast<TermId>(word % row_words * 64);
      for (uint64_t bits = all[word]; bits != 0; bits &= bits - 1) {
        const TermId last = least + static_cast<TermId>(std::countr_zero(bits));
        arity_ == 1 ? piece.append_single(last) : piece.append_pair(first, last);
      }
    }
  });
  return pieces;
}

std::vector<PackedRows> Collector::take_pieces() {
  const std::vector<Lane*> lanes = lanes_.all();
  size_t unsorted = 0;
  for (const Lane* lane : lanes) unsorted += lane->open_.size();
  for_each_task(
      lanes.size(), [&](size_t i) { lanes[i]->open_.sort_unique(); }, unsorted > tuning_.task_rows / 4);

  std::vector<PackedRows> pieces = take_dense_pieces();
  for (Lane* lane : lanes) {
    pieces.push_back(std::move(lane->open_));
    std::ranges::move(lane->pieces_, std::back_inserter(pieces));
  }
  return pieces;
}

RunPtr Collector::finish(const Relation* known) {
  std::vector<PackedRows> pieces = take_pieces();
  std::vector<RunPtr> spilled;
  for (Lane* lane : lanes_.all()) std::ranges::move(lane->spilled_, std::back_inserter(spilled));
  if (!spilled.empty() || must_spill(2 * bytes_in(pieces))) {
    spilled.push_back(spill_pieces(arity_, pieces, tuning_, /*parallel=*/true));
    pieces.clear();
    if (spilled.size() == 1 && (known == nullptr || known->empty())) return spilled[0];
    return unite_many_on_disk(std::move(spilled), known, tuning_);
  }

  size_t total = 0;
  for (const PackedRows& piece : pieces) total += piece.size();
  const size_t range_rows = std::max({std::min(total / (4 * thread_count()), tuning_.buffer_rows),
                                      tuning_.task_rows / 4, total / 4096, size_t{1}});
  const PackedRows splitters =
      total > range_rows ? choose_splitters(arity_, pieces, range_rows) : PackedRows(arity_);

  const bool may_keep_all = splitters.size() != 0 && (known == nullptr || known->empty());
  if (may_keep_all && total <= limits::kRowsInRelation && seem_disjoint(pieces, splitters))
    return gather_in_place(arity_, pieces, splitters);

  std::vector<RunPtr> ranges(splitters.size() + 1);
  for_each_task(ranges.size(), [&](size_t i) {
    const std::shared_ptr<Run> run = gather_range(arity_, pieces, splitters, i);
    if (known != nullptr) run->truncate(known->drop_known(run->fill_at(0), run->size()));
    ranges[i] = run;
  });
  pieces.clear();
  if (ranges.size() == 1 && 2 * ranges[0]->size() >= total) return ranges[0];
  return concatenate_runs(arity_, std::move(ranges), tuning_);
}

RunPtr make_run(uint32_t arity, size_t rows, std::span<const TermId> values, const Tuning& tuning) {
  Collector collector(arity, tuning);
  for (size_t row = 0; row < rows; ++row) collector.add_row(values.subspan(row * arity, arity));
  return collector.finish();
}

RunPtr unite_runs(uint32_t arity, std::span<const RunPtr> runs, const Tuning& tuning) {
  std::vector<RunPtr> filled;
  std::ranges::copy_if(runs, std::back_inserter(filled), [](const RunPtr& run) { return run->size() != 0; });
  if (filled.size() == 1) return filled[0];
  size_t rows = 0;
  for (const RunPtr& run : filled) rows += run->size();
  Collector all(arity, tuning, Overflow::spill);
  for_each_task(
      filled.size(), [&](size_t i) { all.add(*filled[i]); }, rows > tuning.task_rows);
  return all.finish();
}

RunPtr project_run(const Run& run, std::span<const uint32_t> columns, const Tuning& tuning,
                   Overflow overflow) {
  const bool swaps_pairs = run.arity() == 2 && std::ranges::equal(columns, std::array{1U, 0U});
  const size_t copies = run.resident() ? 1 : 2;
  if (swaps_pairs && (overflow == Overflow::fail || !must_spill(copies * run.size() * 2 * sizeof(TermId))))
    return transpose_run(run, tuning);
  Collector collector(static_cast<uint32_t>(columns.size()), tuning, overflow);
  for_each_range(run.size(), tuning.buffer_rows, [&](size_t begin, size_t end) {
    Pins pins;
    const std::vector<const TermId*> all =
        run.columns_of({static_cast<Row>(begin), static_cast<Row>(end)}, pins);
    std::vector<const TermId*> chosen;
    for (const uint32_t column : columns) chosen.push_back(all[column]);
    collector.add(chosen, end - begin);
  });
  return collector.finish();
}

}  // namespace stoa
