#include "parallel/fixpoint/fixpoint.h"

#include <fmt/core.h>

#include "core/assert.h"
#include "parallel/fixpoint/culprit.h"
#include "parallel/operators/aggregation.h"
#include "parallel/operators/closure.h"
#include "parallel/operators/linking.h"
#include "parallel/operators/rule_body.h"

namespace stoa {
namespace {

// With more changed atoms than this, one join over everything is cheaper than one for each of them.
constexpr size_t kMostDeltas = 16;

bool is_ground(const Atom& atom) { return std::ranges::none_of(atom.terms, &Term::is_variable); }

}  // namespace

Fixpoint::Fixpoint(Store& store, Program& program, Monitor& monitor)
    : store_(store),
      program_(program),
      monitor_(monitor),
      alias_{store.dictionary->intern(kAliasSymbol), 2} {}

void Fixpoint::wake(ActiveRule& rule) {
  if (!std::exchange(rule.pending, true) && !rule.is_existential()) agenda_[rule.rank].push_back(&rule);
}

void Fixpoint::rerun(ActiveRule& rule) {
  rule.seen = kNever;
  wake(rule);
}

void Fixpoint::reschedule() {
  program_.stratify();
  agenda_.clear();
  for (ActiveRule& rule : program_.rules()) {
    if (std::exchange(rule.pending, false) || rule.seen == kNever) wake(rule);
  }
}

std::optional<Rank> Fixpoint::next_rank() const {
  return agenda_.empty() ? std::nullopt : std::optional(agenda_.begin()->first);
}

std::vector<Conjunction> Fixpoint::take_unseen(ActiveRule& rule, const std::vector<Term>& output) {
  const Epoch seen = std::exchange(rule.seen, epoch_);
  rule.pending = false;
  const auto is_empty = [&](const Atom& atom) { return store_.table(atom.predicate).all.empty(); };
  if (std::ranges::any_of(rule.rule.body, is_empty)) return {};

  Conjunction body = body_of(
      rule.rule, output, [&](Predicate p) { return store_.facts(p); }, equality());
  body.recurring = ++rule.rounds > 2;
  body.errors = errors_of(rule.rule);
  std::vector<size_t> changed;
  for (size_t i = 0; seen != kNever && i < body.goals.size(); ++i) {
    if (body.goals[i].sources[0].relation.changed_since(seen)) changed.push_back(i);
  }
  std::vector<Conjunction> variants;
  if (seen == kNever || changed.size() > kMostDeltas) {
    variants.push_back(std::move(body));
    return variants;
  }
  // Ground atoms go first: one that has just come true makes every other variant empty.
  std::ranges::stable_partition(changed, [&](size_t i) { return is_ground(rule.rule.body[i]); });
  for (const size_t i : changed) {
    const Relation all = body.goals[i].sources[0].relation;
    Relation old = all.until(seen);
    variants.push_back(body);
    variants.back().goals[i].sources[0].relation = all.since(seen);
    if (old.empty()) break;
    body.goals[i].sources[0].relation = std::move(old);
  }
  return variants;
}

// A walk reads both relations whole, so it waits until the rule's joins have cost more than that.
bool Fixpoint::walk_instead(ActiveRule& rule, const std::vector<Conjunction>& variants) {
  const std::optional<Walk> walk = variants.empty() ? std::nullopt : walk_of(rule.rule);
  // Under a limit on facts, each round must be short enough to meet it in time.
  if (!walk || most_facts_ != ~uint64_t{0}) return false;
  const Timer timer(rule.seconds);
  double matches = 0;
  for (Conjunction variant : variants) {
    variant.counted = true;
    matches += Join(std::move(variant), *store_.dictionary, store_.tuning).estimated_rows();
  }
  const Relation facts = store_.facts(rule.head());
  const Relation edges = store_.facts(walk->edges);
  // There are no matches while a ground atom is false.
  if (matches == 0 || (rule.matches += matches) <= 2 * static_cast<double>(facts.size() + edges.size()))
    return false;
  rule.matches = 0;
  // A walk cannot spill, and the joins can.
  constexpr size_t kWalkBytesARow = 32;
  if (must_spill(kWalkBytesARow * (facts.size() + edges.size()) +
                 static_cast<size_t>(matches) * 2 * sizeof(TermId)))
    return false;
  insert({{rule.head(), walk_to_the_end(*walk, facts, edges, store_.tuning)}});
  rule.seen = epoch_;
  return true;
}

void Fixpoint::run_round() {
  const std::vector<ActiveRule*> rules = std::move(agenda_.extract(agenda_.begin()).mapped());
  std::vector<Derivation> derivations;
  FactSet aggregated;
  for (ActiveRule* active : rules) {
    const Rule& rule = active->rule;
    if (!rule.aggregate) {
      std::vector<Conjunction> variants = take_unseen(*active, rule.head[0].terms);
      if (walk_instead(*active, variants)) continue;
      for (Conjunction& body : variants) derivations.push_back({active->head(), std::move(body), active});
      continue;
    }
    // After its first run, an aggregate changes only in an update, and retraction sees to that.
    active->pending = false;
    if (std::exchange(active->seen, epoch_) != kNever) continue;
    const RunPtr values = store_.facts(rule.body[0].predicate).to_run(store_.tuning);
    const RunPtr results = equality().canonical(
        aggregate(*rule.aggregate, *values, *store_.dictionary, store_.tuning, errors_of(rule)));
    aggregated[active->head()] = subtract_known(*results, store_.facts(active->head()), store_.tuning);
  }
  FactSet facts = evaluate_new(std::move(derivations));
  facts.merge(aggregated);
  insert(facts);
  ++rounds_;
}

FactSet Fixpoint::evaluate(std::vector<Derivation> derivations,
                           absl::FunctionRef<const Relation*(Predicate)> known) {
  struct Target {
    Predicate predicate;
    const Relation* known;
    std::vector<size_t> joins;
    RunPtr facts;
  };
  std::vector<Target> targets;
  std::map<Predicate, size_t> target_of;
  for (size_t i = 0; i < derivations.size(); ++i) {
    const Predicate predicate = derivations[i].predicate;
    const auto [entry, added] = target_of.try_emplace(predicate, targets.size());
    if (added) targets.push_back({predicate, known(predicate)});
    targets[entry->second].joins.push_back(i);
  }

  std::vector<std::optional<Join>> joins(derivations.size());
  const auto timed = [&](size_t i, auto work) {
    const Timer timer(derivations[i].rule->seconds);
    work();
  };
  constexpr size_t kPlanWork = 1024;
  for_each_task(
      joins.size(),
      [&](size_t i) {
        timed(i,
              [&] { joins[i].emplace(std::move(derivations[i].body), *store_.dictionary, store_.tuning); });
      },
      joins.size() * kPlanWork > store_.tuning.task_rows);

  double work = 0;
  for (const std::optional<Join>& join : joins) work += join->estimated_work() + kPlanWork;
  const bool parallel = work > static_cast<double>(store_.tuning.task_rows);
  for_each_task(
      targets.size(),
      [&](size_t t) {
        Target& target = targets[t];
        double rows = 0;
        for (const size_t i : target.joins) rows += joins[i]->estimated_rows();
        Collector collector(target.predicate.arity, store_.tuning, Overflow::spill);
        collector.expect(rows, store_.dictionary->id_bound());
        for_each_task(
            target.joins.size(),
            [&](size_t j) { timed(target.joins[j], [&] { joins[target.joins[j]]->run(collector); }); },
            parallel);
        target.facts = collector.finish(target.known);
        for (const size_t i : target.joins) {
          const double share = rows > 0 ? joins[i]->estimated_rows() / rows : 1;
          derivations[i].rule->new_facts += share * static_cast<double>(target.facts->size());
        }
      },
      parallel);

  FactSet facts;
  for (Target& target : targets) facts.emplace(target.predicate, std::move(target.facts));
  return facts;
}

FactSet Fixpoint::evaluate_new(std::vector<Derivation> derivations) {
  for (auto& [predicate, body, rule] : derivations) {
    if (predicate != program_.equal()) continue;
    if (RunPtr pairs = spanning_equalities(body, store_))
      body = Conjunction::scan(Relation(std::move(pairs)));
    // A term is equal to itself anyway, and a functional property would say so for each of its values.
    body.conditions.push_back({Condition::Kind::differs, body.output[0], Expression::of(body.output[1])});
  }
  return evaluate(std::move(derivations), [&](Predicate predicate) { return &store_.table(predicate).all; });
}

// Merging runs across the epoch that a rule has seen would give that rule old facts as new. Epoch 0 is
// kept apart too, so that what an update has added can be told from what was stored.
void Fixpoint::compact(Predicate predicate, Relation& relation) const {
  relation.compact(store_.tuning, [&](Epoch older, Epoch newer) {
    const auto between = [&](const ActiveRule* rule) { return older <= rule->seen && rule->seen < newer; };
    return (older != 0 || newer == 0) && std::ranges::none_of(program_.readers(predicate), between);
  });
}

void Fixpoint::announce(Predicate grown) {
  changed_.insert(grown);
  for (ActiveRule* reader : program_.readers(grown)) wake(*reader);
}

void Fixpoint::count_derived(size_t facts) {
  monitor_.advance(facts);
  derived_ += facts;
  if (derived_ <= most_facts_) return;
  blame_a_rule(Limit::facts, program_, *store_.dictionary);
  throw Fault(
      fmt::format("stopped after deriving more than {} facts (--max-facts); the rules may never terminate, "
                  "which `stoa check` can often tell",
                  most_facts_),
      FaultKind::limit);
}

void Fixpoint::widen(Predicate predicate, SegmentPtr facts) {
  const size_t before = store_.facts(predicate).size();
  STOA_ASSERT(facts->size() >= before);
  const size_t added = facts->size() - before;
  if (added == 0) return;
  Relation widened(predicate.arity);
  widened.append(Part{std::move(facts), {}, ++epoch_});
  store_.table(predicate).all = std::move(widened);
  announce(predicate);
  count_derived(added);
}

void Fixpoint::insert(const FactSet& facts, bool derived) {
  ++epoch_;
  std::vector<std::pair<Predicate, Relation*>> grown;
  size_t added = 0;
  for (const auto& [predicate, rows] : facts) {
    if (rows->size() == 0) continue;
    grown.emplace_back(predicate, &store_.table(predicate).all).second->append(rows, epoch_);
    added += rows->size();
    announce(predicate);
  }
  if (derived) count_derived(added);
  for_each_task(
      grown.size(), [&](size_t i) { compact(grown[i].first, *grown[i].second); },
      added > store_.tuning.task_rows / 4);
}

}  // namespace stoa
