#include "parallel/proof/derivations.h"

#include <bit>
#include <mutex>
#include <queue>

#include "core/interruption.h"
#include "parallel/join/join.h"
#include "parallel/operators/nulls.h"
#include "parallel/operators/rule_body.h"

namespace stoa {

Derivations::Derivations(const Atom& goal, Store& store, const Program& program)
    : store_(store), program_(program), equality_(store) {
  add_fact(goal.predicate, row_of(goal, {}));
}

bool Derivations::search(size_t most_facts, size_t most_matches) {
  mark_proved();
  const bool takes_more = std::exchange(most_matches_, most_matches) < most_matches;
  bool is_complete = true;
  using Request = std::pair<size_t, size_t>;  // a distance from the goal, and a fact
  std::priority_queue<Request, std::vector<Request>, std::greater<>> agenda;
  HashMap<size_t, size_t> distances;
  const auto ask_for = [&](const std::vector<size_t>& facts, size_t distance) {
    for (const size_t fact : facts) {
      if (facts_[fact].state == Fact::State::proved) continue;
      const auto [entry, added] = distances.try_emplace(fact, distance);
      if (added || distance < entry->second) agenda.emplace(entry->second = distance, fact);
    }
  };
  ask_for({0}, 0);
  for (size_t visited = 0; !agenda.empty();) {
    const auto [distance, number] = agenda.top();
    agenda.pop();
    if (distance != distances.at(number)) continue;
    if (visited++ == most_facts) return false;
    const Fact& fact = facts_[number];
    if (fact.state == Fact::State::unseen || (fact.state == Fact::State::cut_short && takes_more))
      expand(number);
    is_complete = is_complete && fact.state == Fact::State::seen;
    ask_for(fact.equalities, distance + 1);
    for (const Instance& instance : fact.instances) {
      ask_for(instance.premises, distance + length_of(instance));
      ask_for(instance.equalities, distance + 1);
    }
  }
  return is_complete;
}

// One step, and one more for each doubling of the premises that it would take to follow all matches of the
// rule.
size_t Derivations::length_of(const Instance& instance) const {
  const auto is_open = [&](size_t premise) { return facts_[premise].state != Fact::State::proved; };
  return std::bit_width(instance.matches *
                        static_cast<size_t>(std::ranges::count_if(instance.premises, is_open)));
}

// Whether one name may stand for another is left to the replay, so a fact with equal names is never marked.
void Derivations::mark_proved() {
  std::vector<std::pair<size_t, size_t>> waiting;  // an instance's fact, and how many premises it lacks
  std::vector<std::vector<size_t>> users(facts_.size());
  std::vector<size_t> found;
  for (const Fact& fact : facts_) {
    if (fact.state == Fact::State::proved || !fact.equalities.empty()) continue;
    for (const Instance& instance : fact.instances) {
      if (!instance.equalities.empty()) continue;
      size_t missing = 0;
      for (const size_t premise : instance.premises) {
        if (facts_[premise].state == Fact::State::proved) continue;
        users[premise].push_back(waiting.size());
        ++missing;
      }
      waiting.emplace_back(instance.fact, missing);
      if (missing == 0) found.push_back(instance.fact);
    }
  }
  while (!found.empty()) {
    const size_t fact = found.back();
    found.pop_back();
    if (std::exchange(facts_[fact].state, Fact::State::proved) == Fact::State::proved) continue;
    for (const size_t user : users[fact]) {
      if (--waiting[user].second == 0) found.push_back(waiting[user].first);
    }
  }
}

bool Derivations::is_plain(std::span<const TermId> representatives) const {
  return std::ranges::all_of(representatives, [&](TermId term) { return equality_.class_size(term) == 1; });
}

size_t Derivations::add_fact(Predicate predicate, const Values& row) {
  const auto [entry, added] = numbers_.try_emplace({predicate, row}, facts_.size());
  if (!added) return entry->second;
  Fact& fact = facts_.emplace_back(Fact{predicate, row});
  const Relation& told = store_.table(predicate).told;
  if (is_plain(row)) {
    if (!told.contains(row)) return entry->second;
    fact.told.push_back(row);
    fact.state = Fact::State::proved;
    return entry->second;
  }
  for (const TermId name : equality_.names_of(row[0])) {
    told.for_each_match(natural_order(predicate.arity), {&name, 1}, store_.tuning,
                        [&](std::span<const TermId> names) {
                          Values renamed(names.begin(), names.end());
                          equality_.canonicalise(renamed);
                          if (renamed == row) fact.told.emplace_back(names.begin(), names.end());
                        });
  }
  return entry->second;
}

// Using a class's names for one another takes the derivations of its equalities.
std::vector<size_t> Derivations::equalities_of(std::span<const TermId> representatives) {
  std::vector<size_t> facts;
  for (const TermId term : representatives) {
    if (equality_.class_size(term) > 1) facts.push_back(add_fact(program_.equal(), {term, term}));
  }
  return facts;
}

void Derivations::expand(size_t fact) {
  stop_if_interrupted();
  Fact& goal = facts_[fact];
  goal.state = Fact::State::seen;
  goal.instances.clear();
  goal.equalities = equalities_of(goal.row);
  const HeadIndex& heads = heads_of(goal.predicate);
  for (const Head head : heads.general) match_head(fact, head);
  const auto particular = goal.row.empty() ? heads.by_subject.end() : heads.by_subject.find(goal.row[0]);
  if (particular == heads.by_subject.end()) return;
  for (const Head head : particular->second) match_head(fact, head);
}

const Derivations::HeadIndex& Derivations::heads_of(Predicate predicate) {
  const auto [entry, added] = heads_.try_emplace(predicate);
  HeadIndex& index = entry->second;
  if (!added) return index;
  for (const ActiveRule* active : program_.writers(predicate)) {
    for (size_t number = 0; number < active->rule.head.size(); ++number) {
      const Atom& atom = active->rule.head[number];
      if (atom.predicate != predicate) continue;
      const bool is_general = atom.terms.empty() || atom.terms[0].is_variable;
      (is_general ? index.general : index.by_subject[equality_.canonical(atom.terms[0].value)])
          .push_back({active, number});
    }
  }
  return index;
}

void Derivations::match_head(size_t fact, Head head) {
  const Rule& rule = head.active->rule;
  const std::vector<Term>& terms = rule.head[head.number].terms;
  const auto null = std::ranges::find_first_of(terms, as_terms(rule.existential));
  if (rule.aggregate) {
    match_aggregate(fact, rule);
  } else if (null != terms.end()) {
    match_nulls(fact, *head.active, head.number, static_cast<size_t>(null - terms.begin()));
  } else {
    match(fact, rule, head.number, Values(rule.variable_count));
  }
}

void Derivations::match_aggregate(size_t fact, const Rule& rule) {
  const Predicate values = rule.body[0].predicate;
  Instance instance{fact, &rule, 0};
  store_.facts(values).for_each_match(
      natural_order(values.arity), std::span(facts_[fact].row).first(rule.aggregate->group_columns),
      store_.tuning, [&](std::span<const TermId> row) {
        instance.premises.push_back(add_fact(values, {row.begin(), row.end()}));
      });
  facts_[fact].instances.push_back(std::move(instance));
}

// A null's name tells the match that made it.
void Derivations::match_nulls(size_t fact, const ActiveRule& active, size_t head, size_t column) {
  const Rule& rule = active.rule;
  const std::vector<Variable> frontier = frontier_of(rule);
  for (const TermId name : equality_.names_of(facts_[fact].row[column])) {
    const std::optional<Values> given =
        frontier_of_null(store_.dictionary->key(name), active.nulls.rule_hash);
    if (!given) continue;
    Values names(rule.variable_count);
    for (size_t i = 0; i < frontier.size(); ++i) names[frontier[i]] = (*given)[i];
    NullKeys nulls(active.nulls, *store_.dictionary);
    for (size_t i = 0; i < rule.existential.size(); ++i) names[rule.existential[i]] = nulls.find(i, *given);
    match(fact, rule, head, names);
  }
}

void Derivations::match(size_t fact, const Rule& rule, size_t head, const Values& names) {
  Values known = names;
  equality_.canonicalise(known);
  for (size_t c = 0; c < facts_[fact].row.size(); ++c) {
    const Term term = equality_.canonical(rule.head[head].terms[c]);
    if (term.is_variable && known[term.value] == kNoTerm) known[term.value] = facts_[fact].row[c];
    if ((term.is_variable ? known[term.value] : term.value) != facts_[fact].row[c]) return;
  }
  // Most rules fail on an atom that the head leaves no choice in, and that takes no plan to find out.
  const auto is_ground = [&](const Atom& atom) {
    return std::ranges::none_of(atom.terms,
                                [&](Term term) { return term.is_variable && known[term.value] == kNoTerm; });
  };
  for (const Atom& atom : rule.body) {
    if (is_ground(atom) && !holds(atom.predicate, row_of(atom, known))) return;
  }
  const Instance instance{fact, &rule, head, {}, names};
  if (rule.conditions.empty() && rule.negated.empty() && std::ranges::all_of(rule.body, is_ground)) {
    add_instance(instance, known);
  } else {
    join(instance, known);
  }
}

void Derivations::join(const Instance& begun, const Values& known) {
  const Rule& rule = *begun.rule;
  Conjunction body = body_of(
      rule, {}, [&](Predicate p) { return store_.facts(p); }, equality_);
  std::vector<Variable> variables;
  collect_variables(rule.body, variables);
  for (const Condition& condition : rule.conditions) collect_variables(condition, variables);
  variables = variables_of(as_terms(variables));
  for (const Variable v : variables) {
    if (known[v] != kNoTerm)
      body.conditions.push_back(
          {Condition::Kind::equals, Term::variable(v), Expression::of(Term::constant(known[v]))});
  }
  const std::vector<Naming> namings = body.namings;
  for (const Naming& naming : namings) variables.push_back(naming.name);
  body.output = as_terms(variables);
  body.counted = body.recurring = true;

  const size_t variable_count = body.variable_count;
  std::mutex mutex;
  std::vector<Values> matches;
  Join(std::move(body), *store_.dictionary, store_.tuning).run([&](Columns columns, size_t count) {
    const std::lock_guard lock(mutex);
    for (size_t row = 0; row < count && matches.size() <= most_matches_; ++row) {
      Values& values = matches.emplace_back(variable_count);
      for (size_t c = 0; c < columns.size(); ++c) values[variables[c]] = columns[c][row];
    }
    return matches.size() <= most_matches_;
  });
  if (matches.size() > most_matches_) facts_[begun.fact].state = Fact::State::cut_short;

  for (const Values& values : matches) {
    Instance instance = begun;
    instance.matches = matches.size();
    for (const Naming& naming : namings) instance.names[naming.representative] = values[naming.name];
    add_instance(std::move(instance), values);
  }
}

Derivations::Values Derivations::row_of(const Atom& atom, const Values& values) const {
  Values row;
  for (const Term term : atom.terms)
    row.push_back(term.is_variable ? values[term.value] : equality_.canonical(term.value));
  return row;
}

bool Derivations::holds(Predicate predicate, const Values& row) {
  const auto [entry, added] = looked_up_.try_emplace({predicate, row});
  if (added) entry->second = store_.facts(predicate).contains(row);
  return entry->second;
}

void Derivations::add_instance(Instance instance, const Values& values) {
  for (const Atom& atom : instance.rule->body)
    instance.premises.push_back(add_fact(atom.predicate, row_of(atom, values)));
  instance.equalities = equalities_of(std::span(values).first(instance.rule->variable_count));
  // Where no name has an equal, each function has just one set of arguments.
  if (equality_.trivial())
    std::ranges::transform(instance.names, values, instance.names.begin(),
                           [](TermId a, TermId b) { return std::max(a, b); });
  facts_[instance.fact].instances.push_back(std::move(instance));
}

}  // namespace stoa
