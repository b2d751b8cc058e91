#include "parallel/fixpoint/retraction.h"

#include "parallel/fixpoint/chase.h"
#include "parallel/operators/aggregation.h"
#include "parallel/operators/rule_body.h"

namespace stoa {
namespace {

Relation find_or_empty(const std::map<Predicate, Relation>& relations, Predicate predicate) {
  const auto found = relations.find(predicate);
  return found == relations.end() ? Relation(predicate.arity) : found->second;
}

// The rows of `relation` that start with a row of `prefixes`.
RunPtr rows_starting_with(const Relation& relation, const Relation& prefixes, Store& store) {
  Conjunction search = Conjunction::scan(relation);
  search.goals.emplace_back(prefixes,
                            std::vector(search.output.begin(), search.output.begin() + prefixes.arity()));
  return Join(std::move(search), *store.dictionary, store.tuning).collect();
}

}  // namespace

Retraction::Retraction(Fixpoint& fixpoint)
    : fixpoint_(fixpoint),
      store_(fixpoint.store()),
      program_(fixpoint.program()),
      equality_(fixpoint.equality()),
      old_(store_.tables) {}

Relation Retraction::old_facts(Predicate predicate) const {
  const Table* table = old_.lookup(predicate);
  return table == nullptr ? Relation(predicate.arity) : table->all;
}

Relation Retraction::lost(Predicate predicate) const { return find_or_empty(lost_, predicate); }

const Relation& Retraction::gained(Predicate predicate) {
  if (!gained_.contains(predicate)) {
    const RunPtr added = store_.facts(predicate).since(0).to_run(store_.tuning);
    gained_.emplace(predicate, subtract_known(*added, old_facts(predicate), store_.tuning));
  }
  return gained_.at(predicate);
}

Relation Retraction::changed_groups(const Rule& rule) {
  const Predicate values = rule.body[0].predicate;
  const Tuning& tuning = store_.tuning;
  const RunPtr changed = unite_runs(
      values.arity, std::array{lost(values).to_run(tuning), gained(values).to_run(tuning)}, tuning);
  return Relation(project_run(*changed, natural_order(rule.aggregate->group_columns), tuning));
}

void Retraction::suspect(Predicate predicate, RunPtr rows) {
  if (rows->size() != 0) suspects_[predicate].push_back(equality_.canonical(std::move(rows)));
}

void Retraction::settle(Predicate predicate, RunPtr lost) {
  settled_.insert(predicate);
  suspects_.erase(predicate);
  suspect(predicate, std::move(lost));
}

void Retraction::suspect_consequences(const Rule& rule) {
  for (const Atom& head : rule.head) {
    if (rule.aggregate || !rule.existential.empty()) {
      suspect(head.predicate, old_facts(head.predicate).to_run(store_.tuning));
      continue;
    }
    Conjunction body = body_of(
        rule, head.terms, [&](Predicate p) { return old_facts(p); }, equality_);
    suspect(head.predicate, Join(std::move(body), *store_.dictionary, store_.tuning).collect());
  }
}

void Retraction::suspect_nulls(const ActiveRule& active, std::vector<Conjunction> bodies) {
  Collector matches(static_cast<uint32_t>(frontier_of(active.rule).size()), store_.tuning);
  for (Conjunction& body : bodies) Join(std::move(body), *store_.dictionary, store_.tuning).run(matches);
  const RunPtr frontier = matches.finish();
  if (frontier->size() == 0) return;
  // A null is named after the frontier as it was then, so a renaming since leaves no way to find it.
  if (!equality_.trivial()) return suspect_consequences(active.rule);
  for (const auto& [predicate, rows] : instantiate_head(active, *frontier, store_, equality_))
    suspect(predicate, rows);
}

// The old derivations of a rule that use a fact in `gone`, or on the first pass one that is now contradicted.
void Retraction::suspect_through(ActiveRule& active, const Relations& gone, bool first_pass,
                                 std::vector<Fixpoint::Derivation>& out) {
  const Rule& rule = active.rule;
  if (rule.aggregate) {
    if (first_pass)
      suspect(active.head(), rows_starting_with(old_facts(active.head()), changed_groups(rule), store_));
    return;
  }
  std::vector<Conjunction> bodies;
  const auto old_body = [&]() -> Conjunction& {
    const std::vector<Term> output =
        active.is_existential() ? as_terms(frontier_of(rule)) : rule.head[0].terms;
    bodies.push_back(body_of(
        rule, output, [&](Predicate p) { return old_facts(p); }, equality_));
    bodies.back().recurring = !first_pass;
    return bodies.back();
  };
  for (size_t i = 0; i < rule.body.size(); ++i) {
    const auto facts = gone.find(rule.body[i].predicate);
    if (facts != gone.end()) old_body().goals[i].sources[0].relation = facts->second;
  }
  for (size_t i = 0; first_pass && i < rule.negated.size(); ++i) {
    const Relation& facts = gained(rule.negated[i].predicate);
    if (!facts.empty()) require_negated_match(old_body(), i, facts);
  }
  if (active.is_existential()) return suspect_nulls(active, std::move(bodies));
  for (Conjunction& body : bodies) out.push_back({active.head(), std::move(body), &active});
}

// A fact that is still told needs no second thought. One that names a class does: it may be told under
// another name than the one that the equality rested on.
RunPtr Retraction::without_told(Predicate predicate, RunPtr rows) const {
  const Relation told(intersect_known(*rows, store_.table(predicate).told, store_.tuning));
  if (told.empty()) return rows;
  if (equality_.trivial()) return subtract_known(*rows, told, store_.tuning);
  Collector safe(predicate.arity, store_.tuning);
  told.for_each_row([&](std::span<const TermId> row) {
    if (std::ranges::all_of(row, [&](TermId term) { return equality_.class_size(term) == 1; }))
      safe.add_row(row);
  });
  return subtract_known(*rows, Relation(safe.finish()), store_.tuning);
}

// Those of `rows` that are told, under any names.
RunPtr Retraction::told_among(Predicate predicate, const Relation& rows) const {
  Collector names(1, store_.tuning);
  Relation(project_run(*rows.to_run(store_.tuning), std::array{0U}, store_.tuning))
      .for_each_row([&](auto row) {
        for (const TermId name : equality_.names_of(row[0])) names.lane().add_single(name);
      });
  const RunPtr told = rows_starting_with(store_.table(predicate).told, Relation(names.finish()), store_);
  return intersect_known(*equality_.canonical(told), rows, store_.tuning);
}

Retraction::Relations Retraction::overdelete(Rank rank, const Rules& rules) {
  Relations suspected;
  Relations gone = lost_;
  for (bool first_pass = true; first_pass || !gone.empty(); first_pass = false) {
    std::vector<Fixpoint::Derivation> derivations;
    for (ActiveRule* rule : rules) suspect_through(*rule, gone, first_pass, derivations);
    for (const auto& [predicate, rows] :
         fixpoint_.evaluate(std::move(derivations), [](Predicate) { return nullptr; })) {
      if (rows->size() != 0) suspects_[predicate].push_back(rows);
    }
    gone.clear();
    std::erase_if(suspects_, [&](const auto& entry) {
      const auto& [predicate, runs] = entry;
      if (program_.rank_of(predicate) != rank) return false;
      RunPtr rows = intersect_known(*unite_runs(predicate.arity, runs, store_.tuning), old_facts(predicate),
                                    store_.tuning);
      rows =
          without_told(predicate, subtract_known(*rows, find_or_empty(suspected, predicate), store_.tuning));
      if (rows->size() == 0) return true;
      Relation& all = suspected.try_emplace(predicate, predicate.arity).first->second;
      all.append(rows);
      all.compact(store_.tuning);
      gone.emplace(predicate, rows);
      return true;
    });
  }
  return suspected;
}

void Retraction::rederive(const Relations& erased, const Rules& rules) {
  FactSet direct;
  for (const auto& [predicate, rows] : erased) {
    if (!equality_.trivial() && predicate.arity != 0) direct[predicate] = told_among(predicate, rows);
  }
  std::vector<Fixpoint::Derivation> derivations;
  for (ActiveRule* active : rules) {
    const Rule& rule = active->rule;
    if (active->seen == kNever) continue;
    if (rule.aggregate) {
      // Besides the groups whose values changed, any whose result was only suspected.
      const RunPtr suspected = find_or_empty(erased, active->head()).to_run(store_.tuning);
      const uint32_t width = rule.aggregate->group_columns;
      const Relation groups(
          unite_runs(width,
                     std::array{changed_groups(rule).to_run(store_.tuning),
                                project_run(*suspected, natural_order(width), store_.tuning)},
                     store_.tuning));
      const RunPtr values = rows_starting_with(store_.facts(rule.body[0].predicate), groups, store_);
      const RunPtr results = equality_.canonical(
          aggregate(*rule.aggregate, *values, *store_.dictionary, store_.tuning, fixpoint_.errors_of(rule)));
      direct[active->head()] = subtract_known(*results, store_.facts(active->head()), store_.tuning);
      continue;
    }
    const auto body = [&]() -> Conjunction& {
      derivations.push_back(
          {active->head(),
           body_of(
               rule, rule.head[0].terms, [&](Predicate p) { return store_.facts(p); }, equality_),
           active});
      return derivations.back().body;
    };
    for (size_t i = 0; i < rule.negated.size(); ++i) {
      const Relation facts = lost(rule.negated[i].predicate);
      if (!facts.empty())
        active->is_existential() ? fixpoint_.rerun(*active) : require_negated_match(body(), i, facts);
    }
    const auto heads = erased.find(active->head());
    if (heads != erased.end() && !active->is_existential())
      body().goals.push_back(goal_of(rule.head[0], heads->second, equality_));
  }
  fixpoint_.insert(direct, /*derived=*/false);
  fixpoint_.insert(fixpoint_.evaluate_new(std::move(derivations)), /*derived=*/false);
}

Retraction::Outcome Retraction::run_level(Rank rank, const Rules& rules) {
  const Relations erased = overdelete(rank, rules);
  Outcome outcome = Outcome::done;
  find_or_empty(erased, program_.equal()).for_each_row([&](std::span<const TermId> row) {
    if (row[0] == row[1]) outcome = Outcome::equality_in_doubt;
  });
  if (outcome != Outcome::done) return outcome;
  for (const auto& [predicate, rows] : erased) {
    store_.table(predicate).all.erase(*rows.to_run(store_.tuning), store_.tuning);
    for (ActiveRule* writer : program_.writers(predicate)) {
      // The lost pairs may have been all that stood for a clash among many literals; see linking.h.
      if (predicate == program_.equal()) fixpoint_.rerun(*writer);
      // The lost facts may have satisfied a head, or have come from it.
      if (!writer->is_existential()) continue;
      fixpoint_.rerun(*writer);
      woke_the_chase_ = true;
      if (writer->rank.stratum < rank.stratum) outcome = Outcome::lower_chase_woken;
    }
  }
  if (outcome != Outcome::done) return outcome;
  rederive(erased, rules);
  for (auto next = fixpoint_.next_rank(); next && *next <= rank; next = fixpoint_.next_rank())
    fixpoint_.run_round();

  // A fact may have come back only thanks to an equality that rests on it. So where there are classes, all
  // that was suspected counts as lost until `equal` is known to be safe.
  const bool provisional = !equality_.trivial() && rank < program_.rank_of(program_.equal());
  for (const auto& [predicate, rows] : erased) {
    const RunPtr all = rows.to_run(store_.tuning);
    Relation gone(provisional ? all : subtract_known(*all, store_.facts(predicate), store_.tuning));
    if (gone.empty()) continue;
    const RunPtr before = lost(predicate).to_run(store_.tuning);
    lost_.insert_or_assign(
        predicate,
        Relation(unite_runs(predicate.arity, std::array{before, gone.to_run(store_.tuning)}, store_.tuning)));
  }
  return outcome;
}

Retraction::Outcome Retraction::run(uint32_t stratum) {
  if (stratum == 0 && suspects_.empty()) return Outcome::done;
  std::map<Rank, Rules> levels;
  for (ActiveRule& rule : program_.rules()) {
    if (!settled_.contains(rule.head())) levels[rule.rank].push_back(&rule);
    for (const Atom& head : rule.rule.head) levels.try_emplace(program_.rank_of(head.predicate));
  }
  levels.try_emplace(Rank());
  for (const auto& [rank, rules] : levels) {
    if (rank.stratum != stratum) continue;
    if (const Outcome outcome = run_level(rank, rules); outcome != Outcome::done) return outcome;
  }
  return Outcome::done;
}

}  // namespace stoa
