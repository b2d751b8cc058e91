#include "database/source_lookup.h"

#include <fmt/core.h>

#include <atomic>

#include "core/hash.h"
#include "core/unicode.h"
#include "database/claims.h"
#include "database/file_versions.h"
#include "storage/encoding/bytes.h"

namespace stoa {
namespace {

// All but its bytes on which it depends what a file gives.
uint64_t hash_of_reading(const std::string& path, const ChangeOptions& options) {
  std::string bytes;
  const std::string folder = options.import_folder.empty() ? "" : source_name_of(options.import_folder);
  for (const std::string& text : {source_name_of(path), options.format, options.base, options.graph, folder})
    put_string(bytes, text);
  put_number(bytes, options.strict ? 1 : 0);
  put_number(bytes, options.skip_invalid ? 1 : 0);
  for (const auto& [name, value] : options.parameters) {
    put_string(bytes, name);
    put_string(bytes, value);
  }
  for (const auto& [url, file] : options.contexts) {
    put_string(bytes, url);
    put_string(bytes, source_name_of(file));
  }
  if (options.shacl_rules) put_string(bytes, "SHACL rules");
  return hash_bytes(bytes);
}

std::string graph_in_words(const std::string& graph) {
  return graph.empty() ? "the default graph" : fmt::format("<{}>", graph);
}

}  // namespace

const SourceRecord* SourceLookup::stored_source(const std::string& name) {
  std::vector<const SourceRecord*> of_file = sources_.of_file(name);
  std::erase_if(of_file, [&](const SourceRecord* record) { return taken_.contains(record->id); });
  const auto same = std::ranges::find(of_file, options_.graph, &SourceRecord::graph);
  if (same != of_file.end()) return *same;
  if (!options_.replace || of_file.size() != 1) return nullptr;
  monitor_.warn(printable(fmt::format("{}: what it brought moves from {} to {}", name,
                                      graph_in_words(of_file[0]->graph), graph_in_words(options_.graph))));
  return of_file[0];
}

SourceRecord SourceLookup::record_for(const std::string& path, SourceSummary::Kind kind) {
  const bool is_named = kind == SourceSummary::Kind::file && !options_.source.empty();
  SourceRecord record{.kind = kind,
                      .name = is_named ? options_.source : source_name_of(path),
                      .graph = options_.graph,
                      .reading = hash_of_reading(path, options_)};
  const SourceRecord* stored = stored_source(record.name);
  record.id = stored != nullptr ? stored->id : sources_.new_id();
  if (stored != nullptr && stored->kind == SourceSummary::Kind::file) record.kind = stored->kind;
  taken_.insert(record.id);
  return record;
}

void SourceLookup::compare(const std::vector<SourceInput*>& inputs) {
  if (!options_.replace) return;
  std::vector<SourceInput*> known;
  std::ranges::copy_if(inputs, std::back_inserter(known),
                       [&](const SourceInput* input) { return sources_.find(input->record.id) != nullptr; });
  for_each_task(known.size(), [&](size_t i) {
    SourceInput& input = *known[i];
    SourceRecord stored = *sources_.find(input.record.id);
    if (!stored.is_exact || stored.reading != input.record.reading || stored.files.empty() ||
        !std::ranges::all_of(stored.files, is_current))
      return;
    stored.kind = input.record.kind;
    input.record = std::move(stored);
    input.extent = SourceInput::Extent::none;
  });
  std::erase_if(known, [](const SourceInput* input) { return input->extent == SourceInput::Extent::none; });
  if (known.empty()) return;

  std::vector<SourceId> ids;
  for (const SourceInput* input : known) ids.push_back(input->record.id);
  Claims::BySource facts = Claims(store_).facts_of(ids);
  for (SourceInput* input : known) input->old_facts = std::move(facts[input->record.id]);
  expect_old_terms(known);
}

// A new version has mostly the terms of the old one.
void SourceLookup::expect_old_terms(const std::vector<SourceInput*>& inputs) {
  // A page that has only a few of them is not worth reading whole.
  constexpr uint32_t kLeastMentions = 16;
  std::vector<const Run*> runs;
  for (const SourceInput* input : inputs) {
    for (const auto& [predicate, rows] : input->old_facts.value()) runs.push_back(rows.get());
  }
  std::vector<std::atomic<uint32_t>> mentions(store_.dictionary->id_bound() >> TermPage::kShift);
  for_each_task(runs.size(), [&](size_t i) {
    for_each_range(runs[i]->size(), store_.tuning.task_rows, [&](size_t begin, size_t end) {
      Pins pins;
      for (const TermId* column :
           runs[i]->columns_of({static_cast<Row>(begin), static_cast<Row>(end)}, pins)) {
        for (const TermId term : std::span(column, end - begin)) {
          std::atomic<uint32_t>& count = mentions[term >> TermPage::kShift];
          if (count.load(std::memory_order_relaxed) < kLeastMentions) ++count;
        }
      }
    });
  });
  std::vector<uint32_t> pages;
  for (uint32_t page = 0; page < mentions.size(); ++page) {
    if (mentions[page] >= kLeastMentions) pages.push_back(page);
  }
  store_.dictionary->expect_terms_of(pages);
}

}  // namespace stoa
