#include "query/sorted_quads.h"

#include <algorithm>
#include <array>
#include "core/parallel_sort.h"

namespace stoa {
namespace {

struct SpeltTerm {
  std::string_view text;  // with the space after it
  TermId id;

  bool operator<(const SpeltTerm& other) const { return text < other.text; }
};

void for_each_stretch(const Run& run, const Tuning& tuning, absl::FunctionRef<void(Columns, size_t)> task) {
  for_each_range(run.size(), tuning.task_rows, [&](size_t begin, size_t end) {
    Pins pins;
    task(run.columns_of({static_cast<Row>(begin), static_cast<Row>(end)}, pins), end - begin);
  });
}

std::vector<TermId> terms_in_order(const Run& run, const Store& store) {
  const Tuning& tuning = store.tuning;
  Collector distinct(1, tuning);
  distinct.expect(static_cast<double>(run.size() * run.arity()), store.dictionary->id_bound());
  for_each_stretch(run, tuning, [&](Columns columns, size_t count) {
    for (const TermId* column : columns) distinct.add({&column, 1}, count);
  });
  const RunPtr terms = distinct.finish();

  std::vector<SpeltTerm> spelt(terms->size());
  std::vector<TermArena> arenas(terms->size() / tuning.task_rows + 1);
  for_each_range(terms->size(), tuning.task_rows, [&](size_t begin, size_t end) {
    Pins pins;
    std::string text;
    for (size_t i = begin; i < end; ++i) {
      const TermId id = terms->column(0)[i];
      pins.trim();
      text.clear();
      if (id != kNoTerm) append_ntriples(text, store.dictionary->key(id, pins), id);
      text += ' ';
      char* copy = arenas[begin / tuning.task_rows].take(text.size());
      spelt[i] = {{copy, std::ranges::copy(text, copy).out}, id};
    }
  });
  sort_in_parallel(std::span(spelt), tuning.task_rows);
  std::vector<TermId> ids(spelt.size());
  std::ranges::transform(spelt, ids.begin(), &SpeltTerm::id);
  return ids;
}

// The columns, with each value put through the table.
class MappedRows {
 public:
  MappedRows(Columns columns, size_t count, const std::vector<uint32_t>& table)
      : values_(columns.size() * count), columns_(columns.size()) {
    for (size_t c = 0; c < columns_.size(); ++c) {
      columns_[c] = values_.data() + c * count;
      for (size_t row = 0; row < count; ++row) values_[c * count + row] = table[columns[c][row]];
    }
  }

  Columns columns() const { return columns_; }

 private:
  Buffer<TermId> values_;
  std::vector<const TermId*> columns_;
};

}  // namespace

bool QuadCollector::add(Columns columns, size_t count) {
  const std::vector<TermId> no_graphs(count, kNoTerm);
  const std::array all{columns[0], columns[1], columns[2],
                       columns.size() > 3 ? columns[3] : no_graphs.data()};
  for (size_t begin = 0; begin < count;) {
    const auto end = static_cast<size_t>(std::find(all[2] + begin, all[2] + count, kNoTerm) - all[2]);
    rows_.add(std::array{all[0] + begin, all[1] + begin, all[2] + begin, all[3] + begin}, end - begin);
    begin = end + 1;
  }
  return true;
}

void read_in_order_of_lines(const Run& run, const Store& store, RowSink sink) {
  const std::vector<TermId> terms = terms_in_order(run, store);
  std::vector<uint32_t> ranks(store.dictionary->id_bound());
  for (uint32_t rank = 0; rank < terms.size(); ++rank) ranks[terms[rank]] = rank;
  Collector by_rank(run.arity(), store.tuning, Overflow::spill);
  for_each_stretch(run, store.tuning, [&](Columns columns, size_t count) {
    by_rank.add(MappedRows(columns, count, ranks).columns(), count);
  });
  const RunPtr sorted = by_rank.finish();
  for (size_t begin = 0; begin < sorted->size(); begin += store.tuning.batch_rows) {
    const RowRange rows{static_cast<Row>(begin),
                        static_cast<Row>(std::min(begin + store.tuning.batch_rows, sorted->size()))};
    Pins pins;
    if (!sink(MappedRows(sorted->columns_of(rows, pins), rows.size(), terms).columns(), rows.size())) return;
  }
}

}  // namespace stoa
