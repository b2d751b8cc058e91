#include "parallel/termination/blocking.h"

namespace stoa {
namespace {

// A term's tree can be exponentially larger than its graph. Unfolding less of it only blocks less.
constexpr size_t kMostConstants = 1000;

}  // namespace

TrialChase& Blocking::closure_for(uint32_t stratum) {
  if (const auto found = closures_.find(stratum); found != closures_.end()) return found->second;
  Tgds certain = feeding(tgds_, &Rule::head);
  std::erase_if(certain,
                [&](const Tgd& tgd) { return tgd.is_existential() || !tgd.exact || tgd.stratum > stratum; });
  return closures_.try_emplace(stratum, std::move(certain), workspace_).first->second;
}

// Two occurrences of the star may stand for different constants, and so two of one null for different nulls.
// Each occurrence therefore gets a name of its own.
TermId Blocking::unfold(TermId term, TrialChase& closure) {
  SkolemTerms& terms = workspace_.terms;
  const SkolemTerms::Null* null = terms.find(term);
  if (null == nullptr && term != kNoTerm && term != terms.star()) return term;
  if (null == nullptr || constants_used_ > kMostConstants) return terms.constant(constants_used_++);

  const Tgd& maker = tgds_[null->rule];
  Assignment values(maker.rule.variable_count, kNoTerm);
  for (TermId& value : values) value = terms.constant(constants_used_++);
  for (size_t i = 0; i < maker.frontier.size(); ++i)
    values[maker.frontier[i]] = unfold(null->frontier[i], closure);
  closure.add(maker.rule.body, values);
  closure.add(maker.rule.head, values);
  return values[maker.rule.existential[null->variable]];
}

bool Blocking::blocked(uint32_t rule, const Assignment& values) {
  const Tgd& tgd = tgds_[rule];
  TrialChase& closure = closure_for(tgd.stratum);
  closure.restart();
  constants_used_ = 0;
  Assignment renamed;
  for (Variable v = 0; v < tgd.rule.variable_count; ++v) renamed.push_back(unfold(values[v], closure));
  closure.add(tgd.rule.body, renamed);
  closure.run([](const Tgd&, Assignment&) { return true; });
  return closure.satisfies(tgd, renamed);
}

}  // namespace stoa
