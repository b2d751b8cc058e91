#pragma once

#include <deque>
#include <vector>

#include "core/hash_tables.h"
#include "core/rules/rule.h"
#include "parallel/operators/nulls.h"
#include "storage/dictionary/dictionary.h"

namespace stoa {

// The `seen` of a rule that has yet to run over all facts.
inline constexpr Epoch kNever = -1;

// When a predicate is computed. All that it depends on has a lower rank, or the same if that is recursive;
// what it must wait for, such as a negated predicate, has a lower stratum.
struct Rank {
  uint32_t stratum = 0;
  uint32_t level = 0;

  auto operator<=>(const Rank&) const = default;
};

// A rule in the executor. It has one head atom unless it is existential.
struct ActiveRule {
  Rule rule;
  NullOrigin nulls;     // of an existential rule
  Epoch seen = kNever;  // it has been applied to all facts up to this epoch
  Rank rank;
  bool pending = false;
  double seconds = 0;
  double new_facts = 0;  // those that several rules find in one round are shared out by their estimates
  uint64_t rounds = 0;
  // In rows of a join: what its rounds have cost since it last walked, and from when a walk is worth a try.
  double work = 0;
  double work_for_a_walk = 0;

  bool is_existential() const { return !rule.existential.empty(); }
  Predicate head() const { return rule.head.front().predicate; }
};

// The rules at work, and the order in which they run.
class Program {
 public:
  explicit Program(Dictionary& dictionary);

  // A Datalog rule becomes one for each head atom. A rule that is here already is left as it is.
  // Returns whether anything was new.
  bool add(const Rule& rule, Epoch seen);

  // Ranks predicates and rules. Throws if something depends on its own negation.
  void stratify();

  std::deque<ActiveRule>& rules() { return rules_; }
  const std::deque<ActiveRule>& rules() const { return rules_; }
  Predicate equal() const { return equal_; }
  uint32_t last_stratum() const { return last_stratum_; }

  Rank rank_of(Predicate predicate) const { return node(predicate).rank; }
  // The rules with the predicate in a positive body atom, in a negated one, and in the head.
  const std::vector<ActiveRule*>& readers(Predicate predicate) const { return node(predicate).readers; }
  const std::vector<ActiveRule*>& negators(Predicate predicate) const { return node(predicate).negators; }
  const std::vector<ActiveRule*>& writers(Predicate predicate) const { return node(predicate).writers; }

 private:
  struct Node {
    uint32_t number = 0;
    Rank rank;
    std::vector<ActiveRule*> readers, negators, writers;
  };
  struct Edge;

  const Node& node(Predicate predicate) const;
  Node& add_node(Predicate predicate);
  bool add_whole(Rule rule, Epoch seen);
  std::vector<Edge> edges() const;
  [[noreturn]] void refuse_cycle(const Edge& edge, const std::vector<Edge>& edges) const;

  const Dictionary& dictionary_;
  Predicate equal_;
  std::deque<ActiveRule> rules_;
  HashSet<std::string> identities_;
  HashMap<Predicate, Node> nodes_;
  std::vector<Predicate> predicates_;
  uint32_t last_stratum_ = 0;
};

// Whether it has negation, an aggregate or !=, so that more facts or equalities can take back what it
// derives.
bool tells_apart(const Rule& rule);

// A predicate as a message names it.
std::string name_of(Predicate predicate, const Dictionary& dictionary);

}  // namespace stoa
