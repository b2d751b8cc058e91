#include "parallel/fixpoint/fixpoint.h"

#include <fmt/core.h>

#include "core/assert.h"
#include "parallel/fixpoint/circuit.h"
#include "parallel/fixpoint/culprit.h"
#include "parallel/operators/aggregation.h"
#include "parallel/operators/linking.h"
#include "parallel/operators/rule_body.h"

namespace stoa {
namespace {

// With more changed atoms than this, one join over everything is cheaper than one for each of them.
constexpr size_t kMostDeltas = 16;
constexpr size_t kPlanWork = 1024;

// A collector that expects many rows may take a bit for every possible one. Most of those rows can be
// repeats, so that must stay in proportion to the facts there are, or fit the caches.
double rows_worth_a_bitmap(const Relation* known) {
  constexpr size_t kRowsForAThread = 1U << 18U;
  return static_cast<double>(
      std::max(kRowsForAThread * thread_count(), known != nullptr ? known->size() : 0));
}

// A look-up in a run that is still on disk may have to decode a block.
double cold_work(const Relation& relation, double look_ups) {
  constexpr double kWorkOfOne = 256;
  const auto is_cold = [](const Part& part) { return !part.rows->natural()->resident(); };
  if (std::ranges::none_of(relation.parts(), is_cold)) return 0;
  return std::min(kWorkOfOne * look_ups, static_cast<double>(relation.size()));
}

double work_of(const Join& join) {
  double work = join.estimated_work() + kPlanWork;
  for (const Step& step : join.plan()) {
    if (step.goal != nullptr) work += cold_work(step.goal->sources[0].relation, step.work);
  }
  return work;
}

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

// Returns the rules that it has brought to their fixpoint.
std::vector<ActiveRule*> Fixpoint::try_walk(ActiveRule& rule) {
  constexpr double kPatience = 1.5;
  const Timer timer(rule.seconds);
  rule.work_for_a_walk = kPatience * rule.work;
  // The last column first, since what its walk finds needs no sorting.
  for (uint32_t column = rule.head().arity; column-- > 0;) {
    const Circuit circuit(rule, column, program_);
    for (ActiveRule* other : circuit.rules_met())
      other->work_for_a_walk = std::max(other->work_for_a_walk, kPatience * other->work);
    std::vector<ActiveRule*> walkers = circuit.rules();
    if (walkers.empty()) continue;
    double work = 0;
    for (const ActiveRule* walker : walkers) work += walker->work;
    // A walk saves less where the recursion may be about to end, or where other rules will wake it again.
    // Then a further walk mostly finds the same.
    constexpr uint64_t kFewRounds = 4;
    constexpr double kShareSavedInDoubt = 0.2;
    constexpr double kMatchesAFactWhenFed = 32;
    const bool is_fed = circuit.is_fed(program_);
    const std::optional<FactSet> facts = circuit.walk(
        store_, equality(), is_fed || rule.rounds <= kFewRounds ? kShareSavedInDoubt * work : work);
    if (!facts) return {};
    const Epoch before = epoch_;
    insert(*facts);
    const double matches_a_fact = is_fed ? kMatchesAFactWhenFed : 0;
    for (ActiveRule* walker : walkers) {
      const auto rules_for_head = std::ranges::count(walkers, walker->head(), &ActiveRule::head);
      walker->new_facts +=
          static_cast<double>(facts->at(walker->head())->size()) / static_cast<double>(rules_for_head);
      walker->work = 0;
      walker->work_for_a_walk = matches_a_fact * static_cast<double>(store_.facts(walker->head()).size());
      // The walk may have made one of its ground atoms true.
      const auto is_new = [&](const Atom& atom) {
        return is_ground(atom) && facts->contains(atom.predicate);
      };
      walker->seen = std::ranges::any_of(walker->rule.body, is_new) ? before : epoch_;
    }
    return walkers;
  }
  return {};
}

// A walk reads its relations whole, so it waits until the joins, with these, have cost more than that.
void Fixpoint::walk_instead(std::vector<Planned>& planned) {
  // Under a limit on facts, each round must be short enough to meet it in time.
  if (most_facts_ != ~uint64_t{0}) return;
  for (const auto& [predicate, rule, join] : planned)
    rule->work += join->estimated_rows() + round_work(store_.tuning);
  const double least_work = 8 * round_work(store_.tuning);
  HashSet<const ActiveRule*> walked;
  for (const auto& [predicate, rule, join] : planned) {
    if (join->hopeless() || rule->work <= std::max(rule->work_for_a_walk, least_work)) continue;
    for (const ActiveRule* walker : try_walk(*rule)) walked.insert(walker);
  }
  std::erase_if(planned, [&](const Planned& one) { return walked.contains(one.rule); });
}

void Fixpoint::run_round() {
  const std::vector<ActiveRule*> rules = std::move(agenda_.extract(agenda_.begin()).mapped());
  std::vector<Derivation> derivations;
  FactSet aggregated;
  for (ActiveRule* active : rules) {
    const Rule& rule = active->rule;
    if (!rule.aggregate) {
      for (Conjunction& body : take_unseen(*active, rule.head[0].terms))
        derivations.push_back({active->head(), std::move(body), active});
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
  std::vector<Planned> planned = plan_new(std::move(derivations));
  walk_instead(planned);
  FactSet facts = run_new(planned);
  planned.clear();
  facts.merge(aggregated);
  insert(facts);
  ++rounds_;
  if (spare_orders_ == SpareOrders::freed) free_spare_orders(rules);
}

// The chase or an equality can wake a rank again, so each predicate's are freed only once.
void Fixpoint::free_spare_orders(const std::vector<ActiveRule*>& round) {
  for (const ActiveRule* active : round) {
    for (const Atom& atom : active->rule.body) read_in_rank_.insert(atom.predicate);
  }
  const Rank rank = round.front()->rank;
  if (!next_rank() || *next_rank() <= rank) return;
  const auto is_later = [rank](const ActiveRule* reader) { return reader->rank > rank; };
  for (const Predicate predicate : std::exchange(read_in_rank_, {})) {
    if (std::ranges::any_of(program_.readers(predicate), is_later) || !freed_.insert(predicate).second)
      continue;
    Relation& all = store_.table(predicate).all;
    Relation plain(all.arity());
    for (const Part& part : all.parts())
      plain.append(Part{std::make_shared<Segment>(part.rows->natural()), part.dead, part.epoch});
    all = std::move(plain);
  }
}

std::vector<Fixpoint::Planned> Fixpoint::plan(std::vector<Derivation> derivations) {
  std::vector<Planned> planned(derivations.size());
  for_each_task(
      planned.size(),
      [&](size_t i) {
        auto& [predicate, body, rule] = derivations[i];
        const Timer timer(rule->seconds);
        planned[i] = {predicate, rule, Join(std::move(body), *store_.dictionary, store_.tuning)};
      },
      planned.size() * kPlanWork > store_.tuning.task_rows);
  return planned;
}

std::vector<Fixpoint::Planned> Fixpoint::plan_new(std::vector<Derivation> derivations) {
  for (auto& [predicate, body, rule] : derivations) {
    if (predicate != program_.equal()) continue;
    if (RunPtr pairs = spanning_equalities(body, store_))
      body = Conjunction::scan(Relation(std::move(pairs)));
    // A term is equal to itself anyway, and a functional property would say so for each of its values.
    body.conditions.push_back({Condition::Kind::differs, body.output[0], Expression::of(body.output[1])});
  }
  return plan(std::move(derivations));
}

FactSet Fixpoint::run(const std::vector<Planned>& planned,
                      absl::FunctionRef<const Relation*(Predicate)> known) {
  struct Target {
    Predicate predicate;
    const Relation* known;
    std::vector<const Planned*> joins;
    RunPtr facts;
  };
  std::vector<Target> targets;
  std::map<Predicate, size_t> target_of;
  double work = 0;
  for (const Planned& one : planned) {
    const auto [entry, added] = target_of.try_emplace(one.predicate, targets.size());
    if (added) targets.push_back({one.predicate, known(one.predicate)});
    if (const Relation* facts = targets[entry->second].known)
      work += cold_work(*facts, one.join->estimated_rows());
    targets[entry->second].joins.push_back(&one);
    work += work_of(*one.join);
  }

  const bool parallel = work > static_cast<double>(store_.tuning.task_rows);
  for_each_task(
      targets.size(),
      [&](size_t t) {
        Target& target = targets[t];
        double rows = 0;
        for (const Planned* one : target.joins) rows += one->join->estimated_rows();
        Collector collector(target.predicate.arity, store_.tuning, Overflow::spill);
        collector.expect(std::min(rows, rows_worth_a_bitmap(target.known)), store_.dictionary->id_bound());
        for_each_task(
            target.joins.size(),
            [&](size_t j) {
              const Timer timer(target.joins[j]->rule->seconds);
              target.joins[j]->join->run(collector);
            },
            parallel);
        target.facts = collector.finish(target.known);
        for (const Planned* one : target.joins) {
          const double share = rows > 0 ? one->join->estimated_rows() / rows : 1;
          one->rule->new_facts += share * static_cast<double>(target.facts->size());
        }
      },
      parallel);

  FactSet facts;
  for (Target& target : targets) facts.emplace(target.predicate, std::move(target.facts));
  return facts;
}

FactSet Fixpoint::run_new(const std::vector<Planned>& planned) {
  return run(planned, [&](Predicate predicate) { return &store_.table(predicate).all; });
}

std::optional<FactSet> Fixpoint::evaluate_within(std::vector<Derivation> derivations, double& work) {
  const std::vector<Planned> planned = plan(std::move(derivations));
  for (const Planned& one : planned) work -= one.join->estimated_rows() + round_work(store_.tuning);
  if (work < 0) return std::nullopt;
  return run(planned, [](Predicate) { return nullptr; });
}

FactSet Fixpoint::evaluate_new(std::vector<Derivation> derivations) {
  return run_new(plan_new(std::move(derivations)));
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
