#include "parallel/fixpoint/retraction.h"

#include <limits>

#include "parallel/fixpoint/chase.h"
#include "parallel/operators/aggregation.h"
#include "parallel/operators/mentions.h"
#include "parallel/operators/rule_body.h"

namespace stoa {
namespace {

Relation find_or_empty(const std::map<Predicate, Relation>& relations, Predicate predicate) {
  const auto found = relations.find(predicate);
  return found == relations.end() ? Relation(predicate.arity) : found->second;
}

// Each may have to decode a block.
bool are_many_look_ups(size_t rows, const Tuning& tuning) { return rows > tuning.task_rows / 256; }

bool mentions_any(Rule rule, const Relation& names) {
  bool found = false;
  for_each_term(rule, [&](Term term) {
    found = found || (!term.is_variable && names.contains({&term.value, 1}));
  });
  return found;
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

void Retraction::dissolve(const Dissolution& dissolution) {
  const Tuning& tuning = store_.tuning;
  for (const auto& [predicate, rows] : dissolution.facts) suspect(predicate, rows);
  for (ActiveRule& active : program_.rules()) {
    if (!applies_functions(active.rule) && !mentions_any(active.rule, dissolution.names)) continue;
    suspect_consequences(active.rule);
    fixpoint_.rerun(active);
  }
  Relation& aliases = store_.table(fixpoint_.alias()).all;
  aliases.erase(*rows_starting_with(aliases, dissolution.names, store_), tuning);

  // What is told under the representatives is among the suspects, and comes back with them.
  FactSet told;
  for (const auto& [predicate, rows] : dissolution.facts) {
    const RunPtr named = rows_with_any(store_.table(predicate).told, dissolution.names, store_);
    told[predicate] = subtract_known(*fixpoint_.equality().canonical(named), store_.facts(predicate), tuning);
  }
  fixpoint_.insert(told, /*derived=*/false);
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
RunPtr Retraction::without_told(const Relation& all_told, RunPtr rows) const {
  const Relation told(intersect_known(*rows, all_told, store_.tuning));
  if (told.empty()) return rows;
  if (equality_.trivial()) return subtract_known(*rows, told, store_.tuning);
  Collector safe(told.arity(), store_.tuning);
  told.for_each_row([&](std::span<const TermId> row) {
    if (std::ranges::all_of(row, [&](TermId term) { return equality_.class_size(term) == 1; }))
      safe.add_row(row);
  });
  return subtract_known(*rows, Relation(safe.finish()), store_.tuning);
}

// Those of `rows` that are told, under any names.
RunPtr Retraction::told_among(Predicate predicate, const Relation& rows) const {
  const Equality equality = fixpoint_.equality();
  Collector names(1, store_.tuning);
  Relation(project_run(*rows.to_run(store_.tuning), std::array{0U}, store_.tuning))
      .for_each_row([&](auto row) {
        for (const TermId name : equality.names_of(row[0])) names.lane().add_single(name);
      });
  const RunPtr told = rows_starting_with(store_.table(predicate).told, Relation(names.finish()), store_);
  return intersect_known(*equality.canonical(told), rows, store_.tuning);
}

// Those of the rank that can lose facts to its rules, now that these are gone.
std::set<Predicate> Retraction::shaken_by(const Relations& gone, Rank rank) const {
  std::set<Predicate> shaken;
  std::vector<Predicate> frontier;
  for (const auto& [predicate, rows] : gone) frontier.push_back(predicate);
  while (!frontier.empty()) {
    const Predicate predicate = frontier.back();
    frontier.pop_back();
    for (const ActiveRule* reader : program_.readers(predicate)) {
      if (reader->rank != rank || settled_.contains(reader->head())) continue;
      for (const Atom& head : reader->rule.head) {
        if (!old_facts(head.predicate).empty() && shaken.insert(head.predicate).second)
          frontier.push_back(head.predicate);
      }
    }
  }
  return shaken;
}

// About what it takes to derive them all again, in rows of a join.
double Retraction::work_to_derive(const std::set<Predicate>& predicates) const {
  std::set<Predicate> read = predicates;
  for (const Predicate predicate : predicates) {
    for (const ActiveRule* writer : program_.writers(predicate)) {
      for (const Atom& atom : writer->rule.body) read.insert(atom.predicate);
    }
  }
  double rows = 0;
  for (const Predicate predicate : read) rows += static_cast<double>(old_facts(predicate).size());
  return rows;
}

// Takes the rank's suspects into `suspected`, and returns those that are new there.
Retraction::Relations Retraction::take_suspects(Rank rank, Relations& suspected) {
  struct Share {
    Predicate predicate;
    std::vector<RunPtr> runs;
    Relation old, told;
    RunPtr rows;
  };
  std::vector<Share> shares;
  size_t rows = 0;
  for (auto entry = suspects_.begin(); entry != suspects_.end();) {
    const Predicate predicate = entry->first;
    if (program_.rank_of(predicate) != rank) {
      ++entry;
      continue;
    }
    for (const RunPtr& run : entry->second) rows += run->size();
    shares.push_back({predicate, std::move(entry->second), old_facts(predicate), store_.told(predicate)});
    entry = suspects_.erase(entry);
  }
  const Tuning& tuning = store_.tuning;
  for_each_task(
      shares.size(),
      [&](size_t i) {
        auto& [predicate, runs, old, told, found] = shares[i];
        found = intersect_known(*unite_runs(predicate.arity, runs, tuning), old, tuning);
        found = without_told(told, subtract_known(*found, find_or_empty(suspected, predicate), tuning));
      },
      are_many_look_ups(rows, tuning));

  Relations fresh;
  for (const Share& share : shares) {
    if (share.rows->size() == 0) continue;
    Relation& all = suspected.try_emplace(share.predicate, share.predicate.arity).first->second;
    all.append(share.rows);
    all.compact(tuning);
    fresh.emplace(share.predicate, share.rows);
  }
  return fresh;
}

// False, with nothing done, if that is expected to take more than `work`.
bool Retraction::suspect_within(const Rules& rules, const Relations& gone, bool first_pass, double& work) {
  std::vector<Fixpoint::Derivation> derivations;
  for (ActiveRule* rule : rules) suspect_through(*rule, gone, first_pass, derivations);
  const std::optional<FactSet> found = fixpoint_.evaluate_within(std::move(derivations), work);
  if (!found) return false;
  for (const auto& [predicate, rows] : *found) {
    if (rows->size() != 0) suspects_[predicate].push_back(rows);
  }
  return true;
}

// Following the losses through recursive rules can cost far more than deriving all again. Before it does, all
// that they could reach is suspected at once.
Retraction::Relations Retraction::overdelete(Rank rank, const Rules& rules) {
  Relations suspected;
  derived_anew_.clear();
  double work = std::numeric_limits<double>::infinity();
  suspect_within(rules, lost_, /*first_pass=*/true, work);
  Relations gone = take_suspects(rank, suspected);
  if (gone.empty()) return suspected;

  constexpr double kLeastRounds = 32;
  const std::set<Predicate> shaken = shaken_by(gone, rank);
  work = std::max(work_to_derive(shaken) / 4, kLeastRounds * round_work(store_.tuning));
  while (!gone.empty() && suspect_within(rules, gone, /*first_pass=*/false, work))
    gone = take_suspects(rank, suspected);
  if (gone.empty()) return suspected;

  for (const Predicate predicate : shaken) {
    if (program_.rank_of(predicate) == rank) {
      suspected.insert_or_assign(predicate, old_facts(predicate));
      derived_anew_.insert(predicate);
    } else {
      suspect(predicate, old_facts(predicate).to_run(store_.tuning));
    }
  }
  return suspected;
}

void Retraction::erase(const Relations& suspects) {
  std::vector<std::pair<Relation*, const Relation*>> erasures;
  size_t count = 0;
  for (const auto& [predicate, rows] : suspects) {
    Relation& all = store_.table(predicate).all;
    if (derived_anew_.contains(predicate)) {
      all = Relation(predicate.arity);
      continue;
    }
    erasures.emplace_back(&all, &rows);
    count += rows.size();
  }
  const Tuning& tuning = store_.tuning;
  for_each_task(
      erasures.size(),
      [&](size_t i) { erasures[i].first->erase(*erasures[i].second->to_run(tuning), tuning); },
      are_many_look_ups(count, tuning));
}

void Retraction::rederive(const Relations& erased, const Rules& rules) {
  const Equality equality = fixpoint_.equality();
  FactSet direct;
  for (const auto& [predicate, rows] : erased) {
    if (derived_anew_.contains(predicate)) {
      direct[predicate] = equality.canonical(store_.table(predicate).told.to_run(store_.tuning));
    } else if (!equality_.trivial() && predicate.arity != 0) {
      direct[predicate] = told_among(predicate, rows);
    }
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
      const RunPtr results = equality.canonical(
          aggregate(*rule.aggregate, *values, *store_.dictionary, store_.tuning, fixpoint_.errors_of(rule)));
      direct[active->head()] = subtract_known(*results, store_.facts(active->head()), store_.tuning);
      continue;
    }
    const auto body = [&]() -> Conjunction& {
      derivations.push_back(
          {active->head(),
           body_of(
               rule, rule.head[0].terms, [&](Predicate p) { return store_.facts(p); }, equality),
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
      body().goals.push_back(goal_of(rule.head[0], heads->second, equality));
  }
  fixpoint_.insert(direct, /*derived=*/false);
  fixpoint_.insert(fixpoint_.evaluate_new(std::move(derivations)), /*derived=*/false);
}

bool Retraction::is_read_above(Predicate predicate, Rank rank) const {
  return !program_.negators(predicate).empty() ||
         std::ranges::any_of(program_.readers(predicate),
                             [&](const ActiveRule* reader) { return reader->rank > rank; });
}

void Retraction::note_losses(const Relations& erased, Rank rank) {
  // A fact may have come back only thanks to an equality that rests on it. So where there are classes, all
  // that was suspected counts as lost until `equal` is known to be safe.
  const bool provisional = !equality_.trivial() && rank < program_.rank_of(program_.equal());
  for (const auto& [predicate, rows] : erased) {
    if (!is_read_above(predicate, rank)) continue;
    const RunPtr all = rows.to_run(store_.tuning);
    Relation gone(provisional ? all : subtract_known(*all, store_.facts(predicate), store_.tuning));
    if (gone.empty()) continue;
    const RunPtr before = lost(predicate).to_run(store_.tuning);
    lost_.insert_or_assign(
        predicate,
        Relation(unite_runs(predicate.arity, std::array{before, gone.to_run(store_.tuning)}, store_.tuning)));
  }
}

Retraction::Outcome Retraction::run_level(Rank rank, const Rules& rules) {
  const Relations erased = overdelete(rank, rules);
  Outcome outcome = Outcome::done;
  find_or_empty(erased, program_.equal()).for_each_row([&](std::span<const TermId> row) {
    if (row[0] == row[1] && fixpoint_.equality().class_size(row[0]) > 1) doubtful_.push_back(row[0]);
  });
  erase(erased);
  for (const auto& [predicate, rows] : erased) {
    shrunk_.insert(predicate);
    for (ActiveRule* writer : program_.writers(predicate)) {
      // The lost pairs may have been all that stood for a clash among many literals; see linking.h.
      if (derived_anew_.contains(predicate) || predicate == program_.equal()) fixpoint_.rerun(*writer);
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
  note_losses(erased, rank);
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
  return stratum == 0 && !doubtful_.empty() ? Outcome::equality_in_doubt : Outcome::done;
}

}  // namespace stoa
