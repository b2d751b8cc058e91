#include "parallel/proof/failures.h"

#include <mutex>

#include "parallel/join/join.h"
#include "parallel/operators/rule_body.h"

namespace stoa {
namespace {

using Binding = std::vector<TermId>;  // by variable; kNoTerm for one without a value

Atom with_values(Atom atom, const Binding& binding) {
  for (Term& term : atom.terms) {
    if (term.is_variable && binding[term.value] != kNoTerm) term = Term::constant(binding[term.value]);
  }
  return atom;
}

class FailureSearch {
 public:
  FailureSearch(Store& store, const Program& program) : store_(store), program_(program), equality_(store) {}

  // `wanted` may have variables, which stand for any term.
  std::optional<Failure> try_rule(const Rule& rule, const Atom& head, const Atom& wanted) const {
    const std::optional<Binding> given = unify(rule, head, wanted);
    if (!given) return std::nullopt;
    if (std::ranges::any_of(rule.existential, [&](Variable v) { return (*given)[v] != kNoTerm; }))
      return Failure{.rule = &rule, .kind = Failure::Kind::invents};

    Rule part{.variable_count = rule.variable_count};
    Binding example = *given;
    const auto goes_on = [&] {
      const std::optional<Binding> match = match_of(part, *given);
      if (match) example = *match;
      return match.has_value();
    };
    const auto failure = [&](size_t matched, Failure::Kind kind, const Atom& atom) {
      Failure found{.rule = &rule, .kind = kind, .atom = with_values(atom, example)};
      for (const Atom& held : std::span(rule.body).first(matched))
        found.matched.push_back(with_values(held, example));
      return found;
    };
    for (const Atom& atom : rule.body) {
      part.body.push_back(atom);
      if (goes_on()) continue;
      const Failure lack = failure(part.body.size() - 1, Failure::Kind::lacks, atom);
      return behind_aggregate(lack, head).value_or(lack);
    }
    part.conditions = rule.conditions;
    if (!goes_on()) return failure(rule.body.size(), Failure::Kind::condition, {});
    for (const Atom& atom : rule.negated) {
      part.negated.push_back(atom);
      if (!goes_on()) return failure(rule.body.size(), Failure::Kind::negates, atom);
    }
    // An existential rule whose head was satisfied already.
    return failure(rule.body.size(), Failure::Kind::invents, {});
  }

 private:
  std::optional<Binding> unify(const Rule& rule, const Atom& head, const Atom& wanted) const {
    Binding binding(rule.variable_count, kNoTerm);
    for (size_t i = 0; i < head.terms.size(); ++i) {
      if (wanted.terms[i].is_variable) continue;
      const TermId value = wanted.terms[i].value;
      const Term term = head.terms[i];
      if (term.is_variable && binding[term.value] == kNoTerm) binding[term.value] = value;
      const TermId own = term.is_variable ? binding[term.value] : term.value;
      if (equality_.canonical(own) != equality_.canonical(value)) return std::nullopt;
    }
    return binding;
  }

  // The first match of the rule's body that agrees with `given`.
  std::optional<Binding> match_of(const Rule& rule, const Binding& given) const {
    std::vector<Variable> variables;
    collect_variables(rule.body, variables);
    for (const Condition& condition : rule.conditions) collect_variables(condition, variables);
    std::erase_if(variables, [&](Variable v) { return given[v] != kNoTerm; });
    Conjunction body = body_of(
        rule, as_terms(variables), [&](Predicate p) { return store_.facts(p); }, equality_);
    for (Variable v = 0; v < given.size(); ++v) {
      if (given[v] == kNoTerm) continue;
      const TermId value = equality_.canonical(given[v]);
      body.goals.emplace_back(Relation(make_run(1, 1, {&value, 1}, store_.tuning)),
                              std::vector{Term::variable(v)});
    }
    std::mutex mutex;
    std::optional<Binding> match;
    Join(std::move(body), *store_.dictionary, store_.tuning).run([&](Columns columns, size_t count) {
      const std::lock_guard lock(mutex);
      if (count == 0 || match) return count == 0;
      match = given;
      for (size_t c = 0; c < variables.size(); ++c) (*match)[variables[c]] = columns[c][0];
      return false;
    });
    return match;
  }

  // An aggregate is three rules, of which the user has written the first one's body and the last one's head.
  std::optional<Failure> behind_aggregate(const Failure& lack, const Atom& head) const {
    const std::vector<ActiveRule*>& writers = program_.writers(lack.atom.predicate);
    if (writers.empty() || !writers[0]->rule.aggregate) return std::nullopt;
    const Rule& rule = *lack.rule;
    Atom group = lack.atom;
    group.terms.back() = Term::variable(0);
    const std::optional<Binding> of_group = unify(rule, rule.body[0], group);
    if (const std::optional<Binding> other = match_of(rule, of_group.value()))
      return Failure{.rule = &rule, .kind = Failure::Kind::differs, .atom = with_values(head, *other)};
    const Predicate values = writers[0]->rule.body[0].predicate;
    const Rule& collecting = program_.writers(values).at(0)->rule;
    group.terms.resize(values.arity, Term::variable(0));
    return try_rule(collecting, collecting.head[0], group);
  }

  Store& store_;
  const Program& program_;
  Equality equality_;
};

}  // namespace

std::vector<Failure> find_failures(const Atom& fact, Store& store, const Program& program) {
  const FailureSearch search(store, program);
  std::vector<Failure> failures;
  for (const ActiveRule* active : program.writers(fact.predicate)) {
    for (const Atom& head : active->rule.head) {
      if (head.predicate != fact.predicate) continue;
      if (std::optional<Failure> failure = search.try_rule(active->rule, head, fact))
        failures.push_back(std::move(*failure));
    }
  }
  return failures;
}

}  // namespace stoa
