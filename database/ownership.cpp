#include "database/ownership.h"

#include <algorithm>

#include "core/sorted_sets.h"
#include "storage/relation/collector.h"

namespace stoa {
namespace {

// Their rows are a predicate's name and arity, for a plot its page, and the owner.
constexpr size_t kOfPredicates = 0;
constexpr size_t kOfPlots = 1;
constexpr std::array<std::string_view, 2> kOwnerSymbols{"#source owners", "#source plots"};
constexpr std::array<uint32_t, 2> kOwnerArities{3, 4};

bool has_rows_on(const Relation& facts, uint32_t page) {
  return std::ranges::any_of(
      facts.parts(), [&](const Part& part) { return rows_on_page(*part.rows->natural(), page).size() != 0; });
}

// The one with most of the rows, if there is one.
SourceId majority_of(const Shares& shares) {
  size_t rows = 0;
  for (const Share& share : shares) rows += share.rows->size();
  const Share& most =
      *std::ranges::max_element(shares, {}, [](const Share& share) { return share.rows->size(); });
  return 2 * most.rows->size() >= rows ? most.source : kEarlierSource;
}

}  // namespace

// Those of one predicate and its plots.
class Ownership::Owners {
 public:
  Owners(const Ownership& ownership, Predicate predicate)
      : predicate_(predicate),
        tuning_(ownership.store_.tuning),
        plots_(ownership.store_.told(ownership.table(kOfPlots))) {
    const std::array key{predicate.name, predicate.arity};
    ownership.store_.told(ownership.table(kOfPredicates))
        .for_each_match(natural_order(kOwnerArities[kOfPredicates]), key, tuning_,
                        [&](std::span<const TermId> row) { of_predicate = row.back(); });
    has_plots = plots_.contains(key);
  }

  std::optional<SourceId> of_plot(uint32_t page) const {
    std::optional<SourceId> owner;
    if (!has_plots) return owner;
    plots_.for_each_match(natural_order(kOwnerArities[kOfPlots]),
                          std::array{predicate_.name, predicate_.arity, page}, tuning_,
                          [&](std::span<const TermId> row) { owner = row.back(); });
    return owner;
  }
  SourceId of_page(uint32_t page) const { return of_plot(page).value_or(of_predicate); }

  SourceId of_predicate = kEarlierSource;
  bool has_plots = false;

 private:
  Predicate predicate_;
  const Tuning& tuning_;
  Relation plots_;
};

void change_rows(Relation& table, const std::vector<TermId>& erased, const std::vector<TermId>& added,
                 const Tuning& tuning) {
  const uint32_t arity = table.arity();
  if (!erased.empty()) table.erase(*make_run(arity, erased.size() / arity, erased, tuning), tuning);
  if (!added.empty()) table.append(make_run(arity, added.size() / arity, added, tuning));
}

Predicate Ownership::table(size_t kind) const {
  return {store_.dictionary->find(kOwnerSymbols[kind]), kOwnerArities[kind]};
}

Shares Ownership::allot(const Shares& shares, std::span<const std::vector<PageOfRows>> pages,
                        Transfers& transfers) const {
  const Predicate predicate = shares[0].predicate;
  const Relation told = store_.told(predicate);
  Owners owners(*this, predicate);
  if (const SourceId most = told.empty() ? majority_of(shares) : owners.of_predicate;
      most != owners.of_predicate) {
    if (owners.of_predicate != kEarlierSource)
      append(transfers.erased[kOfPredicates], {predicate.name, predicate.arity, owners.of_predicate});
    if (most != kEarlierSource)
      append(transfers.added[kOfPredicates], {predicate.name, predicate.arity, most});
    owners.of_predicate = most;
  }
  if (shares.size() == 1 && shares[0].source == owners.of_predicate && !owners.has_plots) return {};

  struct Bid {
    uint32_t page;
    RowRange rows;
    size_t share;
  };
  std::vector<Bid> bids;
  for (size_t i = 0; i < shares.size(); ++i) {
    for (const auto& [page, rows] : pages[i]) bids.push_back({page, rows, i});
  }
  std::ranges::sort(bids, {}, [](const Bid& bid) { return std::pair(bid.page, ~bid.rows.size()); });
  std::vector<std::vector<RowRange>> foreign(shares.size());
  SourceId owner = kEarlierSource;
  for (size_t i = 0; i < bids.size(); ++i) {
    const auto [page, rows, share] = bids[i];
    const SourceId source = shares[share].source;
    if (i == 0 || bids[i - 1].page != page) {
      const std::optional<SourceId> before = owners.of_plot(page);
      owner = before.value_or(owners.of_predicate);
      if (owner != source && !has_rows_on(told, page)) {
        if (before) append(transfers.erased[kOfPlots], {predicate.name, predicate.arity, page, *before});
        append(transfers.added[kOfPlots], {predicate.name, predicate.arity, page, source});
        owner = source;
      }
    }
    if (owner != source) foreign[share].push_back(rows);
  }
  Shares others;
  for (size_t i = 0; i < shares.size(); ++i) {
    if (!foreign[i].empty())
      others.push_back({predicate, shares[i].source, select_rows(shares[i].rows, foreign[i], store_.tuning)});
  }
  return others;
}

void Ownership::carry_out(std::span<const Transfers> transfers) {
  for (const size_t kind : {kOfPredicates, kOfPlots}) {
    std::vector<TermId> erased;
    std::vector<TermId> added;
    for (const Transfers& some : transfers) {
      append(erased, some.erased[kind]);
      append(added, some.added[kind]);
    }
    if (erased.empty() && added.empty()) continue;
    store_.dictionary->intern(kOwnerSymbols[kind]);
    change_rows(store_.table(table(kind)).told, erased, added, store_.tuning);
  }
}

void Ownership::release(const std::set<SourceId>& sources) {
  if (sources.empty()) return;
  Transfers transfers;
  for (const size_t kind : {kOfPredicates, kOfPlots}) {
    store_.told(table(kind)).for_each_row([&](std::span<const TermId> row) {
      if (sources.contains(row.back()))
        transfers.erased[kind].insert(transfers.erased[kind].end(), row.begin(), row.end());
    });
  }
  carry_out({&transfers, 1});
}

Shares Ownership::split_by_owner(Predicate predicate, const RunPtr& rows) const {
  if (rows->size() == 0) return {};
  const Owners owners(*this, predicate);
  if (!owners.has_plots) return {{predicate, owners.of_predicate, rows}};
  std::map<SourceId, std::vector<RowRange>> ranges;
  for (const auto& [page, range] : pages_of(*rows)) ranges[owners.of_page(page)].push_back(range);
  Shares shares;
  for (const auto& [owner, own] : ranges)
    shares.push_back({predicate, owner, select_rows(rows, own, store_.tuning)});
  return shares;
}

std::map<std::pair<Predicate, SourceId>, std::vector<uint32_t>> Ownership::holdings_of(
    const std::set<SourceId>& sources) const {
  std::map<std::pair<Predicate, SourceId>, std::vector<uint32_t>> holdings;
  for (const size_t kind : {kOfPredicates, kOfPlots}) {
    store_.told(table(kind)).for_each_row([&](std::span<const TermId> row) {
      if (!sources.contains(row.back())) return;
      std::vector<uint32_t>& pages = holdings[{{row[0], row[1]}, row.back()}];
      if (kind == kOfPlots) pages.push_back(row[2]);
    });
  }
  for (auto& [holding, pages] : holdings) std::ranges::sort(pages);
  if (!sources.contains(kEarlierSource)) return holdings;
  for (const auto& [predicate, facts] : store_.tables) {
    const std::string_view key = store_.dictionary->key(predicate.name);
    const bool is_loaded = !facts.told.empty() && !is_about_sources(key) && !key.starts_with(kCasesSymbol);
    if (is_loaded && Owners(*this, predicate).of_predicate == kEarlierSource)
      holdings[{predicate, kEarlierSource}];
  }
  return holdings;
}

Relation Ownership::facts_in(Predicate predicate, SourceId source, std::span<const uint32_t> pages) const {
  const Tuning& tuning = store_.tuning;
  const Owners owners(*this, predicate);
  Relation told = store_.told(predicate);
  if (owners.of_predicate == source && !owners.has_plots) return told;
  Relation owned(predicate.arity);
  for (const Part& part : told.parts()) {
    const RunPtr& run = part.rows->natural();
    std::vector<RowRange> ranges;
    if (owners.of_predicate == source) {
      for (const auto& [page, rows] : pages_of(*run)) {
        if (owners.of_page(page) == source) ranges.push_back(rows);
      }
    } else {
      for (const uint32_t page : pages) ranges.push_back(rows_on_page(*run, page));
    }
    RunPtr rows = select_rows(run, ranges, tuning);
    for (const SegmentPtr& dead : part.dead) rows = subtract_known(*rows, Relation(dead->natural()), tuning);
    owned.append(std::move(rows));
  }
  return owned;
}

}  // namespace stoa
