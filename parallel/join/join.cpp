#include "parallel/join/join.h"

#include "core/interruption.h"
#include "parallel/join/hubs.h"
#include "parallel/join/pipeline.h"
#include "parallel/join/value_pairs.h"

namespace stoa {

Join::Join(Conjunction conjunction, Dictionary& dictionary, const Tuning& tuning)
    : conjunction_(std::make_unique<Conjunction>(std::move(conjunction))),
      dictionary_(&dictionary),
      tuning_(&tuning) {
  std::erase_if(conjunction_->negated, [](const Goal& goal) { return goal.size() == 0; });
  hopeless_ = !settle_ground_goals() || !settle_independent_parts() || !settle_comparisons();
  if (!hopeless_) plan_ = make_plan(*conjunction_, tuning);
  for (const Step& step : plan_) {
    if (!step.is_weighted) continue;
    weights_.push_back(step.binds.back());
    conjunction_->output.push_back(Term::variable(step.binds.back()));
  }
}

bool Join::settle_ground_goals() {
  std::vector<Goal>& goals = conjunction_->goals;
  if (std::ranges::any_of(goals, [](const Goal& goal) { return goal.size() == 0; })) return false;
  bool all_hold = true;
  std::erase_if(goals, [&](const Goal& goal) {
    const Source& source = goal.sources.front();
    if (goal.sources.size() > 1 || !source.tags.empty() ||
        std::ranges::any_of(source.terms, &Term::is_variable))
      return false;
    absl::InlinedVector<TermId, 4> row;
    for (const Term term : source.terms) row.push_back(term.value);
    all_hold = all_hold && source.relation.contains(row);
    return true;
  });
  return all_hold;
}

bool Join::settle_independent_parts() {
  if (conjunction_->goals.size() < 2 || conjunction_->counted) return true;
  std::vector<Conjunction> parts = split_independent(std::move(*conjunction_));
  *conjunction_ = std::move(parts.back());
  parts.pop_back();
  std::ranges::stable_partition(parts, [](const Conjunction& part) { return part.output.empty(); });
  for (Conjunction& part : parts) {
    std::vector<Term> output = part.output;
    const Join join(std::move(part), *dictionary_, *tuning_);
    if (output.empty()) {
      if (!join.has_result()) return false;
      continue;
    }
    Goal& goal = conjunction_->goals.emplace_back(Relation(join.collect()), std::move(output));
    goal.label = "(an independent part, evaluated first)";
    if (goal.size() == 0) return false;
  }
  return true;
}

bool Join::settle_comparisons() {
  while (std::optional<Goal> pairs = pairs_by_value(*conjunction_, *dictionary_, *tuning_)) {
    if (pairs->size() == 0) return false;
    conjunction_->goals.push_back(std::move(*pairs));
  }
  return true;
}

double Join::estimated_work() const {
  double work = 0;
  for (const Step& step : plan_) work += step.work;
  return work;
}

void Join::run(RowSink sink) const {
  const bool is_cyclic = std::ranges::any_of(plan_, [](const Step& step) { return !step.rivals.empty(); });
  if (!is_cyclic || conjunction_->counted) return run_plan(sink);
  std::vector<Conjunction> cases = split_on_hubs(*conjunction_, estimated_work(), *tuning_);
  if (cases.empty()) return run_plan(sink);
  std::atomic<bool> stopped = false;
  for_each_task(cases.size(), [&](size_t i) {
    if (stopped) return;
    const Join join(without_loose_ends(std::move(cases[i]), *dictionary_, *tuning_), *dictionary_, *tuning_);
    join.run_plan([&](Columns columns, size_t count) {
      if (!stopped && !sink(columns, count)) stopped = true;
      return !stopped;
    });
  });
}

void Join::run_plan(RowSink sink) const {
  stop_if_interrupted();
  if (hopeless_) return;
  JoinContext context{*conjunction_, *dictionary_, *tuning_};
  std::span<const Step> rest = plan_;
  Goal gathered;
  std::vector<Step> pipeline;
  while (true) {
    const auto cut = std::ranges::find(rest, Step::Kind::cut, &Step::kind);
    if (cut == rest.end() && pipeline.empty()) return run_pipeline(rest, conjunction_->output, context, sink);
    pipeline.insert(pipeline.end(), rest.begin(), cut);
    if (cut == rest.end()) return run_pipeline(pipeline, conjunction_->output, context, sink);

    const std::vector<Term> live = as_terms(cut->carries);
    Collector collector(static_cast<uint32_t>(live.size()), *tuning_, Overflow::spill);
    run_pipeline(pipeline, live, context, [&](Columns columns, size_t count) {
      collector.add(columns, count);
      return true;
    });
    gathered = Goal(Relation(collector.finish()), live);
    if (gathered.size() == 0) return;
    pipeline = {{Step::Kind::extend, &gathered, {}, 0, {}, cut->carries, {}, cut->work, cut->rows}};
    rest = {cut + 1, rest.end()};
  }
}

void Join::run(Collector& collector) const {
  const bool constant = std::ranges::none_of(conjunction_->output, &Term::is_variable);
  run([&](Columns columns, size_t count) {
    collector.add(columns, count);
    return !constant;
  });
}

RunPtr Join::collect(const Relation* known) const {
  Collector collector(static_cast<uint32_t>(conjunction_->output.size()), *tuning_);
  collector.expect(estimated_rows(), dictionary_->id_bound());
  run(collector);
  return collector.finish(known);
}

bool Join::has_result() const {
  std::atomic<bool> found = false;
  run([&](Columns, size_t) { return !(found = true); });
  return found;
}

}  // namespace stoa
