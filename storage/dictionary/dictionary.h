#pragma once

#include <atomic>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "core/sparse_array.h"
#include "storage/dictionary/cached_pages.h"
#include "storage/dictionary/term_filter.h"
#include "storage/dictionary/term_page.h"
#include "storage/dictionary/term_table.h"
#include "storage/relation/relation.h"

namespace stoa {

struct Value;

// What a manifest says of the dictionary.
struct StoredTerms {
  std::vector<bool> literal_pages;              // one for each page
  std::map<uint32_t, uint32_t> unfilled_pages;  // page, and the terms on it
  Relation index{2};                            // rows of hash and id

  uint32_t size_of(uint32_t page) const {
    const auto unfilled = unfilled_pages.find(page);
    return unfilled == unfilled_pages.end() ? TermPage::kTerms : unfilled->second;
  }
};

struct EncodedPage {
  uint32_t number;
  std::string bytes;  // see page_codec.h
};

// Maps term keys to dense ids and back, from any number of threads.
//
// Each thread fills pages of its own, so terms that are near in a file get near ids. A page holds either
// literals or none, which tells a term's kind from its id alone. Stored pages are read on first use.
class Dictionary {
 public:
  using PageReader = std::function<std::unique_ptr<TermPage>(uint32_t page, uint32_t terms)>;

  explicit Dictionary(StoredTerms stored = {}, PageReader read_page = {});
  ~Dictionary();

  // A batch overlaps its cache misses, and is several times as fast as single terms.
  void intern(std::span<const std::string_view> keys, TermId* ids);
  TermId intern(std::string_view key);

  // kNoTerm if the key has no id.
  TermId find(std::string_view key) const;

  // Says that most terms of these stored pages are about to be interned. Reading the pages now, if memory
  // allows, saves a look-up in the stored index for each. Requires that nothing interns meanwhile.
  void expect_terms_of(std::span<const uint32_t> pages);

  // Visits all terms but the literals, on any thread. Requires that nothing interns meanwhile.
  void for_each_resource(absl::FunctionRef<void(TermId, std::string_view key)> visit) const;

  // Valid as long as the dictionary, or until pack() or unload().
  std::string_view key(TermId id) const { return page(id >> TermPage::kShift).key(id % TermPage::kTerms); }
  // It points into the key. A typed literal is parsed at most once, and not at all if its value is stored.
  Value value(TermId id) const;
  // These are valid only while the pins hold, so the cache can evict the page afterwards. Whatever may read
  // many terms uses them.
  std::string_view key(TermId id, Pins& pins) const {
    return page(id >> TermPage::kShift, pins).key(id % TermPage::kTerms);
  }
  Value value(TermId id, Pins& pins) const;
  // The cell of each term's value. It is empty for kNoTerm, for what is no literal, and for a value that does
  // not fit.
  void read_cells(std::span<const TermId> ids, ValueCell* cells) const;
  // The term's page if it is in memory for as long as key() promises, or null.
  const TermPage* lasting_page_of(TermId id) const {
    return std::atomic_ref(pages_[id >> TermPage::kShift]).load(std::memory_order_acquire);
  }

  bool is_literal(TermId id) const { return literal_pages_[id >> TermPage::kShift] != 0; }
  // If so, no two of the terms so far have one value. It holds of strings and canonical integers, which is
  // all that most rule programs have. Stored literals are not looked at, and count against it.
  bool has_only_plain_literals() const { return has_only_plain_literals_.load(std::memory_order_relaxed); }

  // All ids so far are below this.
  TermId id_bound() const { return page_count_ << TermPage::kShift; }

  // How many pages have been opened since the last pack() or unload(). Any thread may ask.
  uint32_t unpacked_pages() const { return page_count_ - packed_bound_; }

  // The rest is for storing, and requires that nothing interns meanwhile.
  size_t size() const;
  const TermPage& page(uint32_t number) const {
    const TermPage* page = std::atomic_ref(pages_[number]).load(std::memory_order_acquire);
    return page != nullptr ? *page : read_page(number);
  }
  std::vector<uint32_t> changed_pages() const;
  std::vector<EncodedPage> encode_changed_pages() const;
  // Replaces the keys that have been added by their pages' stored form, which is much smaller. A
  // page that is needed again is decoded once, and then stays.
  enum class KeyRoom { kept, freed };  // keeping it spares the next keys their page faults
  void pack(KeyRoom room);
  bool has_packed() const { return !packed_.empty(); }
  // Frees the keys that have been added. All that may follow is describe(), which can use their room.
  void drop_keys();
  StoredTerms describe(const Tuning& tuning) const;
  // Drops all keys from memory, now that they are `stored`. Ids stay as they are. A filter of `filter_bytes`,
  // made on the first call, spares new keys the look-up in the stored index.
  void unload(StoredTerms stored, PageReader read_page, size_t filter_bytes);

 private:
  struct Lane;
  struct Lanes;

  struct PackedPage {
    uint32_t size = 0;  // 0 if the page has not been packed
    std::string bytes;
  };

  const TermPage& page(uint32_t number, Pins& pins) const {
    const TermPage* page = std::atomic_ref(pages_[number]).load(std::memory_order_acquire);
    return page != nullptr ? *page : pin_page(number, pins);
  }
  TermPage& read_page(uint32_t number) const;
  const TermPage& pin_page(uint32_t number, Pins& pins) const;
  void drop_page(uint32_t number);
  uint32_t stored_size(uint32_t page) const;
  uint32_t packed_size(uint32_t page) const { return page < packed_.size() ? packed_[page].size : 0; }
  uint32_t size_of(uint32_t page) const;
  std::unique_ptr<TermPage> decode(uint32_t page) const;
  void start_lanes(KeyRoom room = KeyRoom::freed);
  uint32_t open_page(bool for_literals);
  TermId find_stored(std::string_view key, uint32_t hash) const;
  TermId find_or_add(const TermTable::Visit& visit, std::string_view key, uint64_t hash, Lane* lane) const;
  void add_to_filter(uint32_t page);
  void add_to_table(uint32_t number);

  StoredTerms stored_;
  PageReader read_page_;
  SparseArray<TermPage*> pages_;  // those that stay in memory
  std::unique_ptr<CachedPages> cached_pages_;
  mutable Reservation reservation_;
  SparseArray<uint8_t> literal_pages_;
  std::atomic<uint32_t> page_count_;
  std::vector<PackedPage> packed_;
  uint32_t packed_bound_;  // the pages from here on lie in the lanes' arena
  mutable std::atomic<bool> has_only_plain_literals_;
  std::optional<TermTable> table_{std::in_place};
  TermFilter filter_;  // of all stored keys
  std::unique_ptr<Lanes> lanes_;
};

}  // namespace stoa
