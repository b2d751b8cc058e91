#pragma once

#include <map>
#include <set>
#include <vector>

#include <array>
#include "database/state.h"
#include "storage/relation/paged_rows.h"

namespace stoa {

// Some facts of one source.
struct Share {
  Predicate predicate;
  SourceId source;
  RunPtr rows;
};

using Shares = std::vector<Share>;

// Gives every possible fact an owner, so that most loaded facts need no row to say where they came from.
//
// Each predicate has an owner. A *plot*, which is its facts whose first terms lie on one page, may have
// another. So files that differ in their predicates cost a row for each predicate, and files that differ in
// their subjects one for each plot. Either gets a new owner only while it has no loaded facts.
class Ownership {
 public:
  // Rows of the two tables, one after another.
  struct Transfers {
    std::array<std::vector<TermId>, 2> erased;
    std::array<std::vector<TermId>, 2> added;
  };

  explicit Ownership(Store& store) : store_(store) {}

  // Who will own what, for the shares of one predicate that are about to be loaded. `pages` has those of
  // each. Returns the rows of each share that another will own. Any thread may call it.
  Shares allot(const Shares& shares, std::span<const std::vector<PageOfRows>> pages,
               Transfers& transfers) const;
  void carry_out(std::span<const Transfers> transfers);
  // Their facts fall to others.
  void release(const std::set<SourceId>& sources);

  Shares split_by_owner(Predicate predicate, const RunPtr& rows) const;
  // The predicates of which these own something, each with the pages of the source's plots.
  std::map<std::pair<Predicate, SourceId>, std::vector<uint32_t>> holdings_of(
      const std::set<SourceId>& sources) const;
  // The loaded facts of one such holding.
  Relation facts_in(Predicate predicate, SourceId source, std::span<const uint32_t> pages) const;

 private:
  class Owners;

  Predicate table(size_t kind) const;

  Store& store_;
};

// The values hold whole rows, one after another.
void change_rows(Relation& table, const std::vector<TermId>& erased, const std::vector<TermId>& added,
                 const Tuning& tuning);

}  // namespace stoa
