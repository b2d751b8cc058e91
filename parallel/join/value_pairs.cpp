#include "parallel/join/value_pairs.h"

#include <bit>
#include <deque>
#include <limits>

#include "core/interruption.h"
#include "core/sorted_sets.h"
#include "core/value/equality_key.h"
#include "parallel/expression/value_index.h"
#include "parallel/join/components.h"
#include "parallel/join/join.h"

namespace stoa {
namespace {

// The parts of a conjunction that can be evaluated alone. Each is known by one of its variables.
class Parts {
 public:
  explicit Parts(const Conjunction& whole)
      : whole_(whole), components_(whole.variable_count), is_bound_(whole.variable_count) {
    for (const Goal& goal : whole.goals) {
      components_.connect(variables_of(goal));
      for (const Variable v : variables_of(goal)) is_bound_[v] = true;
    }
    for (bool grew = true; std::exchange(grew, false);) {
      for (const Naming& naming : whole.namings) grew = bind(naming.name, {naming.representative}) || grew;
      for (const Condition& condition : whole.conditions) {
        const bool joins =
            condition.kind == Condition::Kind::equals_in_value && is_bound_[condition.term.value];
        if (!condition.term.is_variable || (condition.kind != Condition::Kind::equals && !joins)) continue;
        grew = bind(condition.term.value, variables_of(condition.value)) || grew;
      }
    }
  }

  // None unless one part binds them all.
  std::optional<Variable> part_of(const std::vector<Variable>& variables) {
    if (variables.empty()) return std::nullopt;
    const Variable root = components_.root(variables[0]);
    const auto is_in = [&](Variable v) { return is_bound_[v] && components_.root(v) == root; };
    return std::ranges::all_of(variables, is_in) ? std::optional(root) : std::nullopt;
  }

  // It may have more matches than the whole allows.
  Conjunction alone(Variable part, const std::vector<Variable>& output) {
    Conjunction own{.aliases = whole_.aliases,
                    .output = as_terms(output),
                    .variable_count = whole_.variable_count,
                    .recurring = whole_.recurring,
                    .errors = whole_.errors};
    const auto is_own = [&](const auto& item) { return part_of(variables_of(item)) == part; };
    std::ranges::copy_if(whole_.goals, std::back_inserter(own.goals), is_own);
    std::ranges::copy_if(whole_.negated, std::back_inserter(own.negated), is_own);
    std::ranges::copy_if(whole_.conditions, std::back_inserter(own.conditions), is_own);
    std::ranges::copy_if(whole_.namings, std::back_inserter(own.namings),
                         [&](const Naming& naming) { return part_of({naming.name}) == part; });
    return own;
  }

 private:
  // Returns whether that was news.
  bool bind(Variable target, const std::vector<Variable>& inputs) {
    const std::optional<Variable> part = part_of(inputs);
    if (!part || part_of({target}) == part) return false;
    components_.connect({*part, target});
    is_bound_[target] = true;
    return true;
  }

  const Conjunction& whole_;
  Components components_;
  std::vector<bool> is_bound_;
};

enum class Reach : uint8_t { exact, lower, upper };

// What an expression of one part says of an expression of another, which is to be sorted.
struct Bound {
  const Expression* sorted;
  const Expression* value;
  Reach reach;
  Variable sorted_part, value_part;
};

// That the second argument sets to the first.
std::optional<Reach> reach_of(const Condition& condition) {
  if (condition.kind != Condition::Kind::holds || condition.value.function == nullptr) return std::nullopt;
  const std::string_view name = condition.value.function->name;
  if (name == "EQUALITY") return Reach::exact;
  if (name == "NUMLESS" || name == "NUMLESSEQ") return Reach::upper;
  if (name == "NUMGREATER" || name == "NUMGREATEREQ") return Reach::lower;
  return std::nullopt;
}

bool are_same(const Expression& a, const Expression& b) {
  return a.function == b.function && a.term == b.term &&
         std::ranges::equal(a.arguments, b.arguments, are_same);
}

// One equality, or else the most bounds that one part sets to one expression.
std::vector<Bound> tightest_bounds(const Conjunction& conjunction, Parts& parts) {
  std::vector<Bound> all;
  for (const Condition& condition : conjunction.conditions) {
    const std::optional<Reach> reach = reach_of(condition);
    if (!reach) continue;
    const Expression& left = condition.value.arguments[0];
    const Expression& right = condition.value.arguments[1];
    const std::optional<Variable> left_part = parts.part_of(variables_of(left));
    const std::optional<Variable> right_part = parts.part_of(variables_of(right));
    if (!left_part || !right_part || left_part == right_part) continue;
    const Bound bound{&left, &right, *reach, *left_part, *right_part};
    if (reach == Reach::exact) return {bound};
    all.push_back(bound);
    all.push_back(
        {&right, &left, reach == Reach::lower ? Reach::upper : Reach::lower, *right_part, *left_part});
  }
  std::vector<Bound> best;
  for (const Bound& first : all) {
    std::vector<Bound> alike;
    std::ranges::copy_if(all, std::back_inserter(alike), [&](const Bound& bound) {
      return bound.value_part == first.value_part && are_same(*bound.sorted, *first.sorted);
    });
    if (alike.size() > best.size()) best = std::move(alike);
  }
  return best;
}

// Two values of one family compare as their keys do, if those differ. Keys tell nothing of other pairs.
struct Key {
  static constexpr TermId kNoFamily = 0;

  std::array<TermId, 3> words() const {
    return {family, static_cast<TermId>(size >> 32U), static_cast<TermId>(size)};
  }

  TermId family = kNoFamily;
  uint64_t size = 0;
};

Key key_of(const Value& value, Reach reach) {
  if (value.is_error()) return {};
  if (reach == Reach::exact) {
    const std::optional<uint64_t> hash = equality_key(value);
    return {1, hash ? *hash : std::bit_cast<uint64_t>(value.floating())};
  }
  TermId family = Key::kNoFamily;
  if (value.is_number()) family = 1;
  if (value.kind == Value::Kind::string) family = 2;
  if (value.kind == Value::Kind::moment) family = 3 + static_cast<TermId>(xsd::root_of(value.type));
  return {family, value_key(SortKey(value, {}, kNoTerm).outline())};
}

// The distinct rows of one part, as far as its expressions read them.
class Side {
 public:
  Side(const std::vector<const Expression*>& expressions, const Conjunction& whole)
      : count_(whole.variable_count) {
    for (const Expression* expression : expressions) collect_variables(*expression, columns_);
    // Functions are applied to names, and goals have the representatives of those.
    for (const Variable v : columns_) {
      const auto naming = std::ranges::find(whole.namings, v, &Naming::name);
      shown_.push_back(naming == whole.namings.end() ? v : naming->representative);
    }
    make_set(shown_);
    append(columns_, shown_);
    make_set(columns_);
  }

  const std::vector<Variable>& columns() const { return columns_; }
  // Those that the goal of pairs has.
  const std::vector<Variable>& shown() const { return shown_; }

  void take(RunPtr rows) {
    rows_ = std::move(rows);
    bindings_.resize(count_);
    const std::vector<const TermId*> values = rows_->columns_of(rows_->rows());
    for (size_t c = 0; c < columns_.size(); ++c) bindings_[columns_[c]] = values[c];
  }

  size_t size() const { return rows_->size(); }
  RuleEvaluator::Bindings bindings() const { return bindings_; }

  TermId* copy_row(size_t row, TermId* out) const {
    for (const Variable v : shown_) *out++ = bindings_[v][row];
    return out;
  }

 private:
  size_t count_;
  std::vector<Variable> columns_;
  std::vector<Variable> shown_;
  RunPtr rows_;
  std::vector<const TermId*> bindings_;
};

// Rows of a key's words, and the number of the side's row that has it.
RunPtr sort_by_key(const Side& side, const Bound& bound, const Dictionary& dictionary, const Tuning& tuning) {
  Collector index(4, tuning);
  for_each_range(side.size(), tuning.batch_rows, [&](size_t begin, size_t end) {
    RuleEvaluator evaluator(*bound.sorted, dictionary);
    for (size_t row = begin; row < end; ++row) {
      const auto [family, high, low] = key_of(evaluator.at(side.bindings(), row), bound.reach).words();
      index.add_row(std::array{family, high, low, static_cast<TermId>(row)});
    }
  });
  return index.finish();
}

// Stretches of the index: the other families on both sides, and the values within the bounds.
using Partners = std::array<RowRange, 3>;

Partners partners_of(std::span<const Bound> bounds, std::span<const Key> keys, const Run& index) {
  const TermId family = keys[0].family;
  if (family == Key::kNoFamily || std::ranges::any_of(keys, [&](Key key) { return key.family != family; }))
    return {index.rows()};
  const RowRange kin = index.equal_range({&family, 1});
  RowRange within = kin;
  for (size_t i = 0; i < bounds.size(); ++i) {
    const RowRange same = index.equal_range(keys[i].words());
    if (bounds[i].reach != Reach::upper) within.begin = std::max(within.begin, same.begin);
    if (bounds[i].reach != Reach::lower) within.end = std::min(within.end, same.end);
  }
  within.end = std::max(within.begin, within.end);
  return {RowRange{0, kin.begin}, within, RowRange{kin.end, index.rows().end}};
}

std::vector<Partners> find_partners(const Side& side, std::span<const Bound> bounds, const Run& index,
                                    const Dictionary& dictionary, const Tuning& tuning) {
  std::vector<Partners> partners(side.size());
  for_each_range(side.size(), tuning.batch_rows, [&](size_t begin, size_t end) {
    std::deque<RuleEvaluator> evaluators;
    for (const Bound& bound : bounds) evaluators.emplace_back(*bound.value, dictionary);
    std::vector<Key> keys(bounds.size());
    for (size_t row = begin; row < end; ++row) {
      for (size_t i = 0; i < keys.size(); ++i)
        keys[i] = key_of(evaluators[i].at(side.bindings(), row), bounds[i].reach);
      partners[row] = partners_of(bounds, keys, index);
    }
  });
  return partners;
}

Goal goal_of_pairs(const Side& probing, const Side& sorted, std::span<const Partners> partners,
                   const Run& index, const Tuning& tuning) {
  std::vector<Variable> variables = probing.shown();
  variables.insert(variables.end(), sorted.shown().begin(), sorted.shown().end());
  Collector pairs(static_cast<uint32_t>(variables.size()), tuning, Overflow::spill);
  for_each_range(probing.size(), tuning.batch_rows, [&](size_t begin, size_t end) {
    std::vector<TermId> pair(variables.size());
    for (size_t row = begin; row < end; ++row) {
      stop_if_interrupted();
      TermId* rest = probing.copy_row(row, pair.data());
      for (const RowRange& stretch : partners[row]) {
        for (Row entry = stretch.begin; entry < stretch.end; ++entry) {
          sorted.copy_row(index.column(3)[entry], rest);
          pairs.add_row(pair);
        }
      }
    }
  });
  Goal goal(Relation(pairs.finish()), as_terms(variables));
  goal.label = "(pairs found by their values)";
  return goal;
}

}  // namespace

std::optional<Goal> pairs_by_value(const Conjunction& conjunction, Dictionary& dictionary,
                                   const Tuning& tuning) {
  const auto compares = [](const Condition& condition) { return reach_of(condition).has_value(); };
  if (conjunction.goals.size() < 2 || std::ranges::none_of(conjunction.conditions, compares))
    return std::nullopt;
  Parts parts(conjunction);
  const std::vector<Bound> bounds = tightest_bounds(conjunction, parts);
  if (bounds.empty()) return std::nullopt;
  std::vector<const Expression*> values;
  for (const Bound& bound : bounds) values.push_back(bound.value);
  Side sorted({bounds[0].sorted}, conjunction);
  Side probing(values, conjunction);
  const Join sorted_rows(parts.alone(bounds[0].sorted_part, sorted.columns()), dictionary, tuning);
  const Join probing_rows(parts.alone(bounds[0].value_part, probing.columns()), dictionary, tuning);

  // Against a few rows, testing all pairs costs no more than sorting.
  const double fewer = std::min(sorted_rows.estimated_rows(), probing_rows.estimated_rows());
  constexpr double kBytesARow = 96;
  const double bytes = kBytesARow * (sorted_rows.estimated_rows() + probing_rows.estimated_rows());
  if (fewer <= static_cast<double>(tuning.wide_rows) ||
      must_spill(static_cast<size_t>(std::min(bytes, 1e18))))
    return std::nullopt;
  sorted.take(sorted_rows.collect());
  probing.take(probing_rows.collect());

  const RunPtr index = sort_by_key(sorted, bounds[0], dictionary, tuning);
  const std::vector<Partners> partners = find_partners(probing, bounds, *index, dictionary, tuning);
  size_t pairs = 0;
  for (const Partners& stretches : partners)
    pairs += stretches[0].size() + stretches[1].size() + stretches[2].size();
  constexpr size_t kLeastGain = 8;
  if (pairs > std::min<size_t>(sorted.size() * probing.size() / kLeastGain, std::numeric_limits<Row>::max()))
    return std::nullopt;
  return goal_of_pairs(probing, sorted, partners, *index, tuning);
}

}  // namespace stoa
