#include "storage/block_writer.h"

#include "core/tasks.h"
#include "storage/block_keys.h"

namespace stoa {
namespace {

constexpr size_t kMostFiles = 48;                           // in one plan; ingesting them is serial
constexpr size_t kPageWork = size_t{8} * TermPage::kTerms;  // what encoding a page costs, in rows

}  // namespace

std::vector<EncodedPage> encode_changed_pages(const Dictionary& dictionary) {
  constexpr size_t kPagesInTask = 16;
  std::vector<EncodedPage> pages;
  for (const uint32_t number : dictionary.changed_pages()) pages.push_back({number});
  for_each_range(pages.size(), kPagesInTask, [&](size_t begin, size_t end) {
    for (size_t i = begin; i < end; ++i) pages[i].bytes = dictionary.page(pages[i].number).encode();
  });
  return pages;
}

void BlockWriter::add(const Run& run, size_t block_rows) {
  if (run.source() != nullptr || places_.contains(&run)) return;
  places_[&run] = &runs_.emplace_back(&run, next_run_id_++, block_rows);
  work_ += run.size();
}

void BlockWriter::add(std::vector<EncodedPage> pages) {
  work_ += pages.size() * kPageWork;
  std::ranges::move(pages, std::back_inserter(pages_));
}

size_t BlockWriter::plan() {
  // Each task is a file, which every reader must open.
  const size_t task_work = std::clamp(std::exchange(work_, 0) / std::min(2 * thread_count(), kMostFiles),
                                      tuning_.ingest_rows, size_t{1} << 27);
  tasks_.clear();
  size_t room = 0;
  const auto place = [&](const Item& item, size_t work) {
    if (room == 0) tasks_.emplace_back();
    if (room == 0) room = task_work;
    tasks_.back().push_back(item);
    room -= std::min(room, work);
  };
  for (; planned_runs_ < runs_.size(); ++planned_runs_) {
    NewRun& added = runs_[planned_runs_];
    for (size_t row = 0; row < added.run->size(); row += added.block_rows)
      place({&added, row / added.block_rows}, std::min(added.block_rows, added.run->size() - row));
  }
  room = 0;  // the runs of a later plan lie between these runs and the pages
  for (; planned_pages_ < pages_.size(); ++planned_pages_) place({nullptr, planned_pages_}, kPageWork);
  return tasks_.size();
}

void BlockWriter::write(size_t task, BlockStore::Put put) {
  BlockEncoder encoder;
  for (const Item& item : tasks_[task]) {
    if (item.run != nullptr) {
      write_block(*item.run, item.number, encoder, put);
      continue;
    }
    const std::string bytes = std::move(pages_[item.number].bytes);
    term_bytes_ += bytes.size();
    put(page_key(pages_[item.number].number), bytes);
    monitor_.advance(kPageWork);
  }
}

BlockSource::Identity BlockWriter::locate(const Run& run) const {
  if (run.source() != nullptr) return run.source()->identity();
  const NewRun& added = *places_.at(&run);
  return {added.id, added.block_rows, added.bytes};
}

void BlockWriter::write_block(NewRun& added, size_t block, BlockEncoder& encoder, BlockStore::Put put) {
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

}  // namespace stoa
