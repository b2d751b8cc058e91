#include "storage/disk/snapshot.h"

#include <fmt/core.h>

#include <algorithm>
#include <iterator>

#include "core/assert.h"
#include "core/tasks.h"
#include "storage/disk/block_keys.h"
#include "storage/disk/block_writer.h"
#include "storage/disk/directory_writer.h"
#include "storage/disk/stored_blocks.h"

namespace stoa {
namespace {

std::vector<BlockStore::KeyRange> keys_beyond(const Manifest& manifest) {
  return {{run_key(manifest.next_run_id), "d"}, {page_key(manifest.terms.literal_pages.size()), "u"}};
}

// What a decoded manifest owns itself.
RunLedger::Runs runs_owned_by(const Manifest& manifest) {
  if (manifest.format_version == 1) return {};
  RunLedger::Runs runs = stored_runs_of(relations_of(manifest));
  for (const Blob* blob : blobs_in_body(manifest)) runs.push_back(blob->place);
  if (manifest.body.lies_apart()) runs.push_back(manifest.body.place);
  return runs;
}

// The column ascends, so one look tells of many rows: those on the same page of terms.
bool is_known_to_start_with_resources(const Run& run, const StoredTerms& stored) {
  constexpr size_t kStep = 64;
  if (run.arity() == 0 || run.is_stored() || run.closure() != nullptr) return false;
  Pins pins;
  for (size_t row = 0; row < run.size();) {
    pins.trim();
    run.load({static_cast<Row>(row), static_cast<Row>(std::min(row + kStep + 1, run.size()))}, pins);
    const TermId* terms = run.column(0);
    const size_t page = terms[row] >> TermPage::kShift;
    // The index of terms starts with hashes.
    if (page >= stored.literal_pages.size() || stored.literal_pages[page]) return false;
    const bool stays_on_page = row + kStep < run.size() && terms[row + kStep] >> TermPage::kShift == page;
    row += stays_on_page ? kStep : 1;
  }
  return true;
}

void add_runs(std::span<const Relation* const> relations, const StoredTerms& terms, const Tuning& tuning,
              BlockWriter& writer) {
  const std::vector<const Segment*> segments = segments_of(relations);
  for_each_task(segments.size(), [&](size_t i) {
    for (uint32_t column = 0; column < segments[i]->arity(); ++column) segments[i]->fan_out(column);
    if (is_known_to_start_with_resources(*segments[i]->natural(), terms))
      segments[i]->note_starts_with_resources();
  });
  for (const Segment* segment : segments) {
    for (const Order& order : segment->orders())
      writer.add(segment->in_order(order, tuning), tuning.block_rows);
  }
}

}  // namespace

Snapshot::Snapshot(std::shared_ptr<BlockStore> blocks, const Tuning& tuning)
    : blocks_(std::move(blocks)), store_{tuning, nullptr}, commits_(blocks_->commits()) {
  const std::optional<std::string> head = read_manifest_bytes(*blocks_);
  Manifest manifest = head ? open_manifest(*head, blocks_) : Manifest();
  unnamed_ = keys_beyond(manifest);
  if (blocks_->folder().writable()) ledger_.emplace(manifest);
  store_.dictionary = std::make_shared<Dictionary>(open(std::move(manifest)), page_reader());
}

StoredTerms Snapshot::open(Manifest manifest) {
  if (ledger_) manifest_runs_ = runs_owned_by(manifest);
  StoredTerms terms = std::exchange(manifest.terms, {});
  std::optional<SubjectIndex> subjects = std::exchange(manifest.subjects, std::nullopt);
  store_.text = std::exchange(manifest.text, {});
  std::vector<TableEntry> unpaged_tables = std::exchange(manifest.unpaged_tables, {});
  manifest_ = std::make_shared<const Manifest>(std::move(manifest));

  std::vector<PageSummary> summaries;
  summaries.reserve(manifest_->pages.size());
  for (const Manifest::Page& page : manifest_->pages) summaries.push_back(page.summary);
  const auto read_page = [blocks = blocks_, version = manifest_](size_t number) {
    return read_directory_page(blocks, version->pages[number], number);
  };
  directory_ = std::make_shared<const StoredDirectory>(std::move(summaries), read_page, std::move(subjects));
  store_.tables = Directory(directory_);
  // They count as changed, so the next commit puts them on pages. Their runs stay where they are.
  for (auto& [predicate, table] : unpaged_tables) store_.table(predicate) = std::move(table);

  store_.notes = Notes();
  for (const auto& note : manifest_->notes) {
    store_.notes.add_stored(note.first, [blocks = blocks_, version = manifest_, name = note.first] {
      return read_note(*blocks, version->notes.at(name), name);
    });
  }
  store_.format_version = manifest_->format_version;
  return terms;
}

Dictionary::PageReader Snapshot::page_reader() const {
  return [blocks = blocks_](uint32_t page, uint32_t terms) {
    std::unique_ptr<TermPage> decoded;
    read_term_page(*blocks, page, terms, decoded);
    return decoded;
  };
}

std::string Snapshot::write(Finality finality, Monitor& monitor) {
  STOA_ASSERT(ledger_.has_value());
  const Tuning& tuning = store_.tuning;
  std::shared_ptr<Dictionary> dictionary =
      finality == Finality::commit ? std::move(store_.dictionary) : store_.dictionary;

  // First all that needs the terms' keys. They take as much room as the facts, and the dictionary's index and
  // the second orders need it.
  Manifest manifest;
  manifest.text = store_.text;
  manifest.subjects = subject_index_to_store(store_.tables, *dictionary, tuning);
  DirectoryWriter directory(store_, *dictionary, *directory_, manifest_->pages);
  std::vector<EncodedPage> term_pages = dictionary->encode_changed_pages();
  if (dictionary.use_count() == 1) dictionary->drop_keys();
  manifest.terms = dictionary->describe(tuning);
  dictionary.reset();

  BlockWriter writer(tuning, manifest_->next_run_id, monitor);
  const auto put_blocks = [&](size_t task, BlockStore::Put put) { writer.write(task, put); };
  // Each look-up in the dictionary's index goes to a block of its own, so those are smaller.
  for (const Part& part : manifest.terms.index.parts())
    writer.add(*part.rows->natural(), std::max<size_t>(tuning.block_rows / 8, 2));
  writer.add(std::move(term_pages));
  blocks_->unstage();
  if (!std::exchange(has_written_, true)) discard_unnamed();
  // The disk takes the dictionary while the tables are sorted.
  if (writer.work() >= tuning.ingest_rows) {
    monitor.begin("write", writer.work());
    blocks_->stage(writer.plan(), put_blocks);
    monitor.begin("index");
  }

  directory.prepare_tables();
  if (manifest.subjects) {
    prepare_relation(manifest.subjects->classes, {1, 0}, tuning);
    prepare_relation(manifest.subjects->properties, {2, 0, 1}, tuning);
  }
  std::vector<const Relation*> relations = relations_of(manifest);
  std::ranges::copy(directory.relations(), std::back_inserter(relations));
  add_runs(relations, manifest.terms, tuning, writer);

  // Much goes into files of its own, and little through the log, which every reader replays.
  std::vector<std::pair<std::string, std::string>> logged;
  const auto write_all = [&](size_t work, size_t tasks,
                             absl::FunctionRef<void(size_t, BlockStore::Put)> write_task) {
    if (work >= tuning.ingest_rows) return blocks_->stage(tasks, write_task);
    for (size_t task = 0; task < tasks; ++task)
      write_task(task,
                 [&](const std::string& key, const std::string& value) { logged.emplace_back(key, value); });
  };
  const size_t work = writer.work();
  monitor.begin("write", work);
  write_all(work, writer.plan(), put_blocks);

  // The pages and the manifest say how large the runs have turned out.
  const auto locate = [&](const Run& run) { return writer.locate(run); };
  BlobWriter blobs(tuning, writer.next_run_id());
  manifest.term_bytes = manifest_->term_bytes + writer.term_bytes();
  manifest.pages = directory.finish(locate, blobs, *ledger_);
  write_notes(blobs, manifest);
  std::string head = write_manifest(locate, blobs, manifest);
  write_all(blobs.bytes(), 1, [&](size_t /*task*/, BlockStore::Put put) {
    for (const auto& [key, value] : blobs.blocks()) put(key, value);
  });

  const auto put_logged = [&](size_t /*task*/, BlockStore::Put put) {
    for (const auto& [key, value] : logged) put(key, value);
  };
  const auto get_head = [&] { return head; };
  blocks_->apply(
      {1, put_logged, false, ledger_->garbage(), finality == Finality::commit ? kManifestKey : "", get_head});
  live_bytes_ = manifest.term_bytes + manifest.run_bytes;
  return head;
}

void Snapshot::write_notes(BlobWriter& blobs, Manifest& manifest) const {
  for (const std::string& name : store_.notes.names()) {
    // Format 1 has even large notes within the manifest.
    const bool stays = manifest_->format_version != 1 && store_.notes.is_as_stored(name);
    manifest.notes[name] = stays ? manifest_->notes.at(name) : blobs.add(store_.notes.find(name)->second);
  }
}

// Requires that the pages have been entered in the ledger.
std::string Snapshot::write_manifest(LocateRun locate, BlobWriter& blobs, Manifest& manifest) {
  ledger_->remove_owner(std::exchange(manifest_runs_, {}));
  RunLedger::Runs named;
  for (const Run* run : runs_of(relations_of(manifest))) named.push_back(locate(*run));
  for (const Blob* blob : blobs_in_body(manifest)) named.push_back(blob->place);
  ledger_->add_owner(std::move(named));
  manifest.shared_runs = ledger_->shared_runs();

  manifest.body = blobs.add(encode_manifest_body(manifest, locate));
  if (manifest.body.lies_apart()) ledger_->add_owner({manifest.body.place});
  manifest.next_run_id = blobs.next_id();
  manifest.run_bytes = ledger_->bytes();
  return encode_manifest_head(manifest);
}

void Snapshot::index_text(Monitor& monitor) {
  monitor.begin("index");
  update_text_index(store_.text, store_.tables, *store_.dictionary, store_.tuning, [&] {
    move_to_disk(monitor);
    monitor.begin("index");
  });
}

void Snapshot::commit(Monitor& monitor) {
  index_text(monitor);
  write(Finality::commit, monitor);
  try {
    blocks_->tidy(live_bytes_);
  } catch (const Fault& fault) {
    monitor.warn(fmt::format("{}; the change itself is stored", fault.what()));
  }
}

void Snapshot::checkpoint(Monitor& monitor) {
  index_text(monitor);
  move_to_disk(monitor);
}

void Snapshot::move_to_disk(Monitor& monitor) {
  StoredTerms terms = open(open_manifest(write(Finality::checkpoint, monitor), blocks_));
  store_.dictionary->unload(std::move(terms), page_reader(),
                            TermFilter::bytes_for(store_.dictionary->id_bound()));
  release_free_memory();
}

void Snapshot::discard_unnamed() {
  for (const BlockStore::KeyRange& range : unnamed_) blocks_->discard(range);
}

void Snapshot::abandon() noexcept {
  try {
    blocks_->unstage();
    blocks_->recover();
    // A commit that has failed may still have reached the disk.
    if (has_written_ && blocks_->commits() == commits_) discard_unnamed();
  } catch (const std::exception&) {  // NOLINT(bugprone-empty-catch): the next writer does it
  }
}

}  // namespace stoa
