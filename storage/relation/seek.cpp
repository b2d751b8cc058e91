#include "storage/relation/seek.h"

#include <algorithm>
#include <array>
#include <vector>

#include "core/simd.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "storage/relation/seek.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace stoa::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

constexpr size_t kNearSeeksForAFarOne = 128;

// How many of the next Run::kPadding values are below `key`, counting only up to the first that is not.
HWY_INLINE size_t leading_below(const TermId* values, TermId key) {
  const hn::CappedTag<TermId, Run::kPadding> tag;
  const auto wanted = hn::Set(tag, key);
  for (size_t i = 0; i < Run::kPadding; i += hn::Lanes(tag)) {
    const intptr_t lane = hn::FindFirstTrue(tag, hn::Not(hn::Lt(hn::LoadU(tag, values + i), wanted)));
    if (lane >= 0) return i + static_cast<size_t>(lane);
  }
  return Run::kPadding;
}

// The first row of [begin, end) whose value is not below `key`.
HWY_INLINE Row bisect(const TermId* values, size_t begin, size_t end, TermId key) {
  size_t length = end - begin;
  while (length > Run::kPadding) {
    const size_t half = length / 2;
    begin += values[begin + half - 1] < key ? half : 0;
    length -= half;
  }
  return static_cast<Row>(std::min(begin + leading_below(values + begin, key), end));
}

// As bisect(), when the row is probably near `begin`.
HWY_INLINE Row gallop(const TermId* values, size_t begin, size_t end, TermId key) {
  const size_t near = leading_below(values + begin, key);
  if (HWY_LIKELY(near < Run::kPadding || begin + near >= end))
    return static_cast<Row>(std::min(begin + near, end));
  size_t step = Run::kPadding;
  for (begin += step; begin + step < end && values[begin + step - 1] < key; step *= 2) begin += step;
  return bisect(values, begin, std::min(begin + step, end), key);
}

// The rows from `first` on that hold `key`.
HWY_INLINE RowRange extent(const TermId* values, Row first, Row end, TermId key) {
  if (first == end || values[first] != key) return {first, first};
  return {first, values[end - 1] == key ? end : gallop(values, first, end, key + 1)};
}

// Finds keys in the first column: through the directory if there is one, else from the last position.
class FirstColumn {
 public:
  explicit FirstColumn(const Run& run)
      : run_(run), values_(run.column(0)), size_(run.rows().end), directory_(run.key_index().directory()) {}

  HWY_INLINE RowRange find(TermId key) {
    if (directory_ != nullptr) {
      const TermId offset = key - directory_->min;
      if (offset > directory_->span) return {};
      const uint32_t* bucket = &directory_->offsets[offset >> directory_->shift];
      if (directory_->shift == 0) return {bucket[0], bucket[1]};
      return extent(values_, bisect(values_, bucket[0], bucket[1], key), bucket[1], key);
    }
    const Row first =
        key > key_ ? gallop(values_, position_, size_, key) : bisect(values_, 0, position_, key);
    const RowRange range = extent(values_, first, size_, key);
    far_seeks_ += range.end - position_ > Run::kPadding ? 1 : 0;  // a step back wraps around, and is far
    ++seeks_;
    key_ = key;
    position_ = range.end;
    return range;
  }

  // Whether the next Run::kPadding keys are just the run's next values, with one row each: so it is where two
  // properties have one value for the same subjects. If so, it passes over those rows.
  HWY_INLINE bool take_in_step(const TermId* keys) {
    if (directory_ != nullptr || size_ - position_ <= Run::kPadding || values_[position_] != keys[0])
      return false;
    const hn::CappedTag<TermId, Run::kPadding> tag;
    for (size_t i = 0; i < Run::kPadding; i += hn::Lanes(tag)) {
      const auto values = hn::LoadU(tag, values_ + position_ + i);
      const auto is_last = hn::Lt(values, hn::LoadU(tag, values_ + position_ + i + 1));
      if (!hn::AllTrue(tag, hn::And(hn::Eq(values, hn::LoadU(tag, keys + i)), is_last))) return false;
    }
    key_ = keys[Run::kPadding - 1];
    position_ += Run::kPadding;
    return true;
  }

  Row position() const { return position_; }

  // Fetches the start of the key's rows in another column, for a find() that is soon to come.
  HWY_INLINE void prefetch(TermId key, const TermId* column) const {
    if (directory_ == nullptr) return;
    const uint32_t* bucket =
        &directory_->offsets[std::min(key - directory_->min, directory_->span) >> directory_->shift];
    __builtin_prefetch(column + bucket[0]);
    __builtin_prefetch(column + bucket[1]);
  }

  // A stored run outlasts the join, so in the end even its near seeks pay for a directory.
  void settle() const {
    const size_t of_near = run_.is_stored() ? seeks_ / kNearSeeksForAFarOne : 0;
    run_.key_index().count_far_seeks(far_seeks_ + of_near, {values_, size_});
  }

 private:
  const Run& run_;
  const TermId* values_;
  Row size_;
  const KeyIndex::Directory* directory_;
  TermId key_ = 0;
  Row position_ = 0;
  size_t seeks_ = 0;
  size_t far_seeks_ = 0;
};

// With an offset for every key, a seek has no branch, and the cache misses of a batch overlap.
template <class Report>
HWY_INLINE void seek_by_offsets(const KeyIndex::Directory& directory, std::span<const TermId> keys,
                                Report report) {
  const uint32_t* offsets = directory.offsets.data();
  const TermId min = directory.min;
  const size_t beyond = size_t{directory.span} + 1;
  for (size_t i = 0; i < keys.size(); ++i) {
    const size_t bucket = std::min<size_t>(keys[i] - min, beyond);
    report(i, RowRange{offsets[bucket], offsets[std::min(bucket + 1, beyond)]});
  }
}

template <class Report>
HWY_INLINE void seek_first_column(const Run& run, std::span<const TermId> keys, Report report) {
  const KeyIndex::Directory* directory = run.key_index().directory();
  if (directory != nullptr && directory->shift == 0) return seek_by_offsets(*directory, keys, report);
  FirstColumn column(run);
  RowRange group;
  for (size_t begin = 0; begin < keys.size(); begin += Run::kPadding) {
    const size_t end = std::min(begin + Run::kPadding, keys.size());
    const Row first = column.position();
    if (end - begin == Run::kPadding && column.take_in_step(&keys[begin])) {
      for (Row i = 0; i < Run::kPadding; ++i) report(begin + i, RowRange{first + i, first + i + 1});
      group = {column.position() - 1, column.position()};
      continue;
    }
    for (size_t i = begin; i < end; ++i) {
      if (i == 0 || keys[i] != keys[i - 1]) group = column.find(keys[i]);
      report(i, group);
    }
  }
  column.settle();
}

// Reports the keys from `i` on that agree in their first two columns, which `rows` have. Returns where they
// end.
template <class Report>
HWY_INLINE size_t seek_later_columns(const Run& run, Columns keys, size_t i, size_t count, RowRange rows,
                                     Report report) {
  const TermId first_key = keys[0][i];
  const TermId second_key = keys[1][i];
  const bool is_whole = keys.size() == 3 && run.arity() == 3;
  do {
    RowRange range = rows;
    for (size_t c = 2; c < keys.size() && range.size() != 0; ++c) {
      const TermId* values = run.column(c);
      const TermId key = keys[c][i];
      const Row first = bisect(values, range.begin, range.end, key);
      const auto is_there = static_cast<Row>(first < range.end) & static_cast<Row>(values[first] == key);
      range = is_whole ? RowRange{first, first + is_there} : extent(values, first, range.end, key);
    }
    report(i++, range);
  } while (i < count && keys[1][i] == second_key && keys[0][i] == first_key);
  return i;
}

// Whether most keys have a first column of their own.
HWY_INLINE bool are_scattered(std::span<const TermId> keys) {
  size_t changes = 0;
  for (size_t i = 1; i < keys.size(); ++i) changes += keys[i] != keys[i - 1] ? 1 : 0;
  return 3 * changes > keys.size();
}

// Searches in the second column that advance together, so that their cache misses overlap. None has a branch
// that depends on its key.
class Searches {
 public:
  static constexpr size_t kMost = 128;

  Searches(const Run& run, const TermId* keys) : values_(run.column(1)), keys_(keys) {}

  HWY_INLINE void add(size_t number, RowRange group) {
    __builtin_prefetch(values_ + group.begin);
    all_[count_] = {static_cast<uint32_t>(number), group.begin, static_cast<Row>(group.size()), group.end};
    count_ += group.size() != 0 ? 1 : 0;
  }

  // Calls found(number, first, end) for the keys that their groups may have. `first` is the lower bound.
  template <class Found>
  HWY_INLINE void finish(Found found) {
    std::array<uint8_t, kMost> wide;  // filled as far as it is read
    size_t wides = 0;
    size_t kept = 0;
    for (const Search& search : std::span(all_.data(), std::exchange(count_, 0))) {
      const TermId key = keys_[search.number];
      const size_t is_within = size_t{values_[search.begin] <= key} & size_t{key <= values_[search.end - 1]};
      wide[wides] = static_cast<uint8_t>(kept);
      wides += is_within & size_t{search.length > Run::kPadding};
      all_[kept] = search;
      kept += is_within;
    }
    while (wides != 0) {
      for (const uint8_t i : std::span(wide.data(), std::exchange(wides, 0))) {
        Search& search = all_[i];
        const Row half = search.length / 2;
        search.begin += half * Row{values_[search.begin + half - 1] < keys_[search.number]};
        search.length -= half;
        wide[wides] = i;
        wides += search.length > Run::kPadding ? 1 : 0;
      }
    }
    for (const Search& search : std::span(all_.data(), kept)) {
      const size_t below = leading_below(values_ + search.begin, keys_[search.number]);
      found(search.number, search.begin + static_cast<Row>(below), search.end);
    }
  }

 private:
  struct Search {
    uint32_t number;
    Row begin, length;  // of the rows that are left
    Row end;            // of the group
  };

  const TermId* values_;
  const TermId* keys_;
  std::array<Search, kMost> all_;
  size_t count_ = 0;
};

// For keys of two columns. Requires a directory with an offset for every key.
template <class Report>
HWY_INLINE void seek_scattered(const Run& run, Columns keys, size_t count, Report report) {
  const TermId* second = run.column(1);
  const bool is_whole = run.arity() == 2;
  Searches searches(run, keys[1]);
  for (size_t begin = 0; begin < count; begin += Searches::kMost) {
    seek_by_offsets(*run.key_index().directory(), {keys[0] + begin, std::min(Searches::kMost, count - begin)},
                    [&](size_t i, RowRange group) {
                      report(begin + i, RowRange{});
                      searches.add(begin + i, group);
                    });
    searches.finish([&](size_t i, Row first, Row end) {
      const TermId key = keys[1][i];
      report(i, RowRange{first,
                         is_whole ? first + Row{second[first] == key} : gallop(second, first, end, key + 1)});
    });
  }
}

// Calls report(i, rows) for each key, perhaps after a call without rows.
// `kWhole` says that two keys make a whole row, which has no duplicates to pass.
template <bool kWhole, class Report>
HWY_INLINE void seek_all(const Run& run, Columns keys, size_t count, Report report) {
  constexpr size_t kKeysAhead = 12;
  const TermId* first_keys = keys[0];
  if (keys.size() == 1) return seek_first_column(run, {first_keys, count}, report);
  const KeyIndex::Directory* directory = run.key_index().directory();
  if (keys.size() == 2 && directory != nullptr && directory->shift == 0 && are_scattered({first_keys, count}))
    return seek_scattered(run, keys, count, report);
  FirstColumn first_column(run);
  const TermId* second_keys = keys[1];
  const TermId* second = run.column(1);
  for (size_t i = 0; i < count;) {
    first_column.prefetch(first_keys[std::min(i + kKeysAhead, count - 1)], second);
    const TermId first_key = first_keys[i];
    const RowRange group = first_column.find(first_key);
    Row position = group.begin;
    TermId previous = ~TermId{0};
    // Near terms have near ids, so what a recursive rule adds is often beyond both ends of what it had.
    const TermId least = group.size() == 0 ? 1 : second[group.begin];
    const TermId most = group.size() == 0 ? 0 : second[group.end - 1];
    while (i < count && first_keys[i] == first_key) {
      const TermId key = second_keys[i];
      if (key < least || key > most) {
        report(i++, RowRange{});
        continue;
      }
      position = key >= previous ? gallop(second, position, group.end, key)
                                 : bisect(second, group.begin, group.end, key);
      previous = key;
      if constexpr (kWhole) {
        report(i++, RowRange{position, position + (static_cast<Row>(position < group.end) &
                                                   static_cast<Row>(second[position] == key))});
      } else {
        i = seek_later_columns(run, keys, i, count, extent(second, position, group.end, key), report);
      }
    }
  }
  first_column.settle();
}

}  // namespace

void resident_ranges(const Run& run, Columns keys, size_t count, RowRange* out) {
  seek_all<false>(run, keys, count, [out](size_t i, RowRange range) { out[i] = range; });
}

void resident_present(const Run& run, Columns keys, size_t count, uint8_t* found) {
  const auto report = [found](size_t i, RowRange range) { found[i] |= range.size() != 0 ? 1 : 0; };
  if (run.arity() == 2) return seek_all<true>(run, keys, count, report);
  seek_all<false>(run, keys, count, report);
}

}  // namespace stoa::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace stoa {
namespace {

// The values that a run's first column may have. Finding them decodes two blocks, which a few keys do not
// repay.
struct Extent {
  Extent(const Run& run, size_t keys) {
    constexpr size_t kFewKeys = 16;
    if (keys < kFewKeys) return;
    const Row last = run.rows().end - 1;
    Pins pins;
    run.load({0, 1}, pins);
    run.load({last, last + 1}, pins);
    least = run.column(0)[0];
    most = run.column(0)[last];
  }
  bool covers(TermId key) const { return least <= key && key <= most; }

  TermId least = 0;
  TermId most = ~TermId{0};
};

// A stored run is searched block by block until that has cost about as much as decoding all of it, and for
// good if there is no room for that. Keys beyond its ends cost nothing: so are most of a later load's.
bool search_in_memory(const Run& run, Columns keys, size_t count, Pins& pins) {
  if (keys.empty() || run.size() == 0) return false;
  if (run.pin_if_whole(pins)) return true;
  const Extent extent(run, count);
  const auto seeks = static_cast<size_t>(
      std::count_if(keys[0], keys[0] + count, [&](TermId key) { return extent.covers(key); }));
  const bool has_paid = seeks != 0 && run.key_index().count_cold_seeks(seeks) * 32 > run.size();
  return has_paid ? run.load_whole(pins) : run.resident();
}

template <class Report>
void seek_one_by_one(const Run& run, Columns keys, size_t count, Report report) {
  const Extent extent(run, keys.empty() || run.size() == 0 ? 0 : count);
  std::vector<TermId> key(keys.size());
  Pins pins;
  for (size_t i = 0; i < count; ++i) {
    if (!keys.empty() && !extent.covers(keys[0][i])) {
      report(i, RowRange{});
      continue;
    }
    for (size_t c = 0; c < keys.size(); ++c) key[c] = keys[c][i];
    pins.trim();
    report(i, run.equal_range(key, pins));
  }
}

}  // namespace

void seek_ranges(const Run& run, Columns keys, size_t count, RowRange* out) {
  Pins pins;
  if (search_in_memory(run, keys, count, pins)) return STOA_DISPATCH(resident_ranges)(run, keys, count, out);
  seek_one_by_one(run, keys, count, [out](size_t i, RowRange range) { out[i] = range; });
}

void seek_present(const Run& run, Columns keys, size_t count, uint8_t* found) {
  Pins pins;
  if (!search_in_memory(run, keys, count, pins)) {
    return seek_one_by_one(run, keys, count,
                           [found](size_t i, RowRange range) { found[i] |= range.size() != 0 ? 1 : 0; });
  }
  if (keys.size() == 1) {
    run.key_index().count_membership_tests(count, {run.column(0), run.size()});
    if (const KeyIndex::Bitmap* bitmap = run.key_index().bitmap()) {
      const TermId* values = keys[0];
      const uint64_t* words = bitmap->words.data();
      const TermId min = bitmap->min;
      const TermId span = bitmap->span;
      for (size_t i = 0; i < count; ++i) {
        const TermId offset = values[i] - min;
        const TermId bit = std::min(offset, span);
        found[i] |= static_cast<uint8_t>((words[bit / 64] >> (bit % 64)) & (offset <= span ? 1 : 0));
      }
      return;
    }
  }
  STOA_DISPATCH(resident_present)(run, keys, count, found);
}

}  // namespace stoa
#endif
