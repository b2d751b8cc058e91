#pragma once

#include <map>
#include <vector>

#include <set>
#include "database/ownership.h"

namespace stoa {

// Which sources state each loaded fact.
//
// A fact that nobody *claims* is stated by its owner alone. One that has claims is stated by just the
// claimants, the owner among them if it states it too. A claimant's *span* has the least and the greatest
// first term of its claims to a predicate, which spares most look-ups. docs/storage.md has the tables.
//
// The functions that change claims must be called before the told facts change, add() before withdraw().
class Claims {
 public:
  using BySource = std::map<SourceId, FactSet>;

  explicit Claims(Store& store) : store_(store), ownership_(store) {}

  // These sources state these facts too. Returns them all.
  FactSet add(const BySource& stated);
  // They no longer state these. Requires that they did. Returns those that nobody states any more.
  FactSet withdraw(const BySource& withdrawn);
  // Nobody states these any more. Returns how many each source has lost.
  std::map<SourceId, uint64_t> erase(const FactSet& facts);
  // Requires that these state nothing. They then own nothing either.
  void forget(const std::set<SourceId>& sources) { ownership_.release(sources); }

  // All that each of these sources states.
  BySource facts_of(const std::vector<SourceId>& sources) const;
  std::map<SourceId, uint64_t> count_facts(const std::vector<SourceId>& sources) const;

 private:
  struct Span {
    SourceId source;
    TermId least;
    TermId greatest;
  };

  Predicate spans() const;
  Relation claims_table(Predicate predicate) const;
  std::vector<Span> spans_of(Predicate predicate) const;
  // Visits all that each source states of each predicate, on any thread.
  void for_each_share(const std::vector<SourceId>& sources,
                      absl::FunctionRef<void(Predicate, SourceId, const Relation&)> visit) const;

  // All of the source's claims, or those `among` some rows.
  RunPtr claims_of(Predicate predicate, SourceId source, const RunPtr& among = nullptr) const;
  uint64_t count_claims(Predicate predicate, SourceId source) const;
  Shares claims_among(Predicate predicate, const RunPtr& rows) const;
  RunPtr unclaimed(Predicate predicate, const RunPtr& rows) const;
  Shares claims_for(const Shares& stated, const RunPtr& all, Shares foreign) const;

  std::map<Predicate, RunPtr> rows_for(Shares shares) const;
  void insert_claims(const Shares& claimed);
  void erase_claims(const Shares& given_up);

  Store& store_;
  Ownership ownership_;
};

}  // namespace stoa
