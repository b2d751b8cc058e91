#include "parallel/fixpoint/engine.h"

#include "core/assert.h"
#include "core/interruption.h"
#include "core/memory.h"
#include "parallel/fixpoint/culprit.h"
#include "parallel/operators/rule_body.h"

namespace stoa {
namespace {

Reserve* reserve_of(const std::vector<RuleSource*>& sources) {
  Reserve* shared = nullptr;
  for (const RuleSource* source : sources) {
    if (source->reserve() == nullptr) continue;
    STOA_ASSERT(shared == nullptr || shared == source->reserve());
    shared = source->reserve();
  }
  return shared;
}

Reserve::Losses losses_of(const Change& change, const Foreseen& foreseen) {
  Reserve::Losses losses{.withdrawn = foreseen.withdrawn};
  std::ranges::copy(change.removed_rules, std::back_inserter(losses.withdrawn));
  for (const auto& [predicate, rows] : change.removed) {
    if (!foreseen.settled.contains(predicate)) losses.told.push_back(predicate);
  }
  for (const auto& [predicate, rows] : foreseen.settled) {
    losses.settled.insert(predicate);
    if (rows->size() != 0) losses.told.push_back(predicate);
  }
  return losses;
}

}  // namespace

Engine::Engine(Store& store, const std::vector<Rule>& rules, std::vector<RuleSource*> sources,
               const EngineOptions& options, Monitor& monitor)
    : store_(store),
      sources_(std::move(sources)),
      reserve_(reserve_of(sources_)),
      program_(*store.dictionary),
      fixpoint_(store, program_, monitor),
      chase_(fixpoint_, options.chase),
      renaming_(fixpoint_) {
  fixpoint_.limit_facts(options.most_facts);
  fixpoint_.treat_spare_orders(options.spare_orders);
  for (const Rule& rule : rules) program_.add(rule, 0);
  program_.stratify();
}

void Engine::add_rule(Rule rule) {
  const std::lock_guard lock(inbox_mutex_);
  inbox_.push_back(std::move(rule));
}

bool Engine::take_added_rules() {
  const std::lock_guard lock(inbox_mutex_);
  bool added = false;
  for (const Rule& rule : std::exchange(inbox_, {})) added = program_.add(rule, kNever) || added;
  return added;
}

void Engine::note_changes() {
  const std::set<Predicate> changed = fixpoint_.take_changed();
  for (size_t i = 0; i < sources_.size(); ++i) {
    sources_due_[i] =
        sources_due_[i] || std::ranges::any_of(changed, [&](Predicate p) { return sources_[i]->watches(p); });
  }
  if (reserve_ == nullptr) return;
  for (const Predicate predicate : changed) reserve_->notice_gain(predicate);
}

// Returns whether any rule was new.
bool Engine::draw_on_reserve() {
  const auto [fresh, satisfied] = reserve_->rules_for_gains(store_, program_);
  const size_t before = program_.rules().size();
  for (const Rule& rule : fresh) program_.add(rule, kNever);
  for (const Rule& rule : satisfied) program_.add(rule, 0);
  for (size_t i = before; i < program_.rules().size(); ++i) program_.rules()[i].pending = true;
  return program_.rules().size() != before;
}

// Returns whether any was due, or the reserve had a rule. Each source sees the rules of those before it.
bool Engine::consult_sources(bool idle) {
  bool consulted = false;
  bool added = false;
  for (size_t i = 0; i < sources_.size(); ++i) {
    RuleSource& source = *sources_[i];
    sources_due_[i] = sources_due_[i] || added;
    const bool must_wait = source.waits_for_rules() && (!idle || added);
    if (sources_due_[i] && !must_wait) {
      sources_due_[i] = false;
      consulted = true;
      added = source.take_shortcut(fixpoint_) || added;
      for (const Rule& rule : source.rules(store_, program_)) added = program_.add(rule, kNever) || added;
    }
    if (source.reserve() != nullptr) added = draw_on_reserve() || added;
  }
  if (added) accept_new_rules();
  return consulted || added;
}

// The stored facts are closed under what the sources call for, given the rules as they were.
Foreseen recall_sources(const std::vector<RuleSource*>& sources, const Change& change, Store& store,
                        Program& program) {
  std::optional<Program> before;
  const auto remember = [&](const std::vector<Rule>& removed) {
    if (!before && !removed.empty()) {
      before.emplace(*store.dictionary);
      for (const ActiveRule& active : program.rules()) before->add(active.rule, 0);
    }
    for (const Rule& rule : removed) before->add(rule, 0);
  };
  const auto keep = [&](const std::vector<Rule>& kept) {
    for (const Rule& rule : kept) {
      if (before) before->add(rule, 0);
      program.add(rule, 0);
    }
  };
  const auto as_it_was = [&]() -> const Program& { return before ? *before : program; };

  remember(change.removed_rules);
  Foreseen all;
  for (RuleSource* source : sources) {
    RuleSource::Recalled recalled = source->recall(store, as_it_was(), change);
    remember(recalled.withdrawn);
    keep(recalled.kept);
    std::ranges::move(recalled.withdrawn, std::back_inserter(all.withdrawn));
    if (source->reserve() != nullptr) keep(source->reserve()->standing_rules(store, as_it_was()));
  }
  for (RuleSource* source : sources) all.settled.merge(source->settle(store, as_it_was(), change));
  if (Reserve* reserve = reserve_of(sources))
    keep(reserve->rules_for(losses_of(change, all), store, as_it_was()));
  return all;
}

void Engine::change_told(const Change& change) {
  for (const auto& [predicate, rows] : change.removed) {
    const RunPtr erased = store_.table(predicate).told.erase(*rows, store_.tuning);
    report_.told_removed += erased->size();
    if (retraction_) retraction_->suspect(predicate, erased);
  }
  const Equality equality = fixpoint_.equality();
  FactSet fresh;
  for (const auto& [predicate, rows] : change.added) {
    Table& table = store_.table(predicate);
    const RunPtr added = table.told.empty() ? rows : subtract_known(*rows, table.told, store_.tuning);
    table.told.append(added);
    report_.told_added += added->size();
    RunPtr unknown = equality.canonical(added);
    if (!table.all.empty()) unknown = subtract_known(*unknown, table.all, store_.tuning);
    // The same run twice is stored once.
    fresh[predicate] = equality.trivial() && unknown->size() == added->size() ? added : unknown;
  }
  fixpoint_.insert(fresh, /*derived=*/false);
}

void Engine::complete_program() {
  if (reserve_ == nullptr) return;
  for (const Rule& rule : reserve_->live_rules(store_, program_)) program_.add(rule, fixpoint_.epoch());
}

// Forgets what was derived in this stratum and above.
void Engine::restart_from(uint32_t stratum) {
  if (stratum == 0) {
    store_.table(fixpoint_.alias()).all = Relation(2);
    renaming_.forget();
    if (reserve_ != nullptr) reserve_->notice_restart();
  }
  const Equality equality = fixpoint_.equality();
  FactSet told;
  for (const auto& [predicate, table] : store_.tables) {
    if (program_.rank_of(predicate).stratum >= stratum &&
        !is_about_sources(store_.dictionary->key(predicate.name)))
      told[predicate] = equality.canonical(table.told.to_run(store_.tuning));
  }
  for (const auto& [predicate, rows] : told) store_.table(predicate).all = Relation(predicate.arity);
  fixpoint_.insert(told, /*derived=*/false);
  for (ActiveRule& active : program_.rules()) {
    const auto forgotten = [&](const Atom& head) {
      return program_.rank_of(head.predicate).stratum >= stratum;
    };
    if (std::ranges::any_of(active.rule.head, forgotten)) fixpoint_.rerun(active);
  }
  retraction_.reset();
  upper_strata_used_ = upper_strata_stale_ = false;
}

// A new rule may feed a predicate whose negation has been used.
void Engine::accept_new_rules() {
  fixpoint_.reschedule();
  upper_strata_stale_ = upper_strata_stale_ || upper_strata_used_;
}

void Engine::rename() {
  if (!renaming_.apply()) return;
  classes_grew_ = true;
  upper_strata_stale_ =
      upper_strata_stale_ || upper_strata_used_ || (retraction_ && program_.last_stratum() != 0);
}

// Equalities come first, then Datalog rules by rank, and an existential rule only when those are done.
void Engine::saturate(uint32_t stratum) {
  std::optional<Rank> last_rank;
  while (!upper_strata_stale_ || stratum == 0) {
    if (take_added_rules()) {
      accept_new_rules();
      sources_due_.assign(sources_.size(), true);
      continue;
    }
    if (renaming_.pending()) {
      rename();
      continue;
    }
    note_changes();
    const std::optional<Rank> rank = fixpoint_.next_rank();
    const bool datalog = rank && rank->stratum <= stratum;
    if (!(datalog && rank == last_rank) && consult_sources(!datalog && !classes_grew_)) continue;
    if (datalog) {
      last_rank = rank;
      fixpoint_.run_round();
    } else if (std::exchange(classes_grew_, false)) {
      for (ActiveRule& active : program_.rules()) {
        if (applies_functions(active.rule)) fixpoint_.rerun(active);
      }
    } else if (!chase_.step(stratum)) {
      return;
    }
  }
}

// Nulls are named after representatives, and a source's rules after the names in its axioms.
bool Engine::can_carry_out(const Dissolution& dissolution) const {
  const auto has_rules_from = [&](const auto& entry) {
    return std::ranges::any_of(
        sources_, [&](const RuleSource* source) { return source->takes_names_from(entry.first); });
  };
  return !dissolution.is_sweeping(store_) && std::ranges::none_of(dissolution.facts, has_rules_from) &&
         std::ranges::none_of(program_.rules(), &ActiveRule::is_existential);
}

// First the change is completed as if the classes held. Dissolving them is then a change of its own, which
// may put further classes in doubt. Returns false if the store must be derived anew instead.
bool Engine::split_doubtful_classes() {
  constexpr int kMostSplits = 8;
  for (int split = 0; split < kMostSplits; ++split) {
    const std::vector<TermId> doubtful = retraction_->doubtful();
    if (!can_carry_out(Dissolution(doubtful, store_))) return false;
    saturate(0);
    complete_program();
    fixpoint_.reschedule();
    const Dissolution dissolution(doubtful, store_);
    if (!can_carry_out(dissolution)) return false;

    retraction_.emplace(fixpoint_);
    retraction_->dissolve(dissolution);
    renaming_.forget();
    const Retraction::Outcome outcome = retraction_->run(0);
    upper_strata_stale_ = program_.last_stratum() != 0;
    sources_due_.assign(sources_.size(), true);
    if (reserve_ != nullptr) {
      for (const Predicate predicate : retraction_->shrunk()) reserve_->notice_gain(predicate);
    }
    if (outcome == Retraction::Outcome::done) return true;
  }
  return false;
}

ChangeReport Engine::apply(const Change& change) {
  try {
    return maintain(change);
  } catch (const Cancelled& cancelled) {
    if (cancelled.cause() == Cancelled::Cause::deadline)
      blame_a_rule(Limit::time_or_memory, program_, *store_.dictionary);
    throw;
  } catch (const MemoryShortage&) {
    blame_a_rule(Limit::time_or_memory, program_, *store_.dictionary);
    throw;
  }
}

ChangeReport Engine::maintain(const Change& change) {
  const bool stored =
      std::ranges::any_of(store_.tables, [](const auto& entry) { return !entry.second.all.empty(); });
  Foreseen foreseen;
  if (stored && !change.from_scratch) {
    foreseen = recall_sources(sources_, change, store_, program_);
    retraction_.emplace(fixpoint_);
    for (const std::vector<Rule>* rules : {&change.removed_rules, &std::as_const(foreseen.withdrawn)}) {
      for (const Rule& rule : *rules) retraction_->suspect_consequences(rule);
    }
  }
  for (const Rule& rule : change.added_rules) program_.add(rule, kNever);
  fixpoint_.reschedule();
  change_told(change);
  for (const auto& [predicate, rows] : foreseen.settled) retraction_->settle(predicate, rows);
  if (!retraction_ && stored) restart_from(0);
  if (!stored) std::ranges::for_each(program_.rules(), [&](ActiveRule& active) { fixpoint_.rerun(active); });
  // Added facts wake the sources that watch them.
  sources_due_.assign(sources_.size(), !retraction_ || !change.removed.empty() ||
                                           !foreseen.withdrawn.empty() || !change.added_rules.empty() ||
                                           !change.removed_rules.empty());
  for (size_t i = 0; i < sources_.size(); ++i)
    sources_due_[i] = sources_due_[i] || sources_[i]->waits_for_rules();

  for (uint32_t stratum = 0; stratum <= program_.last_stratum();) {
    const Retraction::Outcome outcome = retraction_ ? retraction_->run(stratum) : Retraction::Outcome::done;
    if (retraction_) report_.rechecked_nulls = retraction_->woke_the_chase();
    if (outcome == Retraction::Outcome::equality_in_doubt && !split_doubtful_classes()) {
      report_.recomputed_all = true;
      restart_from(stratum = 0);
    }
    upper_strata_used_ = upper_strata_used_ || stratum != 0;
    upper_strata_stale_ = upper_strata_stale_ || outcome == Retraction::Outcome::lower_chase_woken;
    saturate(stratum++);
    if (upper_strata_stale_) {
      report_.recomputed_upper_strata = report_.recomputed_upper_strata || retraction_.has_value();
      restart_from(1);
      stratum = 0;
    }
  }
  for (RuleSource* source : sources_) source->conclude(store_);
  fixpoint_.warn_of_type_errors();
  return report_;
}

}  // namespace stoa
