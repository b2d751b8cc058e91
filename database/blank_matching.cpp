#include "database/blank_matching.h"

#include <algorithm>
#include <array>
#include <numeric>
#include <queue>

#include "core/hash.h"
#include "core/hash_tables.h"
#include "core/interruption.h"
#include "core/sorted_sets.h"
#include "parallel/join/equality.h"
#include "storage/relation/collector.h"

namespace stoa {
namespace {

// A blank node's position among those of its version, which are in the order of their keys.
using BlankNumber = uint32_t;
constexpr BlankNumber kNoBlank = ~BlankNumber{0};

// The facts of one version that have blank nodes, each as its predicate's name and its terms.
class BlankGraph {
 public:
  BlankGraph(const FactSet& facts, const Dictionary& dictionary) {
    gather(facts, dictionary);
    std::ranges::sort(nodes_, {}, [&](TermId node) { return dictionary.key(node); });
    for (BlankNumber number = 0; number < nodes_.size(); ++number) numbers_[nodes_[number]] = number;
    link();
    partners_.assign(nodes_.size(), kNoTerm);
    signatures_.assign(nodes_.size(), 0);
    for (size_t fact = 0; fact + 1 < starts_.size(); ++fact)
      for_each_open_node(fact, [&](BlankNumber node, uint64_t hash) { signatures_[node] += hash; });
  }

  BlankNumber size() const { return static_cast<BlankNumber>(nodes_.size()); }
  TermId term(BlankNumber node) const { return nodes_[node]; }
  BlankNumber number_of(TermId term) const {
    const auto found = numbers_.find(term);
    return found == numbers_.end() ? kNoBlank : found->second;
  }
  bool is_open(BlankNumber node) const { return partners_[node] == kNoTerm; }
  TermId partner(BlankNumber node) const { return partners_[node]; }
  // Of its facts, in which a node that is still open is like any other.
  uint64_t signature(BlankNumber node) const { return signatures_[node]; }

  // From now on the node counts as `old_term`. `moved(neighbour, before)` hears of each change of a
  // signature.
  template <class Moved>
  void close(BlankNumber node, TermId old_term, Moved moved) {
    const auto shift = [&](bool adds) {
      for (size_t i = first_fact_[node]; i < first_fact_[node + 1]; ++i) {
        for_each_open_node(facts_[i], [&](BlankNumber neighbour, uint64_t hash) {
          if (neighbour == node) return;
          const uint64_t before = signatures_[neighbour];
          signatures_[neighbour] = adds ? before + hash : before - hash;
          moved(neighbour, before);
        });
      }
    };
    shift(false);
    partners_[node] = old_term;
    shift(true);
  }

 private:
  void gather(const FactSet& facts, const Dictionary& dictionary) {
    Pins pins;
    const auto is_node = [&](TermId term) {
      return !dictionary.is_literal(term) && dictionary.key(term, pins).starts_with('_');
    };
    for (const auto& [predicate, rows] : facts) {
      Relation(rows).for_each_row([&, name = predicate.name](std::span<const TermId> row) {
        pins.trim();
        if (!is_node(name) && std::ranges::none_of(row, is_node)) return;
        terms_.push_back(name);
        terms_.insert(terms_.end(), row.begin(), row.end());
        std::copy_if(terms_.begin() + static_cast<ptrdiff_t>(starts_.back()), terms_.end(),
                     std::back_inserter(nodes_), is_node);
        starts_.push_back(terms_.size());
      });
    }
    make_set(nodes_);
  }

  void link() {
    for (const TermId term : terms_) blanks_.push_back(number_of(term));
    std::vector<std::pair<BlankNumber, size_t>> mentions;
    for (size_t fact = 0; fact + 1 < starts_.size(); ++fact) {
      for (size_t i = starts_[fact]; i < starts_[fact + 1]; ++i) {
        if (blanks_[i] != kNoBlank) mentions.emplace_back(blanks_[i], fact);
      }
    }
    make_set(mentions);
    first_fact_.assign(nodes_.size() + 1, 0);
    for (const auto& [node, fact] : mentions) {
      ++first_fact_[node + 1];
      facts_.push_back(fact);
    }
    std::partial_sum(first_fact_.begin(), first_fact_.end(), first_fact_.begin());
  }

  template <class Visit>
  void for_each_open_node(size_t fact, Visit visit) const {
    absl::InlinedVector<TermId, 8> seen;
    for (size_t i = starts_[fact]; i < starts_[fact + 1]; ++i)
      seen.push_back(blanks_[i] == kNoBlank ? terms_[i] : partners_[blanks_[i]]);
    const std::string_view bytes(reinterpret_cast<const char*>(seen.data()), seen.size() * sizeof(TermId));
    for (size_t i = 0; i < seen.size(); ++i) {
      if (seen[i] == kNoTerm) visit(blanks_[starts_[fact] + i], hash_bytes(bytes, i));
    }
  }

  std::vector<TermId> terms_;
  std::vector<BlankNumber> blanks_;  // for each of those
  std::vector<size_t> starts_{0};    // of each fact among them
  std::vector<TermId> nodes_;
  HashMap<TermId, BlankNumber> numbers_;
  std::vector<size_t> first_fact_;  // of each node, in `facts_`
  std::vector<size_t> facts_;
  std::vector<TermId> partners_;
  std::vector<uint64_t> signatures_;
};

// Pairs the nodes whose signature only one of each version has. Each pair tells its neighbours apart in turn.
// When none is left, one of several that look alike is paired.
class BlankMatcher {
 public:
  BlankMatcher(BlankGraph& old_nodes, BlankGraph& new_nodes) : sides_{&old_nodes, &new_nodes} {
    for (const size_t side : {kOld, kNew}) {
      for (BlankNumber node = 0; node < sides_[side]->size(); ++node) enter(side, node);
    }
  }

  void run() {
    for (BlankNumber node = 0; node < sides_[kNew]->size(); ++node) {
      const BlankNumber same = sides_[kOld]->number_of(sides_[kNew]->term(node));
      if (same != kNoBlank) pair(same, node);
    }
    pair_the_unique();
    while (break_ties()) stop_if_interrupted();
  }

 private:
  static constexpr size_t kOld = 0;
  static constexpr size_t kNew = 1;

  // The open nodes that have one signature. If a side has one, the sum is its number.
  struct Bucket {
    std::array<uint32_t, 2> count{};
    std::array<BlankNumber, 2> sum{};

    bool is_a_pair() const { return count[kOld] == 1 && count[kNew] == 1; }
  };

  void enter(size_t side, BlankNumber node) {
    Bucket& bucket = buckets_[sides_[side]->signature(node)];
    ++bucket.count[side];
    bucket.sum[side] += node;
    if (bucket.is_a_pair()) agenda_.push(bucket.sum[kNew]);
  }

  void leave(size_t side, BlankNumber node, uint64_t signature) {
    Bucket& bucket = buckets_.at(signature);
    --bucket.count[side];
    bucket.sum[side] -= node;
    if (bucket.is_a_pair()) agenda_.push(bucket.sum[kNew]);
    if (bucket.count[kOld] + bucket.count[kNew] == 0) buckets_.erase(signature);
  }

  void pair(BlankNumber old_node, BlankNumber new_node) {
    stop_if_interrupted();
    for (const size_t side : {kOld, kNew}) {
      const BlankNumber node = side == kOld ? old_node : new_node;
      leave(side, node, sides_[side]->signature(node));
      sides_[side]->close(node, sides_[kOld]->term(old_node), [&](BlankNumber neighbour, uint64_t before) {
        leave(side, neighbour, before);
        enter(side, neighbour);
      });
    }
  }

  void pair_the_unique() {
    while (!agenda_.empty()) {
      const BlankNumber node = agenda_.top();
      agenda_.pop();
      if (!sides_[kNew]->is_open(node)) continue;
      const Bucket bucket = buckets_.at(sides_[kNew]->signature(node));
      if (bucket.is_a_pair()) pair(bucket.sum[kOld], node);
    }
  }

  // Returns whether it has paired any.
  bool break_ties() {
    const BlankGraph& old_nodes = *sides_[kOld];
    HashMap<uint64_t, std::vector<BlankNumber>> candidates;
    for (BlankNumber node = old_nodes.size(); node-- > 0;) {
      if (old_nodes.is_open(node)) candidates[old_nodes.signature(node)].push_back(node);
    }
    bool has_paired = false;
    for (BlankNumber node = 0; node < sides_[kNew]->size(); ++node) {
      const auto found = candidates.find(sides_[kNew]->signature(node));
      if (!sides_[kNew]->is_open(node) || found == candidates.end()) continue;
      std::vector<BlankNumber>& alike = found->second;
      const auto is_stale = [&](BlankNumber old) {
        return !old_nodes.is_open(old) || old_nodes.signature(old) != found->first;
      };
      while (!alike.empty() && is_stale(alike.back())) alike.pop_back();
      if (alike.empty()) continue;
      pair(alike.back(), node);
      pair_the_unique();
      has_paired = true;
    }
    return has_paired;
  }

  std::array<BlankGraph*, 2> sides_;
  HashMap<uint64_t, Bucket> buckets_;
  std::priority_queue<BlankNumber, std::vector<BlankNumber>, std::greater<>> agenda_;  // new nodes
};

}  // namespace

RunPtr match_blank_nodes(const FactSet& old_facts, const FactSet& new_facts, const Store& store) {
  std::array<std::optional<BlankGraph>, 2> graphs;
  for_each_task(2, [&](size_t i) { graphs[i].emplace(i == 0 ? old_facts : new_facts, *store.dictionary); });
  BlankGraph& new_nodes = graphs[1].value();
  BlankMatcher(graphs[0].value(), new_nodes).run();
  Collector pairs(2, store.tuning);
  for (BlankNumber node = 0; node < new_nodes.size(); ++node) {
    if (!new_nodes.is_open(node) && new_nodes.partner(node) != new_nodes.term(node))
      pairs.lane().add_pair(new_nodes.partner(node), new_nodes.term(node));
  }
  return pairs.finish();
}

FactSet with_old_nodes(const FactSet& facts, const RunPtr& pairs, const Tuning& tuning) {
  const Equality renaming(Relation(pairs), tuning);
  FactSet renamed;
  for (const auto& [predicate, rows] : facts) {
    if (rows->size() != 0)
      renamed[{renaming.canonical(predicate.name), predicate.arity}] = renaming.canonical(rows);
  }
  return renamed;
}

}  // namespace stoa
