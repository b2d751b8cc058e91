#include "query/expression/term_ranking.h"

#include <algorithm>
#include <atomic>
#include <deque>
#include <utility>

#include "core/assert.h"
#include "core/hash_tables.h"
#include "core/parallel_sort.h"
#include "core/tasks.h"
#include "core/value/sort_key.h"
#include "storage/encoding/bytes.h"
#include "storage/relation/collector.h"
#include "storage/relation/sort_keys.h"
#include "storage/spill/spilled_bytes.h"

namespace stoa {
namespace {

SortKey key_from_text(std::string_view text, TermId id) {
  return id == kNoTerm ? SortKey() : SortKey(Value::of_key(text, id), text, id);
}

// Terms in order on disk, each as its id and its text. They are written, and then read once.
class SpilledKeys {
 public:
  void write(TermId id, std::string_view text, const Tuning& tuning) {
    put_number(unwritten_, id);
    put_string(unwritten_, text);
    if (unwritten_.size() >= tuning.block_rows * sizeof(TermId)) write_block();
  }

  void start_reading() {
    if (!unwritten_.empty()) write_block();
    unwritten_.shrink_to_fit();
  }

  // False at the end. The key before this one stays valid too.
  bool advance() {
    if (unread_.rest().empty()) {
      if (blocks_.empty()) return false;
      earlier_block_ = std::exchange(block_, Buffer<char>(blocks_.front().size()));
      blocks_.front().read(0, block_.data(), block_.size());
      blocks_.pop_front();
      unread_ = ByteReader({block_.data(), block_.size()});
    }
    const auto id = static_cast<TermId>(unread_.number());
    key_ = key_from_text(unread_.string(), id);
    return true;
  }

  const SortKey& key() const { return key_; }

 private:
  void write_block() {
    blocks_.emplace_back(std::array{std::string_view(unwritten_)});
    unwritten_.clear();
  }

  std::string unwritten_;
  std::deque<SpilledBytes> blocks_;
  Buffer<char> block_;
  Buffer<char> earlier_block_;
  ByteReader unread_{{}};
  SortKey key_;
};

// A merge sort of terms by their keys. It copies those whose page the cache may evict.
class TermSorter {
 public:
  TermSorter(const Dictionary& dictionary, const Tuning& tuning) : dictionary_(dictionary), tuning_(tuning) {}

  // Requires that the ids ascend, from one call to the next too. How long their keys are is not known
  // beforehand, so each step adds half of what has fitted so far.
  void add(std::span<const TermId> terms) {
    while (!terms.empty()) {
      const size_t count = std::min(terms.size(), std::max(tuning_.batch_rows, ids_.size() / 2));
      read_keys(terms.first(count));
      terms = terms.subspan(count);
      if (must_spill(copied_bytes_ + 2 * ids_.size() * kBytesATerm)) spill();
    }
  }

  // Calls `visit(id, rank)` in the order of the terms.
  template <class Visit>
  void finish(Visit visit) {
    uint32_t rank = 0;
    std::optional<SortKey> previous;
    const auto take = [&](const SortKey& key) {
      if (previous && *previous < key) ++rank;
      previous = key;
      visit(key.id(), rank);
    };
    if (spilled_.empty()) {
      sort();
      std::for_each(keys_.data(), keys_.data() + keys_.size(), take);
    } else {
      spill();
      merge(take);
    }
  }

 private:
  static constexpr size_t kBytesATerm = sizeof(TermId) + sizeof(std::string_view) + sizeof(SortKey);

  void read_keys(std::span<const TermId> terms) {
    const size_t grain = std::max<size_t>(tuning_.task_rows / 4, 1);
    const size_t first_arena = copies_.size();
    copies_.resize(first_arena + terms.size() / grain + 1);
    ids_.append(terms);
    std::string_view* texts = texts_.extend(terms.size());
    SortKey* keys = keys_.extend(terms.size());
    for_each_range(terms.size(), grain, [&](size_t begin, size_t end) {
      Pins pins;
      size_t copied = 0;
      for (size_t i = begin; i < end; ++i) {
        const TermId id = terms[i];
        pins.trim();
        texts[i] = dictionary_.key(id, pins);
        if (id != kNoTerm && dictionary_.lasting_page_of(id) != nullptr) {
          texts[i] = dictionary_.key(id);
          keys[i] = SortKey(dictionary_.value(id), texts[i], id);
          continue;
        }
        char* copy = copies_[first_arena + begin / grain].take(texts[i].size());
        texts[i] = {copy, std::ranges::copy(texts[i], copy).out};
        keys[i] = key_from_text(texts[i], id);
        copied += texts[i].size();
      }
      copied_bytes_ += copied;
    });
  }

  void sort() { sort_in_parallel(std::span(keys_.data(), keys_.size()), tuning_.task_rows); }

  void spill() {
    sort();
    SpilledKeys& run = spilled_.emplace_back();
    const std::span ids(ids_.data(), ids_.size());
    for (const SortKey& key : std::span(keys_.data(), keys_.size())) {
      const auto place = static_cast<size_t>(std::ranges::lower_bound(ids, key.id()) - ids.begin());
      run.write(key.id(), texts_[place], tuning_);
    }
    run.start_reading();
    ids_ = {};
    texts_ = {};
    keys_ = {};
    copies_.clear();
    copied_bytes_ = 0;
  }

  template <class Take>
  void merge(Take take) {
    const auto comes_later = [](const SpilledKeys* a, const SpilledKeys* b) { return b->key() < a->key(); };
    std::vector<SpilledKeys*> heap;
    for (SpilledKeys& run : spilled_) {
      if (run.advance()) heap.push_back(&run);
    }
    std::ranges::make_heap(heap, comes_later);
    while (!heap.empty()) {
      std::ranges::pop_heap(heap, comes_later);
      take(heap.back()->key());
      if (heap.back()->advance()) {
        std::ranges::push_heap(heap, comes_later);
      } else {
        heap.pop_back();
      }
    }
  }

  const Dictionary& dictionary_;
  const Tuning& tuning_;
  // The terms that are in memory. The keys are in the order of the ids until they are sorted.
  Buffer<TermId> ids_;
  Buffer<std::string_view> texts_;
  Buffer<SortKey> keys_;
  std::deque<TermArena> copies_;
  std::atomic<size_t> copied_bytes_ = 0;
  std::deque<SpilledKeys> spilled_;
};

// `rank_of` maps each term to 0 at first.
template <class Ranks>
std::vector<uint32_t> rank_with(Ranks& rank_of, const Dictionary& dictionary, std::span<const TermId> terms,
                                const Tuning& tuning) {
  std::vector<TermId> distinct;
  for (const TermId term : terms) {
    if (std::exchange(rank_of[term], 1) == 0) distinct.push_back(term);
  }
  sort_keys(distinct.data(), distinct.size(), 1);
  TermSorter sorter(dictionary, tuning);
  sorter.add(distinct);
  sorter.finish([&](TermId term, uint32_t rank) { rank_of[term] = rank; });
  std::vector<uint32_t> ranks(terms.size());
  for_each_range(terms.size(), std::max(tuning.task_rows, kDefaultTuning.task_rows),
                 [&](size_t begin, size_t end) {
                   for (size_t i = begin; i < end; ++i) ranks[i] = rank_of[terms[i]];
                 });
  return ranks;
}

}  // namespace

// Mapping an array for all ids costs more than ranking a few terms, which takes no second thread either.
std::vector<uint32_t> rank_terms(const Dictionary& dictionary, std::span<const TermId> terms,
                                 const Tuning& tuning) {
  if (terms.size() <= tuning.task_rows) {
    HashMap<TermId, uint32_t> of_few;
    return rank_with(of_few, dictionary, terms, tuning);
  }
  const size_t ids = size_t{dictionary.id_bound()} + 1;
  if (!must_spill(ids * sizeof(uint32_t))) {
    SparseArray<uint32_t> of_all(ids);
    return rank_with(of_all, dictionary, terms, tuning);
  }
  return RankTable(dictionary, *make_run(1, terms.size(), terms, tuning), tuning).ranks_of(terms);
}

RankTable::RankTable(const Dictionary& dictionary, const Run& terms, const Tuning& tuning)
    : block_rows_(tuning.block_rows) {
  STOA_ASSERT(terms.arity() == 1);
  TermSorter sorter(dictionary, tuning);
  for (size_t begin = 0; begin < terms.size(); begin += tuning.buffer_rows) {
    const RowRange rows{static_cast<Row>(begin),
                        static_cast<Row>(std::min(begin + tuning.buffer_rows, terms.size()))};
    Pins pins;
    sorter.add({terms.columns_of(rows, pins)[0], rows.size()});
  }
  Collector ranks(2, tuning, Overflow::spill);
  sorter.finish([&](TermId term, uint32_t rank) { ranks.lane().add_pair(term, rank); });
  rows_ = ranks.finish();
}

std::vector<uint32_t> RankTable::ranks_of(std::span<const TermId> terms) const {
  Buffer<uint32_t> sorted(2 * terms.size());  // a position, and its term as the upper half
  for (size_t i = 0; i < terms.size(); ++i) {
    sorted[2 * i] = static_cast<uint32_t>(i);
    sorted[2 * i + 1] = terms[i];
  }
  sort_keys(sorted.data(), terms.size(), 2);

  std::vector<uint32_t> ranks(terms.size());
  Pins pins;
  RowRange near;
  for (size_t i = 0; i < terms.size(); ++i) {
    const TermId term = sorted[2 * i + 1];
    if (near.size() == 0 || rows_->column(0)[near.end - 1] < term) {
      pins.release();
      near.begin = rows_->lower_bound({&term, 1});
      near.end = static_cast<Row>(std::min(near.begin + block_rows_, rows_->size()));
      STOA_ASSERT(near.size() != 0);
      rows_->load(near, pins);
    }
    const TermId* known = rows_->column(0);
    if (known[near.begin] != term)
      near.begin = static_cast<Row>(std::lower_bound(known + near.begin, known + near.end, term) - known);
    STOA_ASSERT(known[near.begin] == term);
    ranks[sorted[2 * i]] = rows_->column(1)[near.begin];
  }
  return ranks;
}

}  // namespace stoa
