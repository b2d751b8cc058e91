#include "nrql/session/grouped_answer.h"

#include "core/sorted_sets.h"
#include "core/vocabulary.h"
#include "storage/relation/collector.h"

namespace stoa::nrql {
namespace {

using Kind = Grouping::Entry::Kind;
using Values = std::vector<TermId>;

Values picked(std::span<const TermId> row, const std::vector<size_t>& columns) {
  Values values;
  values.reserve(columns.size());
  for (const size_t column : columns) values.push_back(row[column]);
  return values;
}

size_t count_of(const Grouping::Entry& entry, const std::vector<Values>& rows) {
  if (entry.kind == Kind::count) return rows.size();
  std::vector<Values> distinct;
  distinct.reserve(rows.size());
  for (const Values& row : rows) distinct.push_back(picked(row, entry.columns));
  make_set(distinct);
  return distinct.size();
}

}  // namespace

Answer grouped_answer(Answer tuples, const Grouping& grouping, std::optional<uint64_t> most,
                      const std::shared_ptr<Version>& version) {
  tuples.size();
  HashMap<Values, std::vector<Values>> groups;
  if (grouping.keys.empty()) groups[{}];
  for (const RunPtr& rows : tuples.found()) {
    Relation(rows).for_each_row([&](std::span<const TermId> row) {
      groups[picked(row, grouping.keys)].emplace_back(row.begin(), row.end());
    });
  }
  // A row starts with its keys, shown or not, so that no two groups become one.
  std::vector<HeadEntry> head;
  for (const Grouping::Entry& entry : grouping.entries)
    head.push_back({.column = grouping.keys.size() + head.size(), .label = entry.label});
  Collector results(static_cast<uint32_t>(grouping.keys.size() + head.size()), version->store.tuning);
  for (const auto& [keys, rows] : groups) {
    Values result = keys;
    for (const Grouping::Entry& entry : grouping.entries) {
      result.push_back(entry.kind == Kind::key ? rows.front()[entry.columns[0]]
                                               : version->store.dictionary->intern(literal_key(
                                                     std::to_string(count_of(entry, rows)), xsd::kInteger)));
    }
    results.add_row(result);
  }
  Answer answer(std::move(head), {}, most, version, /*told_only=*/true, {});
  answer.adopt(results.finish());
  return answer;
}

}  // namespace stoa::nrql
