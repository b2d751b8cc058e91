#pragma once

#include <map>
#include <random>
#include <set>
#include <string>
#include <vector>

// Random rule programs, and their meaning by the definitions: no index, no delta, no renaming, and no code
// shared with the engine. A term is its text: "?x", "!n", "c3" or "7".
namespace stoa::testing {

using Tuple = std::vector<std::string>;
using Model = std::map<std::string, std::set<Tuple>>;

struct NaiveAtom {
  std::string predicate;  // "=" for an equality
  Tuple terms;

  auto operator<=>(const NaiveAtom&) const = default;
};

struct NaiveRule {
  std::vector<NaiveAtom> head;
  std::vector<NaiveAtom> body;
  std::vector<NaiveAtom> negated;
  // "!=", "=" and "<" on two terms; "+" for a = b + c, while a < 8; "ends" for a name of the class a ending
  // in b.
  std::vector<NaiveAtom> conditions;
  std::string aggregate;  // if set, it applies to the head's last term
  int layer = 0;          // negation and aggregates look at lower layers only
};

std::string text_of(const NaiveAtom& atom);
std::string text_of(const NaiveRule& rule);

// The Skolem chase, with every name of an equality class spelt out. Nulls start with "_".
Model naive_model(const std::set<NaiveAtom>& facts, const std::vector<NaiveRule>& rules);

// Without empty predicates, equalities, and facts with nulls.
Model ground_part(const Model& model);

struct Features {
  bool negation = false;  // and aggregates
  bool numbers = false;   // as the constants, with arithmetic
  bool equality = false;
  bool existentials = false;
};

class RandomPrograms {
 public:
  RandomPrograms(unsigned seed, Features features);

  int below(int bound) { return static_cast<int>(random_() % static_cast<unsigned>(bound)); }
  NaiveAtom fact();
  std::set<NaiveAtom> facts(int count);
  NaiveRule rule();
  std::vector<NaiveRule> rules(int count);

 private:
  std::string constant();
  NaiveAtom atom(int lowest_layer, int highest_layer, const Tuple& terms);
  void add_conditions(NaiveRule& rule, Tuple& bound);

  std::mt19937 random_;
  Features features_;
  std::vector<int> arities_;
};

}  // namespace stoa::testing
