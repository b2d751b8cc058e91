#include "parallel/fixpoint/chase.h"

#include "parallel/operators/nulls.h"
#include "parallel/operators/rule_body.h"

namespace stoa {
namespace {

// Interns the null of one variable for each of `count` frontier rows.
void intern_nulls(NullOrigin origin, size_t variable, Columns frontier, size_t count, Dictionary& dictionary,
                  TermId* ids) {
  NullKeys nulls(origin, dictionary);
  std::string bytes;
  std::vector<size_t> ends{0};
  std::vector<TermId> values(frontier.size());
  for (size_t row = 0; row < count; ++row) {
    for (size_t c = 0; c < values.size(); ++c) values[c] = frontier[c][row];
    nulls.append(bytes, variable, values);
    ends.push_back(bytes.size());
  }
  std::vector<std::string_view> keys(count);
  for (size_t row = 0; row < count; ++row)
    keys[row] = std::string_view(bytes).substr(ends[row], ends[row + 1] - ends[row]);
  dictionary.intern(keys, ids);
}

}  // namespace

FactSet instantiate_head(const ActiveRule& active, const Run& frontier, Store& store,
                         const Equality& equality) {
  const Rule& rule = active.rule;
  const std::vector<Variable> frontier_variables = frontier_of(rule);
  std::map<Predicate, Collector> collectors;
  for (const Atom& atom : rule.head)
    collectors.try_emplace(atom.predicate, atom.predicate.arity, store.tuning, Overflow::spill);
  for_each_range(frontier.size(), 4 * store.tuning.batch_rows, [&](size_t begin, size_t end) {
    const size_t count = end - begin;
    Pins pins;
    const std::vector<const TermId*> given =
        frontier.columns_of({static_cast<Row>(begin), static_cast<Row>(end)}, pins);
    std::vector<const TermId*> column_of(rule.variable_count);
    for (size_t c = 0; c < given.size(); ++c) column_of[frontier_variables[c]] = given[c];
    std::deque<std::vector<TermId>> made;
    for (size_t i = 0; i < rule.existential.size(); ++i) {
      intern_nulls(active.nulls, i, given, count, *store.dictionary, made.emplace_back(count).data());
      equality.canonicalise(made.back());
      column_of[rule.existential[i]] = made.back().data();
    }
    for (const Atom& atom : rule.head) {
      std::vector<const TermId*> columns;
      for (const Term term : atom.terms) {
        columns.push_back(term.is_variable ? column_of[term.value]
                                           : made.emplace_back(count, equality.canonical(term.value)).data());
      }
      collectors.at(atom.predicate).add(columns, count);
    }
  });
  FactSet facts;
  for (auto& [predicate, collector] : collectors) facts[predicate] = collector.finish();
  return facts;
}

bool Chase::step(uint32_t stratum) {
  std::deque<ActiveRule>& all = fixpoint_.program().rules();
  if (rules_listed_ != all.size()) {
    for (; rules_listed_ < all.size(); ++rules_listed_) {
      if (all[rules_listed_].is_existential()) rules_.push_back(&all[rules_listed_]);
    }
    std::ranges::stable_sort(rules_, {}, &ActiveRule::rank);
  }
  for (size_t tried = 0; tried < rules_.size(); ++tried) {
    ActiveRule& rule = *rules_[turn_++ % rules_.size()];
    if (!rule.pending || rule.rank.stratum > stratum) continue;
    apply(rule);
    return true;
  }
  return false;
}

RunPtr Chase::unsatisfied(const Rule& rule, RunPtr frontier) {
  Store& store = fixpoint_.store();
  Conjunction head;
  head.variable_count = rule.variable_count;
  head.output = as_terms(frontier_of(rule));
  head.recurring = true;
  head.goals.emplace_back(Relation(frontier), head.output);
  for (const Atom& atom : rule.head)
    head.goals.push_back(goal_of(atom, store.facts(atom.predicate), fixpoint_.equality()));
  const Relation satisfied(Join(std::move(head), *store.dictionary, store.tuning).collect());
  if (satisfied.empty()) return frontier;
  return subtract_known(*frontier, satisfied, store.tuning);
}

void Chase::apply(ActiveRule& active) {
  const Timer timer(active.seconds);
  Store& store = fixpoint_.store();
  const std::vector<Term> output = as_terms(frontier_of(active.rule));
  Collector matches(static_cast<uint32_t>(output.size()), store.tuning, Overflow::spill);
  for (Conjunction& body : fixpoint_.take_unseen(active, output))
    Join(std::move(body), *store.dictionary, store.tuning).run(matches);
  RunPtr frontier = matches.finish();
  if (frontier->size() != 0 && kind_ == ChaseKind::restricted)
    frontier = unsatisfied(active.rule, std::move(frontier));
  if (frontier->size() != 0) {
    FactSet facts = instantiate_head(active, *frontier, store, fixpoint_.equality());
    for (auto& [predicate, rows] : facts) {
      rows = subtract_known(*rows, store.table(predicate).all, store.tuning);
      active.new_facts += static_cast<double>(rows->size());
    }
    fixpoint_.insert(facts);
  }
}

}  // namespace stoa
