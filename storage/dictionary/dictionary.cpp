#include "storage/dictionary/dictionary.h"

#include <fmt/core.h>
#include <tbb/enumerable_thread_specific.h>

#include <array>
#include <mutex>
#include <optional>

#include "core/assert.h"
#include "core/fault.h"
#include "core/hash.h"
#include "core/limits.h"
#include "core/tasks.h"
#include "core/value/value.h"
#include "storage/dictionary/page_codec.h"
#include "storage/dictionary/sorted_entries.h"
#include "storage/dictionary/value_column.h"

namespace stoa {
namespace {

constexpr size_t kMostPages = limits::kTerms / TermPage::kTerms;
constexpr size_t kBatch = 128;
constexpr size_t kPagesToEncode = 16;  // in a task

// What the table and the stored index keep of a hash.
uint32_t upper_half(uint64_t hash) { return static_cast<uint32_t>(hash >> 32); }

// Whether many are unlikely to be in the cache. A file's vocabulary has the first ids, what it has just
// mentioned the newest, and a sorted column goes from each id to a near one.
bool are_scattered(std::span<const TermId> ids, TermId newest) {
  constexpr TermId kCached = 1U << 16;
  constexpr TermId kNear = 1U << 12;
  if (newest <= 2 * kCached) return false;
  uint32_t far = 0;
  for (size_t i = 1; i < ids.size(); ++i) {
    const bool jumps = ids[i] - ids[i - 1] + kNear > 2 * kNear;
    far += uint32_t{jumps} & uint32_t{ids[i] - kCached < newest - 2 * kCached};
  }
  return far > ids.size() / 8;
}

// Terms that share pages. Numbers and dates lie apart from long texts, so reading them decodes none of those.
enum Shelf : size_t { kResources, kStrings, kTypedLiterals };

Shelf shelf_of(std::string_view key) {
  if (!is_literal(key)) return kResources;
  return key.ends_with('>') ? kTypedLiterals : kStrings;
}

bool is_canonical_integer(std::string_view key) {
  constexpr std::string_view kAfterInteger = "\"^^<http://www.w3.org/2001/XMLSchema#integer>";
  if (!key.ends_with(kAfterInteger)) return false;
  std::string_view digits = key.substr(1, key.size() - 1 - kAfterInteger.size());
  if (digits == "0") return true;
  if (digits.starts_with('-')) digits.remove_prefix(1);
  return !digits.starts_with('0') && std::ranges::all_of(digits, [](char c) { return c >= '0' && c <= '9'; });
}

// From a slot to its key are two more cache misses. This takes each step for a whole batch, so they overlap.
void prefetch_keys(const Dictionary& dictionary, const TermTable::Visit& visit,
                   std::span<const uint64_t> hashes) {
  std::array<TermId, kBatch> ids;  // filled next
  size_t count = 0;
  for (const uint64_t hash : hashes) {
    size_t slot = visit.home(upper_half(hash));
    uint64_t entry = visit.read(slot);
    while (entry != 0 && TermTable::hash_of(entry) != upper_half(hash))
      entry = visit.read(slot = visit.next(slot));
    if (entry == 0) continue;
    const TermId id = TermTable::id_of(entry);
    const TermPage* page = dictionary.lasting_page_of(id);
    if (page == nullptr) continue;
    page->prefetch_place(id % TermPage::kTerms);
    ids[count++] = id;
  }
  for (const TermId id : std::span(ids.data(), count))
    dictionary.lasting_page_of(id)->prefetch_key(id % TermPage::kTerms);
}

// Through the cache, since a load may mention a term of every stored page.
[[gnu::noinline]] bool has_stored_key(const Dictionary& dictionary, TermId id, std::string_view key) {
  Pins pins;
  return dictionary.key(id, pins) == key;
}

bool has_key(const Dictionary& dictionary, TermId id, std::string_view key) {
  const TermPage* page = dictionary.lasting_page_of(id);
  return page != nullptr ? page->key(id % TermPage::kTerms) == key : has_stored_key(dictionary, id, key);
}

}  // namespace

// A thread's open pages, one for each Shelf.
struct Dictionary::Lane {
  Dictionary* owner = nullptr;
  std::array<TermPage*, 3> pages{};
  std::array<uint32_t, 3> numbers{};
  size_t table_room = 0;
  bool scattered = false;  // the last batch was
  TermArena keys;
};

struct Dictionary::Lanes {
  std::once_flag needed;  // a query needs none, and would have to start oneTBB's allocator
  std::optional<tbb::enumerable_thread_specific<Lane>> of_thread;
  TermArena first_key;
  TermArena new_pages;  // those beyond the stored and packed ones
  std::mutex mutex;
  std::array<std::vector<uint32_t>, 2> unfilled;  // pages that no lane has taken up yet
};

Dictionary::Dictionary(StoredTerms stored, PageReader read_page)
    : stored_(std::move(stored)),
      read_page_(std::move(read_page)),
      pages_(kMostPages),
      cached_pages_(std::make_unique<CachedPages>(stored_.literal_pages.size())),
      literal_pages_(kMostPages),
      page_count_(static_cast<uint32_t>(stored_.literal_pages.size())),
      packed_bound_(page_count_),
      has_only_plain_literals_(std::ranges::count(stored_.literal_pages, true) == 0) {
  std::ranges::copy(stored_.literal_pages, literal_pages_.data());
  start_lanes();
  if (page_count_ == 0) {
    pages_[open_page(false)]->append("", lanes_->first_key);  // takes the id kNoTerm
    lanes_->unfilled[0].push_back(0);
  }
}

Dictionary::~Dictionary() {
  for (uint32_t page = 0; page < page_count_; ++page) drop_page(page);
}

void Dictionary::start_lanes(KeyRoom room) {
  if (room == KeyRoom::kept && lanes_->of_thread) {
    for (Lane& lane : *lanes_->of_thread) {
      lane.pages = {};
      lane.keys.rewind();
    }
    lanes_->new_pages.rewind();
    lanes_->unfilled = {};
  } else {
    lanes_ = std::make_unique<Lanes>();
  }
  const auto offer = [this](uint32_t page) {
    if (size_of(page) < TermPage::kTerms) lanes_->unfilled[literal_pages_[page]].push_back(page);
  };
  for (const auto& [page, terms] : stored_.unfilled_pages) offer(page);
  for (auto page = static_cast<uint32_t>(stored_.literal_pages.size()); page < page_count_; ++page)
    offer(page);
}

void Dictionary::drop_page(uint32_t number) {
  TermPage* page = pages_[number];
  if (page == nullptr) return;
  pages_[number] = nullptr;
  if (number < packed_bound_) {
    delete page;
  } else {
    std::destroy_at(page);  // it lies in the lanes' arena
  }
}

uint32_t Dictionary::stored_size(uint32_t page) const {
  if (page >= stored_.literal_pages.size()) return 0;
  return stored_.size_of(page);
}

uint32_t Dictionary::size_of(uint32_t page) const {
  return pages_[page] != nullptr ? pages_[page]->size() : std::max(stored_size(page), packed_size(page));
}

std::unique_ptr<TermPage> Dictionary::decode(uint32_t page) const {
  if (packed_size(page) != 0) return decode_page(packed_[page].bytes, packed_[page].size);
  return stored_size(page) == 0 ? std::make_unique<TermPage>() : read_page_(page, stored_size(page));
}

TermPage& Dictionary::read_page(uint32_t number) const {
  std::unique_ptr<TermPage> page = decode(number);
  TermPage* first = nullptr;
  return std::atomic_ref(pages_[number]).compare_exchange_strong(first, page.get()) ? *page.release()
                                                                                    : *first;
}

const TermPage& Dictionary::pin_page(uint32_t number, Pins& pins) const {
  if (packed_size(number) != 0 || number >= stored_.literal_pages.size()) return read_page(number);
  if (!cached_pages_->knows(number) && Reservation::has_room_for(sizeof(TermPage))) {
    const TermPage& page = read_page(number);
    reservation_.take(page.decoded_bytes());
    return page;
  }
  return cached_pages_->pin(number, pins, [&] { return read_page_(number, stored_size(number)); });
}

Value Dictionary::value(TermId id) const { return value_on(page(id >> TermPage::kShift), id); }

Value Dictionary::value(TermId id, Pins& pins) const {
  return value_on(page(id >> TermPage::kShift, pins), id);
}

// The cells' places are found a few rows ahead, so that their cache misses overlap.
void Dictionary::read_cells(std::span<const TermId> ids, ValueCell* cells) const {
  static constinit ValueCell empty{};
  constexpr size_t kAtOnce = 64;
  std::array<ValueCell*, kAtOnce> places;  // filled next
  Pins pins;
  for (size_t begin = 0; begin < ids.size(); begin += kAtOnce) {
    const std::span<const TermId> some = ids.subspan(begin, std::min(kAtOnce, ids.size() - begin));
    for (size_t i = 0; i < some.size(); ++i) {
      const TermPage* lasting = lasting_page_of(some[i]);
      ValueCell* column = lasting != nullptr ? lasting->value_column() : nullptr;
      places[i] = column != nullptr ? column + some[i] % TermPage::kTerms : &empty;
      __builtin_prefetch(places[i]);
    }
    for (size_t i = 0; i < some.size(); ++i) {
      cells[begin + i] = read_cell(*places[i]);
      if (cells[begin + i].header != 0 || !is_literal(some[i])) continue;
      pins.trim();
      cells[begin + i] = cell_on(page(some[i] >> TermPage::kShift, pins), some[i]);
    }
  }
}

uint32_t Dictionary::open_page(bool for_literals) {
  const std::lock_guard lock(lanes_->mutex);
  std::vector<uint32_t>& unfilled = lanes_->unfilled[for_literals ? 1 : 0];
  if (!unfilled.empty()) {
    const uint32_t number = unfilled.back();
    page(number);
    unfilled.pop_back();
    return number;
  }
  if (page_count_ == kMostPages) {
    throw Fault(fmt::format("there are more than {} distinct terms", limits::kTerms), FaultKind::limit);
  }
  pages_[page_count_] = new (lanes_->new_pages.take(sizeof(TermPage))) TermPage;
  literal_pages_[page_count_] = for_literals ? 1 : 0;
  return page_count_++;
}

inline TermId Dictionary::find_or_add(const TermTable::Visit& visit, std::string_view key,
                                      uint64_t whole_hash, Lane* lane) const {
  const uint32_t hash = upper_half(whole_hash);
  for (size_t slot = visit.home(hash);;) {
    const uint64_t entry = visit.read(slot);
    if (entry != 0) {
      const TermId id = TermTable::id_of(entry);
      if (TermTable::hash_of(entry) == hash && has_key(*this, id, key)) return id;
      slot = visit.next(slot);
      continue;
    }
    // The table also remembers the stored terms that have been asked for.
    const TermId stored =
        stored_.index.empty() || !filter_.may_hold(whole_hash) ? kNoTerm : find_stored(key, hash);
    if (lane == nullptr) return stored;
    if (stored != kNoTerm) {
      lane->table_room -= visit.claim(slot, TermTable::entry(hash, stored)) ? 1 : 0;
      return stored;
    }
    const Shelf kind = shelf_of(key);
    if (lane->pages[kind] == nullptr || lane->pages[kind]->full()) {
      lane->numbers[kind] = lane->owner->open_page(kind != kResources);
      lane->pages[kind] = pages_[lane->numbers[kind]];
    }
    if (kind == kTypedLiterals && has_only_plain_literals() && !is_canonical_integer(key))
      has_only_plain_literals_ = false;
    TermPage& page = *lane->pages[kind];
    const TermId id = lane->numbers[kind] << TermPage::kShift | page.size();
    page.append(key, lane->keys);
    if (visit.claim(slot, TermTable::entry(hash, id))) {
      --lane->table_room;
      return id;
    }
    page.take_back(lane->keys);  // another thread took the slot, perhaps for this very key
  }
}

[[gnu::noinline]] TermId Dictionary::find_stored(std::string_view key, uint32_t hash) const {
  for (const Part& part : stored_.index.parts()) {
    const std::unique_ptr<Run> excerpt = part.rows->natural()->excerpt({&hash, 1});
    const Run& run = excerpt ? *excerpt : *part.rows->natural();
    Pins pins;
    const RowRange rows = run.equal_range({&hash, 1}, pins);
    if (rows.size() == 0) continue;
    run.load(rows, pins);
    for (Row row = rows.begin; row < rows.end; ++row) {
      if (has_key(*this, run.column(1)[row], key)) return run.column(1)[row];
    }
  }
  return kNoTerm;
}

// Flattened, since the compiler stops inlining in a large batch of sources.
[[gnu::flatten]] void Dictionary::intern(std::span<const std::string_view> keys, TermId* ids) {
  std::call_once(lanes_->needed, [this] { lanes_->of_thread.emplace(); });
  Lane& lane = lanes_->of_thread->local();
  lane.owner = this;
  if (lane.table_room < keys.size()) {
    const size_t more = std::max<size_t>(keys.size(), 1024);
    table_->reserve(more);
    lane.table_room += more;
  }
  const TermId newest = id_bound();
  const TermTable::Visit visit(*table_);
  std::array<uint64_t, kBatch> hashes;  // filled per batch
  for (size_t begin = 0; begin < keys.size(); begin += kBatch) {
    const auto batch = keys.subspan(begin, std::min(kBatch, keys.size() - begin));
    for (size_t i = 0; i < batch.size(); ++i) visit.prefetch(upper_half(hashes[i] = hash_bytes(batch[i])));
    for (size_t i = 0; filter_.in_use() && i < batch.size(); ++i) filter_.prefetch(hashes[i]);
    if (lane.scattered) prefetch_keys(*this, visit, {hashes.data(), batch.size()});
    for (size_t i = 0; i < batch.size(); ++i) ids[begin + i] = find_or_add(visit, batch[i], hashes[i], &lane);
    lane.scattered = are_scattered({ids + begin, batch.size()}, newest);
  }
}

TermId Dictionary::intern(std::string_view key) {
  TermId id = kNoTerm;
  intern({&key, 1}, &id);
  return id;
}

TermId Dictionary::find(std::string_view key) const {
  return find_or_add(TermTable::Visit(*table_), key, hash_bytes(key), nullptr);
}

void Dictionary::add_to_table(uint32_t number) {
  const TermPage& keys = page(number);
  const TermTable::Visit visit(*table_);
  std::array<uint32_t, TermPage::kTerms> hashes;  // filled next
  for (uint32_t i = 0; i < keys.size(); ++i) visit.prefetch(hashes[i] = upper_half(hash_bytes(keys.key(i))));
  for (uint32_t i = 0; i < keys.size(); ++i) {
    const TermId id = number << TermPage::kShift | i;
    const uint64_t entry = TermTable::entry(hashes[i], id);
    for (size_t slot = visit.home(hashes[i]); id != kNoTerm; slot = visit.next(slot)) {
      const uint64_t found = visit.read(slot);
      if (found == entry || (found == 0 && visit.claim(slot, entry))) break;
    }
  }
}

void Dictionary::expect_terms_of(std::span<const uint32_t> pages) {
  constexpr size_t kBytesATerm = 128;
  constexpr double kMemoryShare = 0.4;
  constexpr size_t kPagesInTask = 8;
  if (!can_spare_memory(pages.size() * TermPage::kTerms * kBytesATerm, kMemoryShare)) return;
  table_->reserve(pages.size() * TermPage::kTerms);
  for_each_range(pages.size(), kPagesInTask, [&](size_t begin, size_t end) {
    for (size_t i = begin; i < end; ++i) add_to_table(pages[i]);
  });
}

void Dictionary::for_each_resource(absl::FunctionRef<void(TermId, std::string_view)> visit) const {
  constexpr size_t kPagesInTask = 16;
  for_each_range(page_count_, kPagesInTask, [&](size_t begin, size_t end) {
    for (auto number = static_cast<uint32_t>(begin); number < end; ++number) {
      if (literal_pages_[number] != 0 || size_of(number) == 0) continue;
      Pins pins;
      const TermPage& keys = page(number, pins);
      for (uint32_t i = 0; i < keys.size(); ++i) visit(number << TermPage::kShift | i, keys.key(i));
    }
  });
}

size_t Dictionary::size() const {
  size_t terms = 0;
  for (uint32_t page = 0; page < page_count_; ++page) terms += size_of(page);
  return terms - 1;
}

std::vector<uint32_t> Dictionary::changed_pages() const {
  std::vector<uint32_t> changed;
  for (uint32_t page = 0; page < page_count_; ++page) {
    if (size_of(page) != stored_size(page)) changed.push_back(page);
  }
  return changed;
}

std::vector<EncodedPage> Dictionary::encode_changed_pages() const {
  std::vector<EncodedPage> pages;
  for (const uint32_t number : changed_pages()) pages.push_back({number});
  for_each_range(pages.size(), kPagesToEncode, [&](size_t begin, size_t end) {
    BlockEncoder encoder;
    for (auto& [number, bytes] : std::span(pages).subspan(begin, end - begin))
      bytes =
          size_of(number) == packed_size(number) ? packed_[number].bytes : encode_page(page(number), encoder);
  });
  return pages;
}

void Dictionary::pack(KeyRoom room) {
  packed_.resize(page_count_);
  std::vector<PackedPage> grown(page_count_);
  for_each_range(page_count_, kPagesToEncode, [&](size_t begin, size_t end) {
    std::optional<BlockEncoder> encoder;
    for (auto number = static_cast<uint32_t>(begin); number < end; ++number) {
      if (size_of(number) == std::max(stored_size(number), packed_size(number))) continue;
      if (!encoder) encoder.emplace();
      grown[number] = {size_of(number), encode_page(page(number), *encoder)};
    }
  });
  for (uint32_t number = 0; number < page_count_; ++number) {
    if (number >= packed_bound_ || grown[number].size != 0) drop_page(number);
    if (grown[number].size != 0) packed_[number] = std::move(grown[number]);
  }
  packed_bound_ = page_count_;
  start_lanes(room);
}

void Dictionary::drop_keys() {
  // The pages that were decoded lie all over the heap, and keep its free room from joining up.
  for (uint32_t page = 0; page < packed_.size(); ++page) {
    packed_[page].size = size_of(page);
    std::string().swap(packed_[page].bytes);
    drop_page(page);
  }
  if (!lanes_->of_thread) return;
  std::vector<Lane*> lanes;
  for (Lane& lane : *lanes_->of_thread) lanes.push_back(&lane);
  for_each_task(lanes.size(), [&](size_t i) { lanes[i]->keys = {}; });
}

StoredTerms Dictionary::describe(const Tuning& tuning) const {
  StoredTerms terms{{}, {}, stored_.index};
  for (uint32_t page = 0; page < page_count_; ++page) {
    terms.literal_pages.push_back(literal_pages_[page] != 0);
    if (size_of(page) < TermPage::kTerms) terms.unfilled_pages[page] = size_of(page);
  }
  terms.index.append(sorted_entries(table_->slots(), tuning, [&](TermId id) {
    return id % TermPage::kTerms >= stored_size(id >> TermPage::kShift);
  }));
  terms.index.compact(tuning);
  return terms;
}

void Dictionary::add_to_filter(uint32_t page) {
  STOA_ASSERT(filter_.in_use());
  const std::unique_ptr<TermPage> passing = pages_[page] == nullptr ? decode(page) : nullptr;
  const TermPage& keys = passing ? *passing : this->page(page);
  std::array<uint64_t, TermPage::kTerms> hashes;  // filled next
  for (uint32_t i = 0; i < keys.size(); ++i) filter_.prefetch(hashes[i] = hash_bytes(keys.key(i)));
  for (uint32_t i = 0; i < keys.size(); ++i) filter_.add(hashes[i]);
}

void Dictionary::unload(StoredTerms stored, PageReader read_page, size_t filter_bytes) {
  table_.emplace();
  const bool first = !filter_.in_use();
  if (first) filter_ = TermFilter(filter_bytes);
  for_each_range(page_count_, kBatch, [&](size_t begin, size_t end) {
    for (auto page = static_cast<uint32_t>(begin); page < end; ++page) {
      if (filter_.in_use() && (first || size_of(page) != stored_size(page))) add_to_filter(page);
      drop_page(page);
    }
  });
  cached_pages_ = std::make_unique<CachedPages>(stored.literal_pages.size());
  reservation_.give_back();
  stored_ = std::move(stored);
  read_page_ = std::move(read_page);
  packed_.clear();
  packed_bound_ = page_count_;
  start_lanes();
}

}  // namespace stoa
