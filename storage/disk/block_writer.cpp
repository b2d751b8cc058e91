#include "storage/disk/block_writer.h"

#include "core/tasks.h"
#include "storage/disk/blobs.h"
#include "storage/disk/block_keys.h"
#include "storage/encoding/closure_codec.h"
#include "storage/relation/key_ranges.h"

namespace stoa {
namespace {

constexpr size_t kMostFiles = 48;                           // in one plan; ingesting them is serial
constexpr size_t kPageWork = size_t{8} * TermPage::kTerms;  // what encoding a page costs, in rows

// What a block costs, in rows. Even the least is a key, which every reader replays while it is in the log.
size_t block_work(size_t rows, const Tuning& tuning) { return std::max(rows, tuning.block_rows / 32); }

size_t closure_work(const Run& run, const Tuning& tuning) {
  return block_work(run.closure()->graph()->nodes(), tuning);
}

}  // namespace

void BlockWriter::add(const Run& run, size_t block_rows) {
  if (run.is_stored() || places_.contains(&run)) return;
  if (run.closure() != nullptr) block_rows = run.source()->identity().block_rows;
  places_[&run] = &runs_.emplace_back(&run, next_run_id_++, block_rows);
  if (run.closure() != nullptr) {
    work_ += closure_work(run, tuning_);
    return;
  }
  const size_t last_rows = run.size() % block_rows;
  work_ += run.size() - last_rows + (last_rows == 0 ? 0 : block_work(last_rows, tuning_));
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
  size_t group_room = 0;
  const auto place = [&](const Item& item, size_t work) {
    if (room == 0) {
      tasks_.emplace_back();
      room = task_work;
      group_room = 0;
    }
    if (group_room == 0) {
      tasks_.back().emplace_back();
      group_room = 4 * tuning_.task_rows;
    }
    tasks_.back().back().push_back(item);
    room -= std::min(room, work);
    group_room -= std::min(group_room, work);
  };
  for (; planned_runs_ < runs_.size(); ++planned_runs_) {
    NewRun& added = runs_[planned_runs_];
    if (added.run->closure() != nullptr) {
      place({&added, 0}, closure_work(*added.run, tuning_));
      continue;
    }
    for (size_t row = 0; row < added.run->size(); row += added.block_rows)
      place({&added, row / added.block_rows},
            block_work(std::min(added.block_rows, added.run->size() - row), tuning_));
  }
  room = 0;  // the runs of a later plan lie between these runs and the pages
  for (; planned_pages_ < pages_.size(); ++planned_pages_) place({nullptr, planned_pages_}, kPageWork);
  return tasks_.size();
}

// Some rows cost several times as much as others, so threads that have ended their files help with the rest.
void BlockWriter::write(size_t task, BlockStore::Put put) {
  constexpr size_t kGroupsAtOnce = 6;
  for (std::span<const Group> rest = tasks_[task]; !rest.empty();) {
    std::vector<Encoded> groups(std::min(rest.size(), kGroupsAtOnce));
    for_each_task(groups.size(), [&](size_t i) { groups[i] = encode(rest[i]); });
    for (const Encoded& group : groups) {
      for (const auto& [key, block] : group) put(key, block);
    }
    rest = rest.subspan(groups.size());
  }
}

BlockWriter::Encoded BlockWriter::encode(const Group& group) {
  Encoded out;
  BlockEncoder encoder;
  for (const Item& item : group) {
    if (item.run != nullptr && item.run->run->closure() != nullptr) {
      encode_graph(*item.run, out);
      continue;
    }
    if (item.run != nullptr) {
      encode_block(*item.run, item.number, encoder, out);
      continue;
    }
    EncodedPage& page = pages_[item.number];
    term_bytes_ += page.bytes.size();
    out.emplace_back(page_key(page.number), std::move(page.bytes));
    monitor_.advance(kPageWork);
  }
  return out;
}

BlockSource::Identity BlockWriter::locate(const Run& run) const {
  if (run.is_stored()) return run.source()->identity();
  const NewRun& added = *places_.at(&run);
  return {added.id, added.block_rows, added.bytes,
          run.closure() != nullptr ? BlockSource::Kind::closure : BlockSource::Kind::blocks};
}

void BlockWriter::encode_graph(NewRun& added, Encoded& out) {
  const std::string bytes = encode_closure(*added.run->closure());
  added.bytes = bytes.size();
  add_blocks(blob_of_closure({added.id, added.block_rows, bytes.size(), BlockSource::Kind::closure}), bytes,
             out);
  monitor_.advance(closure_work(*added.run, tuning_));
}

void BlockWriter::encode_block(NewRun& added, size_t block, BlockEncoder& encoder, Encoded& out) {
  const Run& run = *added.run;
  const size_t block_rows = added.block_rows;
  const RowRange rows{static_cast<Row>(block * block_rows),
                      static_cast<Row>(std::min(run.size(), (block + 1) * block_rows))};
  if (block == 0) encoder = BlockEncoder();
  Pins pins;
  std::string bytes = encoder.encode(run.columns_of(rows, pins), rows.size());
  added.bytes += bytes.size();
  out.emplace_back(block_key(added.id, block), std::move(bytes));
  monitor_.advance(block_work(rows.size(), tuning_));
  if (rows.end < run.size() || block == 0) return;

  const RunPtr fences = fences_of(run, block_rows);
  out.emplace_back(block_key(added.id, kFences),
                   encoder.encode(fences->columns_of(fences->rows()), fences->size()));
}

}  // namespace stoa
