#include "database/claims.h"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include <mutex>
#include "core/hash.h"
#include "core/sorted_sets.h"
#include "parallel/join/join.h"
#include "storage/relation/cursor.h"
#include "storage/relation/stretches.h"

namespace stoa {
namespace {

constexpr std::string_view kSpansSymbol = "#source spans";  // predicate, arity, source, least, greatest
constexpr uint32_t kSpansArity = 5;
// A relation's size is bounded, and tables are written in parallel. Part of the storage format.
constexpr uint64_t kClaimTables = 16;

std::string claims_symbol(Predicate predicate, const Dictionary& dictionary) {
  return fmt::format("{}claims {}", kSourceSymbol, hash_bytes(dictionary.key(predicate.name)) % kClaimTables);
}

TermId first_term(const Run& rows, size_t row) {
  if (rows.arity() == 0) return kNoTerm;
  Pins pins;
  return *rows.columns_of({static_cast<Row>(row), static_cast<Row>(row + 1)}, pins)[0];
}

bool has_first_term_within(const Run& rows, TermId least, TermId greatest) {
  const Row first = rows.arity() == 0 ? 0 : rows.lower_bound({&least, 1});
  return first < rows.size() && first_term(rows, first) <= greatest;
}

RunPtr without(const RunPtr& rows, const Relation& others, const Tuning& tuning) {
  return others.empty() || rows->size() == 0 ? rows : subtract_known(*rows, others, tuning);
}

RunPtr union_of(uint32_t arity, const Shares& shares, const Tuning& tuning) {
  std::vector<RunPtr> runs;
  for (const Share& share : shares) runs.push_back(share.rows);
  return unite_runs(arity, runs, tuning);
}

std::vector<Shares> by_predicate(const Claims::BySource& facts) {
  std::map<Predicate, Shares> grouped;
  for (const auto& [source, of_source] : facts) {
    for (const auto& [predicate, rows] : of_source) {
      if (rows->size() != 0) grouped[predicate].push_back({predicate, source, rows});
    }
  }
  std::vector<Shares> all;
  for (auto& [predicate, shares] : grouped) all.push_back(std::move(shares));
  return all;
}

Shares flattened(const std::vector<Shares>& groups) {
  Shares all;
  for (const Shares& shares : groups) append(all, shares);
  std::erase_if(all, [](const Share& share) { return share.rows->size() == 0; });
  return all;
}

// Requires shares of one predicate, by ascending source. Null if it has none.
const Share* share_of(SourceId source, const Shares& shares) {
  const auto found = std::ranges::lower_bound(shares, source, {}, &Share::source);
  return found != shares.end() && found->source == source ? &*found : nullptr;
}

size_t rows_in(const Shares& shares) {
  size_t rows = 0;
  for (const Share& share : shares) rows += share.rows->size();
  return rows;
}

// A small change starts no thread.
void for_each_group(const std::vector<Shares>& groups, const Tuning& tuning,
                    absl::FunctionRef<void(size_t)> task) {
  size_t work = 0;
  for (const Shares& shares : groups) work += rows_in(shares) + tuning.batch_rows;
  for_each_task(groups.size(), task, work > tuning.task_rows / 4);
}

}  // namespace

Predicate Claims::spans() const { return {store_.dictionary->intern(kSpansSymbol), kSpansArity}; }

Relation Claims::claims_table(Predicate predicate) const {
  const Dictionary& dictionary = *store_.dictionary;
  return store_.told({dictionary.find(claims_symbol(predicate, dictionary)), predicate.arity + 2});
}

std::vector<Claims::Span> Claims::spans_of(Predicate predicate) const {
  std::vector<Span> found;
  store_.told(spans()).for_each_match(natural_order(kSpansArity), std::array{predicate.name, predicate.arity},
                                      store_.tuning, [&](std::span<const TermId> row) {
                                        found.push_back({row[2], row[3], row[4]});
                                      });
  std::ranges::sort(found, {}, &Span::source);
  return found;
}

RunPtr Claims::claims_of(Predicate predicate, SourceId source, const RunPtr& among) const {
  Conjunction search = Conjunction::scan(among ? Relation(among) : Relation(predicate.arity));
  if (!among) search.goals.clear();
  std::vector terms{Term::constant(predicate.name), Term::constant(source)};
  append(terms, search.output);
  search.goals.emplace_back(claims_table(predicate), std::move(terms));
  Collector rows(predicate.arity, store_.tuning, Overflow::spill);
  Join(std::move(search), *store_.dictionary, store_.tuning).run(rows);
  return rows.finish();
}

uint64_t Claims::count_claims(Predicate predicate, SourceId source) const {
  const Relation table = claims_table(predicate);
  uint64_t count = 0;
  for (const Part& part : table.parts()) count += Cursor(part).count(std::array{predicate.name, source});
  return count;
}

Shares Claims::claims_among(Predicate predicate, const RunPtr& rows) const {
  Shares found;
  for (const auto& [source, least, greatest] : spans_of(predicate)) {
    if (has_first_term_within(*rows, least, greatest))
      found.push_back({predicate, source, claims_of(predicate, source, rows)});
  }
  return found;
}

RunPtr Claims::unclaimed(Predicate predicate, const RunPtr& rows) const {
  return without(rows, Relation(union_of(predicate.arity, claims_among(predicate, rows), store_.tuning)),
                 store_.tuning);
}

void Claims::for_each_share(const std::vector<SourceId>& sources,
                            absl::FunctionRef<void(Predicate, SourceId, const Relation&)> visit) const {
  const std::set<SourceId> wanted(sources.begin(), sources.end());
  auto holdings = ownership_.holdings_of(wanted);
  store_.told(spans()).for_each_row([&](std::span<const TermId> row) {
    if (wanted.contains(row[2])) holdings[{{row[0], row[1]}, row[2]}];
  });
  const std::vector<decltype(holdings)::value_type> work(holdings.begin(), holdings.end());
  for_each_task(work.size(), [&](size_t i) {
    const auto [predicate, source] = work[i].first;
    Relation facts = ownership_.facts_in(predicate, source, work[i].second);
    if (store_.told(spans()).contains(std::array{predicate.name, predicate.arity})) {
      facts = Relation(unclaimed(predicate, facts.to_run(store_.tuning)));
      facts.append(claims_of(predicate, source));
    }
    if (!facts.empty()) visit(predicate, source, facts);
  });
}

Claims::BySource Claims::facts_of(const std::vector<SourceId>& sources) const {
  std::mutex mutex;
  BySource all;
  for_each_share(sources, [&](Predicate predicate, SourceId source, const Relation& facts) {
    RunPtr rows = facts.to_run(store_.tuning);
    const std::lock_guard lock(mutex);
    all[source][predicate] = std::move(rows);
  });
  return all;
}

std::map<SourceId, uint64_t> Claims::count_facts(const std::vector<SourceId>& sources) const {
  std::mutex mutex;
  std::map<SourceId, uint64_t> counts;
  for_each_share(sources, [&](Predicate /*predicate*/, SourceId source, const Relation& facts) {
    const std::lock_guard lock(mutex);
    counts[source] += facts.size();
  });
  return counts;
}

// The new claims for the shares of one predicate, whose union is `all`. The `foreign` rows of each have other
// owners.
Shares Claims::claims_for(const Shares& stated, const RunPtr& all, Shares foreign) const {
  const Tuning& tuning = store_.tuning;
  const Predicate predicate = stated[0].predicate;
  const Relation told = store_.told(predicate);
  if (told.empty() && all->size() == rows_in(stated)) return foreign;
  const Shares known = claims_among(predicate, all);
  if (foreign.empty() && known.empty()) return {};

  std::map<SourceId, std::vector<RunPtr>> wanted;
  for (const Share& share : foreign) wanted[share.source].push_back(share.rows);
  // An owner must claim what it states, now or already, and another claims, now or already.
  const Relation claimed_before(union_of(predicate.arity, known, tuning));
  append(foreign, known);
  for (const auto& [same, owner, rows] :
       ownership_.split_by_owner(predicate, union_of(predicate.arity, foreign, tuning))) {
    if (!told.empty())
      wanted[owner].push_back(without(intersect_known(*rows, told, tuning), claimed_before, tuning));
    if (const Share* own = share_of(owner, stated))
      wanted[owner].push_back(intersect_known(*rows, Relation(own->rows), tuning));
  }
  Shares claims;
  for (const auto& [source, runs] : wanted) {
    const RunPtr rows = unite_runs(predicate.arity, runs, tuning);
    const Share* own = share_of(source, known);
    claims.push_back({predicate, source, own != nullptr ? without(rows, Relation(own->rows), tuning) : rows});
  }
  return claims;
}

FactSet Claims::add(const BySource& stated) {
  const std::vector<Shares> groups = by_predicate(stated);
  std::vector<RunPtr> united(groups.size());
  std::vector<Shares> claimed(groups.size());
  std::vector<Ownership::Transfers> transfers(groups.size());
  for_each_group(groups, store_.tuning, [&](size_t i) {
    std::vector<RunPtr> runs;
    std::vector<std::vector<PageOfRows>> pages;
    for (const Share& share : groups[i]) pages.push_back(pages_of(*runs.emplace_back(share.rows)));
    united[i] = unite_by_pages(runs, pages, store_.tuning);
    claimed[i] = ownership_.allot(groups[i], pages, transfers[i]);
  });
  ownership_.carry_out(transfers);
  for_each_group(groups, store_.tuning,
                 [&](size_t i) { claimed[i] = claims_for(groups[i], united[i], std::move(claimed[i])); });
  insert_claims(flattened(claimed));
  FactSet facts;
  for (size_t i = 0; i < groups.size(); ++i)
    facts.emplace_hint(facts.end(), groups[i][0].predicate, united[i]);
  return facts;
}

FactSet Claims::withdraw(const BySource& withdrawn) {
  const Tuning& tuning = store_.tuning;
  const std::vector<Shares> groups = by_predicate(withdrawn);
  Shares given_up = flattened(groups);
  std::erase_if(given_up,
                [&](const Share& share) { return count_claims(share.predicate, share.source) == 0; });
  erase_claims(given_up);

  std::vector<RunPtr> gone(groups.size());
  for_each_group(groups, tuning, [&](size_t i) {
    const Predicate predicate = groups[i][0].predicate;
    gone[i] = unclaimed(predicate, union_of(predicate.arity, groups[i], tuning));
  });
  FactSet facts;
  for (size_t i = 0; i < groups.size(); ++i) {
    if (gone[i]->size() != 0) facts.emplace_hint(facts.end(), groups[i][0].predicate, gone[i]);
  }
  return facts;
}

std::map<SourceId, uint64_t> Claims::erase(const FactSet& facts) {
  std::map<SourceId, uint64_t> lost;
  std::vector<Shares> claimed;
  for (const auto& [predicate, rows] : facts) {
    const RunPtr told = intersect_known(*rows, store_.told(predicate), store_.tuning);
    if (told->size() == 0) continue;
    const Shares& claims = claimed.emplace_back(claims_among(predicate, told));
    for (const Share& share : claims) lost[share.source] += share.rows->size();
    const RunPtr of_owners =
        without(told, Relation(union_of(predicate.arity, claims, store_.tuning)), store_.tuning);
    for (const Share& share : ownership_.split_by_owner(predicate, of_owners))
      lost[share.source] += share.rows->size();
  }
  erase_claims(flattened(claimed));
  std::erase_if(lost, [](const auto& entry) { return entry.second == 0; });
  return lost;
}

// By the table that they belong in.
std::map<Predicate, RunPtr> Claims::rows_for(Shares shares) const {
  Dictionary& dictionary = *store_.dictionary;
  std::ranges::sort(shares, {}, [](const Share& share) { return std::pair(share.predicate, share.source); });
  std::vector<std::array<TermId, 2>> tags(shares.size());
  std::map<Predicate, std::vector<Stretch>> stretches;
  for (size_t i = 0; i < shares.size(); ++i) {
    const auto& [predicate, source, rows] = shares[i];
    const Predicate table{dictionary.intern(claims_symbol(predicate, dictionary)), predicate.arity + 2};
    tags[i] = {predicate.name, source};
    stretches[table].push_back({rows.get(), rows->rows(), tags[i]});
  }
  std::map<Predicate, RunPtr> runs;
  for (const auto& [table, of_table] : stretches)
    runs[table] = join_stretches(table.arity, of_table, store_.tuning);
  return runs;
}

void Claims::insert_claims(const Shares& claimed) {
  const Relation old_spans = store_.told(spans());
  std::vector<TermId> erased;
  std::vector<TermId> added;
  for (const auto& [predicate, source, rows] : claimed) {
    std::array span{predicate.name, predicate.arity, source, first_term(*rows, 0),
                    first_term(*rows, rows->size() - 1)};
    const std::array key{predicate.name, predicate.arity, source};
    old_spans.for_each_match(natural_order(kSpansArity), key, store_.tuning,
                             [&](std::span<const TermId> old) {
                               erased.insert(erased.end(), old.begin(), old.end());
                               span[3] = std::min(span[3], old[3]);
                               span[4] = std::max(span[4], old[4]);
                             });
    added.insert(added.end(), span.begin(), span.end());
  }
  change_rows(store_.table(spans()).told, erased, added, store_.tuning);
  for (const auto& [table, rows] : rows_for(claimed)) store_.table(table).told.append(rows);
}

void Claims::erase_claims(const Shares& given_up) {
  for (const auto& [table, rows] : rows_for(given_up)) store_.table(table).told.erase(*rows, store_.tuning);
  const Relation old_spans = store_.told(spans());
  std::vector<TermId> erased;
  for (const auto& [predicate, source, rows] : given_up) {
    if (count_claims(predicate, source) != 0) continue;
    old_spans.for_each_match(
        natural_order(kSpansArity), std::array{predicate.name, predicate.arity, source}, store_.tuning,
        [&](std::span<const TermId> old) { erased.insert(erased.end(), old.begin(), old.end()); });
  }
  change_rows(store_.table(spans()).told, erased, {}, store_.tuning);
}

}  // namespace stoa
