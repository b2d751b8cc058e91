#include "link/scorer.h"

#include <algorithm>
#include <cmath>

namespace stoa::link {
namespace {

using RuleKind = Rule::Kind;

double highest_score(const Rule& rule) {
  double sum = 0;
  double highest = 1;
  for (const Rule& operand : rule.operands) {
    sum += operand.weight * highest_score(operand);
    highest = std::max(highest, highest_score(operand));
  }
  return rule.kind == RuleKind::sum ? sum : highest;
}

}  // namespace

Scorer::Scorer(const Rule& rule, const Sides& sides, Monitor& monitor)
    : rule_(rule), entities_{sides.sources[0]->size(), sides.sources[1]->size()} {
  if (rule.kind == RuleKind::compare) comparison_ = std::make_unique<Comparison>(rule, sides, monitor);
  for (const Rule& operand : rule.operands) operands_.emplace_back(operand, sides, monitor);
  lowest_ = comparison_ ? (rule.threshold ? -1 : 0) : operands_[0].lowest_;
}

std::optional<double> Scorer::score(Item source, Item target) const {
  const std::optional<double> score = unfiltered_score(source, target);
  if (lowest_ < 0) return score;
  return score.value_or(0) < rule_.at_least - kSlack ? 0 : score.value_or(0);
}

std::optional<double> Scorer::unfiltered_score(Item source, Item target) const {
  if (comparison_) return comparison_->score(source, target);
  const RuleKind kind = rule_.kind;
  if (kind == RuleKind::minus || kind == RuleKind::exclusive) {
    const double first = operands_[0].score(source, target).value_or(0);
    const double second = operands_[1].score(source, target).value_or(0);
    return second == 0 ? first : first == 0 && kind == RuleKind::exclusive ? second : 0;
  }
  double weights = 0;
  double least = INFINITY;
  double greatest = -INFINITY;
  double sum = 0;
  for (const Scorer& operand : operands_) {
    const std::optional<double> found = operand.score(source, target);
    if (!found && operand.rule_.is_optional) continue;
    if (!found && kind != RuleKind::min && kind != RuleKind::max) return std::nullopt;
    const double score = found.value_or(lowest_);
    least = std::min(least, score);
    greatest = std::max(greatest, score);
    weights += operand.rule_.weight;
    sum += operand.rule_.weight * (kind == RuleKind::quadratic_mean   ? score * std::abs(score)
                                   : kind == RuleKind::geometric_mean ? std::log(std::max(score, 0.0))
                                                                      : score);
  }
  if (weights == 0) return std::nullopt;
  switch (kind) {
    case RuleKind::min:
      return least;
    case RuleKind::max:
      return greatest;
    case RuleKind::average:
      return sum / weights;
    case RuleKind::quadratic_mean:
      return std::copysign(std::sqrt(std::abs(sum / weights)), sum);
    case RuleKind::geometric_mean:
      return least < -kSlack ? least : std::exp(sum / weights);
    default:
      return sum;
  }
}

size_t Scorer::cost_of(const std::vector<Filter>& filters) const {
  constexpr size_t kSample = 128;
  const std::array sizes{std::min(entities_[0], kSample), std::min(entities_[1], kSample)};
  size_t cost = filters.size();
  for (const auto& [comparison, least_score] : filters) {
    for (size_t i = 0; i < sizes[0] * sizes[1]; ++i) {
      const auto source = static_cast<Item>(i / sizes[1] * entities_[0] / sizes[0]);
      const auto target = static_cast<Item>(i % sizes[1] * entities_[1] / sizes[1]);
      cost += comparison->score(source, target).value_or(lowest_) >= least_score ? 1 : 0;
    }
  }
  return cost;
}

std::vector<Scorer::Filter> Scorer::any_of(std::span<const Scorer* const> operands,
                                           double least_score) const {
  std::vector<Filter> filters;
  for (const Scorer* operand : operands)
    std::ranges::copy(operand->filters_for(least_score), std::back_inserter(filters));
  return filters;
}

// Some operand has at least the mean. And if those that let most through are taken to score all they can, one
// of the others still has what is left to reach.
std::vector<std::vector<Scorer::Filter>> Scorer::choices_for_mean(double least_mean) const {
  std::vector<std::pair<size_t, const Scorer*>> by_cost;
  double weights = 0;
  for (const Scorer& operand : operands_) {
    by_cost.emplace_back(operand.rule_.is_optional ? SIZE_MAX : cost_of(operand.filters_for(least_mean)),
                         &operand);
    weights += operand.rule_.weight;
  }
  std::ranges::stable_sort(by_cost, {}, &std::pair<size_t, const Scorer*>::first);
  std::vector<const Scorer*> kept;
  for (const auto& [cost, operand] : by_cost) kept.push_back(operand);
  std::vector<std::vector<Filter>> choices{any_of(kept, least_mean)};
  for (double left = least_mean * weights; kept.size() > 1;) {
    left -= kept.back()->rule_.weight * highest_score(kept.back()->rule_);
    weights -= kept.back()->rule_.weight;
    kept.pop_back();
    if (left / weights > lowest_ && !kept.back()->rule_.is_optional)
      choices.push_back(any_of(kept, left / weights));
  }
  return choices;
}

std::vector<Scorer::Filter> Scorer::filters_for(double least_score) const {
  if (rule_.at_least > 0 && least_score > 0) least_score = std::max(least_score, rule_.at_least - kSlack);
  if (comparison_) return {{comparison_.get(), least_score}};
  const RuleKind kind = rule_.kind;
  if (kind == RuleKind::minus) return operands_[0].filters_for(least_score);
  std::vector<const Scorer*> all;
  double weights = 0;
  for (const Scorer& operand : operands_) {
    all.push_back(&operand);
    weights += operand.rule_.weight;
  }
  const bool is_linear = kind == RuleKind::average || kind == RuleKind::sum;
  std::vector<std::vector<Filter>> choices =
      is_linear ? choices_for_mean(least_score / (kind == RuleKind::sum ? weights : 1))
                : std::vector<std::vector<Filter>>{any_of(all, least_score)};
  for (const Scorer& operand : operands_) {
    if (operand.rule_.is_optional || (kind != RuleKind::min && kind != RuleKind::geometric_mean)) continue;
    choices.push_back(
        operand.filters_for(kind == RuleKind::min ? least_score : std::min(least_score, -kSlack)));
  }
  if (choices.size() == 1) return choices[0];
  std::vector<size_t> costs;
  for (const std::vector<Filter>& choice : choices) costs.push_back(cost_of(choice));
  return choices[static_cast<size_t>(std::ranges::min_element(costs) - costs.begin())];
}

}  // namespace stoa::link
