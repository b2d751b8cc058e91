#include "storage/snapshot.h"

#include <absl/container/flat_hash_map.h>
#include <absl/container/flat_hash_set.h>
#include <fmt/core.h>

#include <deque>

#include "core/tasks.h"
#include "storage/block_keys.h"
#include "storage/column_codec.h"
#include "storage/stored_blocks.h"

namespace stoa {
namespace {

std::vector<BlockStore::KeyRange> keys_beyond(uint64_t next_run_id, const StoredTerms& terms) {
  return {{run_key(next_run_id), "d"}, {page_key(terms.literal_pages.size()), "u"}};
}

struct EncodedPage {
  uint32_t number;
  std::string bytes;
};

std::vector<EncodedPage> encode_changed_pages(const Dictionary& dictionary) {
  constexpr size_t kPagesInTask = 16;
  std::vector<EncodedPage> pages;
  for (const uint32_t number : dictionary.changed_pages()) pages.push_back({number});
  for_each_range(pages.size(), kPagesInTask, [&](size_t begin, size_t end) {
    for (size_t i = begin; i < end; ++i) pages[i].bytes = dictionary.page(pages[i].number).encode();
  });
  return pages;
}

// Cuts the new runs and term pages into tasks of similar size, in key order, and encodes the runs.
class BlockWriter {
 public:
  BlockWriter(const Store& store, const std::vector<const Run*>& runs, std::vector<EncodedPage> pages,
              Manifest& manifest, Monitor& monitor)
      : pages_(std::move(pages)), monitor_(monitor) {
    for (const Run* run : runs) work_ += run->size();
    work_ += pages_.size() * kPageWork;
    // Each task is a file, which every reader must open.
    const size_t task_work = std::clamp(work_ / std::min(4 * thread_count(), kMostFiles),
                                        store.tuning.ingest_rows, size_t{1} << 27);
    size_t room = 0;
    const auto add = [&](const Item& item, size_t work) {
      if (room == 0) tasks_.emplace_back();
      if (room == 0) room = task_work;
      tasks_.back().push_back(item);
      room -= std::min(room, work);
    };
    for (const Run* run : runs) {
      // Each look-up in the dictionary's index goes to a block of its own, so those are smaller.
      const bool index = std::ranges::any_of(
          manifest.terms.index.parts(), [&](const Part& part) { return part.rows->natural().get() == run; });
      const size_t block_rows =
          index ? std::max<size_t>(store.tuning.block_rows / 8, 2) : store.tuning.block_rows;
      NewRun& added = runs_.emplace_back(run, manifest.next_run_id++, block_rows);
      places_[run] = &added;
      for (size_t row = 0; row < run->size(); row += block_rows) {
        add({&added, row / block_rows}, std::min(block_rows, run->size() - row));
      }
    }
    room = 0;
    for (size_t page = 0; page < pages_.size(); ++page) add({nullptr, page}, kPageWork);
  }

  size_t work() const { return work_; }
  size_t tasks() const { return tasks_.size(); }
  uint64_t term_bytes() const { return term_bytes_; }

  BlockSource::Identity locate(const Run& run) const {
    if (run.source() != nullptr) return run.source()->identity();
    return {places_.at(&run)->id, places_.at(&run)->block_rows, places_.at(&run)->bytes};
  }

  void write(size_t task, BlockStore::Put put) {
    BlockEncoder encoder;
    for (const Item& item : tasks_[task]) {
      if (item.run != nullptr) {
        write_block(*item.run, item.number, encoder, put);
        continue;
      }
      const auto& [number, bytes] = pages_[item.number];
      term_bytes_ += bytes.size();
      put(page_key(number), bytes);
      monitor_.advance(kPageWork);
    }
  }

 private:
  static constexpr size_t kMostFiles = 64;                           // ingesting them is serial
  static constexpr size_t kPageWork = size_t{8} * TermPage::kTerms;  // what encoding a page costs, in rows

  struct NewRun {
    NewRun(const Run* rows, uint64_t number, size_t block) : run(rows), id(number), block_rows(block) {}
    const Run* run;
    uint64_t id;
    size_t block_rows;
    std::atomic<uint64_t> bytes = 0;
  };

  // A block of a run, or else a term page.
  struct Item {
    NewRun* run;
    size_t number;
  };

  void write_block(NewRun& added, size_t block, BlockEncoder& encoder, BlockStore::Put put) {
    const Run& run = *added.run;
    const size_t block_rows = added.block_rows;
    const RowRange rows{static_cast<Row>(block * block_rows),
                        static_cast<Row>(std::min(run.size(), (block + 1) * block_rows))};
    if (block == 0) encoder = BlockEncoder();
    const std::string bytes = encoder.encode(run.columns_of(rows), rows.size());
    added.bytes += bytes.size();
    put(block_key(added.id, block), bytes);
    monitor_.advance(rows.size());
    if (rows.end < run.size() || block == 0) return;

    Run fences(run.arity(), block + 1);
    const std::vector<TermId*> columns = fences.fill_at(0);
    for (size_t c = 0; c < columns.size(); ++c) {
      for (size_t b = 0; b <= block; ++b) columns[c][b] = run.column(c)[b * block_rows];
    }
    put(block_key(added.id, kFences), encoder.encode(fences.columns_of(fences.rows()), fences.size()));
  }

  std::vector<EncodedPage> pages_;
  Monitor& monitor_;
  size_t work_ = 0;
  std::deque<NewRun> runs_;
  absl::flat_hash_map<const Run*, const NewRun*> places_;
  std::vector<std::vector<Item>> tasks_;
  std::atomic<uint64_t> term_bytes_ = 0;
};

// Gives the manifest the store's tables as they go to disk: compacted, and each property in both orders.
void prepare_tables(Store& store, Manifest& manifest) {
  std::vector<Table*> tables;
  for (auto& [predicate, table] : store.tables) tables.push_back(&table);
  for_each_task(tables.size(), [&](size_t i) {
    tables[i]->told.compact(store.tuning);
    tables[i]->all.compact(store.tuning);
    if (tables[i]->all.arity() != 2) return;
    for (const Part& part : tables[i]->all.parts()) {
      part.rows->in_order({1, 0}, store.tuning);
      for (const SegmentPtr& dead : part.dead) dead->in_order({1, 0}, store.tuning);
    }
  });
  // Only now, so that each merge has freed its inputs.
  for (const auto& [predicate, table] : store.tables) {
    if (!table.all.empty() || !table.told.empty()) manifest.tables.emplace(predicate, table);
  }
}

}  // namespace

Snapshot::Snapshot(std::shared_ptr<BlockStore> blocks, const Tuning& tuning)
    : blocks_(std::move(blocks)), store_{tuning, nullptr}, commits_(blocks_->commits()) {
  const std::optional<std::string> bytes = read_manifest_bytes(*blocks_);
  StoredTerms terms = bytes ? open(*bytes) : StoredTerms();
  unnamed_ = keys_beyond(next_run_id_, terms);
  store_.dictionary = std::make_shared<Dictionary>(std::move(terms), page_reader());
}

StoredTerms Snapshot::open(std::string_view manifest_bytes) {
  Manifest manifest = open_manifest(manifest_bytes, blocks_);
  if (blocks_->folder().writable()) {
    for (const auto& [id, run] : stored_runs_of(manifest)) run_ids_.insert(id);
  }
  next_run_id_ = manifest.next_run_id;
  term_bytes_ = manifest.term_bytes;
  store_.tables = std::move(manifest.tables);
  store_.notes = std::move(manifest.notes);
  return std::move(manifest.terms);
}

Dictionary::PageReader Snapshot::page_reader() const {
  return [blocks = blocks_](uint32_t page, uint32_t terms) {
    std::unique_ptr<TermPage> decoded;
    read_term_page(*blocks, page, terms, decoded);
    return decoded;
  };
}

Snapshot::Written Snapshot::write(bool commit, Monitor& monitor) {
  monitor.begin("index");
  Manifest manifest;
  manifest.notes = store_.notes;
  manifest.next_run_id = next_run_id_;
  manifest.terms = store_.dictionary->describe(store_.tuning);
  std::vector<EncodedPage> pages = encode_changed_pages(*store_.dictionary);
  // The keys take as much room as the facts, in pieces too small for the second orders to reuse.
  if (commit) {
    store_.dictionary.reset();
    release_free_memory();
  }
  prepare_tables(store_, manifest);

  const std::vector<const Segment*> segments = segments_of(manifest);
  for_each_task(segments.size(), [&](size_t i) {
    for (uint32_t column = 0; column < segments[i]->arity(); ++column) segments[i]->fan_out(column);
  });
  std::vector<const Run*> runs;
  std::vector<const Run*> new_runs;
  absl::flat_hash_set<const Run*> seen;
  absl::flat_hash_set<uint64_t> kept;
  for (const Segment* segment : segments) {
    for (const Order& order : segment->orders()) {
      const Run& run = segment->in_order(order, store_.tuning);
      if (!seen.insert(&run).second) continue;
      runs.push_back(&run);
      run.source() != nullptr ? void(kept.insert(run.source()->identity().id)) : new_runs.push_back(&run);
    }
  }
  std::vector<BlockStore::KeyRange> garbage;
  for (const uint64_t id : run_ids_) {
    if (!kept.contains(id)) garbage.push_back({run_key(id), run_key(id + 1)});
  }

  BlockWriter writer(store_, new_runs, std::move(pages), manifest, monitor);
  monitor.begin("write", writer.work());
  if (!std::exchange(has_written_, true)) discard_unnamed();
  const auto put_blocks = [&](size_t task, BlockStore::Put put) { writer.write(task, put); };
  const auto encode = [&] {
    manifest.term_bytes = term_bytes_ + writer.term_bytes();
    return encode_manifest(manifest, [&](const Run& run) { return writer.locate(run); });
  };
  blocks_->apply({writer.tasks(), put_blocks, writer.work() >= store_.tuning.ingest_rows, garbage,
                  commit ? kManifestKey : "", encode});
  if (!commit) return {encode()};

  constexpr uint64_t kKeyBytes = 32;
  Written written{{}, manifest.term_bytes};
  for (const Run* run : runs) written.live_bytes += writer.locate(*run).bytes + kKeyBytes;
  return written;
}

void Snapshot::commit(Monitor& monitor) {
  const uint64_t live_bytes = write(true, monitor).live_bytes;
  try {
    blocks_->tidy(live_bytes);
  } catch (const Fault& fault) {
    monitor.warn(fmt::format("{}; the change itself is stored", fault.what()));
  }
}

void Snapshot::checkpoint(Monitor& monitor) {
  constexpr size_t kFilterShare = 24;  // of the budget
  constexpr size_t kMostFilterBytesATerm = 256;
  StoredTerms terms = open(write(false, monitor).manifest);
  const size_t filter_bytes = std::min<size_t>(memory_budget() / kFilterShare,
                                               size_t{store_.dictionary->id_bound()} * kMostFilterBytesATerm);
  store_.dictionary->unload(std::move(terms), page_reader(), filter_bytes);
  release_free_memory();
}

void Snapshot::discard_unnamed() {
  for (const BlockStore::KeyRange& range : unnamed_) blocks_->discard(range);
}

void Snapshot::abandon() noexcept {
  try {
    blocks_->recover();
    // A commit that has failed may still have reached the disk.
    if (has_written_ && blocks_->commits() == commits_) discard_unnamed();
  } catch (const std::exception&) {  // NOLINT(bugprone-empty-catch): the next writer does it
  }
}

}  // namespace stoa
