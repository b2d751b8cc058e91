#include "parallel/fixpoint/dissolution.h"

#include "parallel/join/equality.h"
#include "parallel/operators/mentions.h"
#include "storage/directory/subject_index.h"
#include "storage/relation/collector.h"

namespace stoa {

Dissolution::Dissolution(std::span<const TermId> members, const Store& store) {
  const Equality equality(store);
  const Relation representatives(equality.canonical(make_run(1, members.size(), members, store.tuning)));
  Collector all_names(1, store.tuning);
  representatives.for_each_row([&](std::span<const TermId> row) {
    for (const TermId name : equality.names_of(row[0])) all_names.lane().add_single(name);
  });
  names = Relation(all_names.finish());

  for (const Predicate predicate :
       tables_that_may_have(representatives, store.tables, *store.dictionary, store.tuning)) {
    const std::string_view name = store.dictionary->key(predicate.name);
    if (name == kAliasSymbol || is_about_sources(name)) continue;
    RunPtr rows = rows_with_any(store.facts(predicate), representatives, store);
    if (rows->size() != 0) facts.emplace(predicate, std::move(rows));
  }
}

bool Dissolution::is_sweeping(const Store& store) const {
  bool names_a_table = false;
  names.for_each_row([&](std::span<const TermId> row) {
    for (const uint32_t arity : {1U, 2U})
      names_a_table = names_a_table || !store.facts({row[0], arity}).empty();
  });
  size_t mentions = 0;
  size_t in_their_tables = 0;
  for (const auto& [predicate, rows] : facts) {
    mentions += rows->size();
    in_their_tables += store.facts(predicate).size();
  }
  constexpr size_t kLeastMentions = 1U << 16U;
  return names_a_table || mentions > std::max(in_their_tables / 4, kLeastMentions);
}

}  // namespace stoa
