#include "parallel/fixpoint/renaming.h"

#include "parallel/operators/congruence.h"
#include "parallel/operators/mentions.h"

namespace stoa {

bool Renaming::pending() const {
  return fixpoint_.store().table(fixpoint_.program().equal()).all.changed_since(seen_);
}

// Congruence closure reads its relations whole, so it waits until the renamings have cost as much.
void Renaming::follow_cascade(Classes& classes) {
  Store& store = fixpoint_.store();
  constexpr double kFactsForARound = 0.25;
  work_ += kFactsForARound * round_work(store.tuning);
  if (calls_ <= 2 || work_ < work_for_a_closure_) return;
  const Predicate equal = fixpoint_.program().equal();
  std::vector<FunctionalDependency> dependencies;
  size_t facts = 0;
  for (const ActiveRule* writer : fixpoint_.program().writers(equal)) {
    const std::optional<FunctionalDependency> dependency = dependency_of(writer->rule, store);
    if (!dependency) continue;
    dependencies.push_back(*dependency);
    facts += store.facts(dependency->predicate).size();
  }
  constexpr size_t kBytesAFact = 200;
  if (dependencies.empty() || work_ < static_cast<double>(facts) || must_spill(facts * kBytesAFact)) {
    work_for_a_closure_ = std::max(2 * work_, static_cast<double>(facts));
    return;
  }
  work_ = 0;
  const RunPtr found = close_under(dependencies, store, classes);
  fixpoint_.insert({{equal, subtract_known(*found, store.facts(equal), store.tuning)}});
}

RunPtr Renaming::join_classes(const Relation& equalities) {
  const Equality equality = fixpoint_.equality();
  Classes classes(equality, *fixpoint_.store().dictionary);
  equalities.for_each_row([&](std::span<const TermId> row) { classes.join(row[0], row[1]); });
  follow_cascade(classes);
  return classes.renamed(fixpoint_.store().tuning);
}

// The facts that have one of `names`, for each table that has any.
std::vector<std::pair<Predicate, RunPtr>> Renaming::facts_with(const Relation& names) const {
  const Store& store = fixpoint_.store();
  std::vector<Predicate> tables = tables_that_may_have(names, store.tables, *store.dictionary, store.tuning);
  std::erase(tables, fixpoint_.alias());
  const Searches searches = calls_ > 2 ? Searches::recurring : Searches::once;
  std::vector<std::pair<Predicate, RunPtr>> found(tables.size());
  for_each_task(
      tables.size(),
      [&](size_t i) {
        found[i] = {tables[i], rows_with_any(store.facts(tables[i]), names, store, searches)};
      },
      tables.size() * names.size() > store.tuning.task_rows / 256);
  std::erase_if(found, [](const auto& entry) { return entry.second->size() == 0; });
  return found;
}

void Renaming::update_aliases(const Run& renamed, const Relation& replaced) {
  Store& store = fixpoint_.store();
  Relation& aliases = store.table(fixpoint_.alias()).all;
  const RunPtr moved = aliases.erase(*rows_starting_with(aliases, replaced, store), store.tuning);
  Collector added(2, store.tuning);
  added.add(std::array{renamed.column(1), renamed.column(0)}, renamed.size());
  Relation(moved).for_each_row([&](std::span<const TermId> row) {
    added.lane().add_pair(renamed.column(1)[renamed.lower_bound(row.first(1))], row[1]);
  });
  aliases.append(added.finish(), fixpoint_.epoch());
  aliases.compact(store.tuning);
}

// A rule whose constant gets another representative can match old facts that it could not before.
void Renaming::rerun_rules_with_constants(const Run& renamed) {
  std::deque<ActiveRule>& rules = fixpoint_.program().rules();
  const Equality equality = fixpoint_.equality();
  for (; rules_indexed_ < rules.size(); ++rules_indexed_) {
    Rule body = rules[rules_indexed_].rule;
    body.head.clear();
    for_each_term(body, [&](Term term) {
      if (!term.is_variable) rules_with_[equality.canonical(term.value)].push_back(&rules[rules_indexed_]);
    });
  }
  for (size_t row = 0; row < renamed.size(); ++row) {
    const auto entry = rules_with_.extract(renamed.column(0)[row]);
    if (entry.empty()) continue;
    for (ActiveRule* rule : entry.mapped()) {
      fixpoint_.rerun(*rule);
      rules_with_[renamed.column(1)[row]].push_back(rule);
    }
  }
}

bool Renaming::apply() {
  Store& store = fixpoint_.store();
  ++calls_;
  Relation& equal = store.table(fixpoint_.program().equal()).all;
  const RunPtr renamed = join_classes(equal.since(std::exchange(seen_, fixpoint_.epoch())));
  if (renamed->size() == 0) return false;
  rerun_rules_with_constants(*renamed);
  const Relation replaced(project_run(*renamed, std::array{0U}, store.tuning));
  update_aliases(*renamed, replaced);

  const std::vector<std::pair<Predicate, RunPtr>> stale = facts_with(replaced);
  std::vector<Relation*> relations;
  size_t stale_rows = 0;
  for (const auto& [predicate, rows] : stale) {
    relations.push_back(&store.table(predicate).all);
    stale_rows += rows->size();
  }
  // Facts hold representatives only, so this round's renaming is all that they need.
  const Equality step(Relation(project_run(*renamed, std::array{1U, 0U}, store.tuning)), store.tuning);
  std::vector<RunPtr> rewritten(stale.size());
  for_each_task(
      stale.size(),
      [&](size_t i) {
        relations[i]->erase(*stale[i].second, store.tuning);
        rewritten[i] = subtract_known(*step.canonical(stale[i].second), *relations[i], store.tuning);
      },
      stale_rows > store.tuning.task_rows / 256);
  FactSet facts;
  for (size_t i = 0; i < stale.size(); ++i) facts[stale[i].first] = rewritten[i];
  fixpoint_.insert(facts, /*derived=*/false);
  seen_ = fixpoint_.epoch();
  return true;
}

}  // namespace stoa
