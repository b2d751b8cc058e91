#include "database/breaches.h"

#include <set>

#include "core/vocabulary.h"
#include "database/findings.h"
#include "parallel/join/join.h"
#include "parallel/operators/rule_body.h"

namespace stoa {
namespace {

using Values = std::span<const TermId>;

bool is_of_ontology(const Rule& rule) { return rule.origin.place.file.empty(); }

Relation unexplained_matches(const ActiveRule& active, const HashSet<TermId>& explained, const Store& store) {
  Relation matches = store.facts(active.head());
  if (explained.empty() || !is_of_ontology(active.rule)) return matches;
  Collector rest(matches.arity(), store.tuning);
  matches.for_each_row([&](Values row) {
    if (!row.empty() && std::ranges::none_of(row, [&](TermId term) { return explained.contains(term); }))
      rest.add_row(row);
  });
  return Relation(rest.finish());
}

// Of the matches that differ only in the order of their values, the one whose literals are in order.
Relation clashing_matches(const Rule& rule, const std::vector<Term>& output, const Relation& clashes,
                          Store& store) {
  const Equality equality(store);
  Conjunction body = body_of(
      rule, output, [&](Predicate p) { return store.facts(p); }, equality);
  body.goals.push_back(goal_of(rule.head[0], clashes, equality));
  std::map<std::set<TermId>, std::vector<TermId>> distinct;
  Relation(Join(std::move(body), *store.dictionary, store.tuning).collect()).for_each_row([&](Values row) {
    std::vector<TermId>& kept = distinct[{row.begin(), row.end()}];
    if (kept.empty() || literals_in_order(row, *store.dictionary)[0] == row[0])
      kept.assign(row.begin(), row.end());
  });
  Collector rows(static_cast<uint32_t>(output.size()), store.tuning);
  for (const auto& entry : distinct) rows.add_row(entry.second);
  return Relation(rows.finish());
}

// Only literals of different values are left unmerged. Each rule is asked which of them it equates.
void add_clashes(Store& store, const Program& program, std::vector<Breach>& to) {
  const Dictionary& dictionary = *store.dictionary;
  Collector pairs(2, store.tuning);
  store.facts(program.equal()).for_each_row([&](Values row) {
    if (row[0] == row[1]) return;
    pairs.add_row(row);
    pairs.add_row(std::array{row[1], row[0]});
  });
  const Relation clashes(pairs.finish());
  if (clashes.empty()) return;
  Collector explained(2, store.tuning);
  for (const ActiveRule* writer : program.writers(program.equal())) {
    const Rule& rule = writer->rule;
    // Every equality is an owl:sameAs triple in turn, which explains nothing.
    if (is_of_ontology(rule) && rule.origin.text == "eq-rep") continue;
    std::vector<Term> output = rule.head[0].terms;
    std::ranges::copy(as_terms(variables_of(rule.body)), std::back_inserter(output));
    const Relation found = clashing_matches(rule, output, clashes, store);
    found.for_each_row([&](Values row) { explained.add_row(literals_in_order(row, dictionary)); });
    to.push_back({Breach::Kind::clash, &rule, output, found});
  }
  // These are the same as things that are the same.
  Collector rest(2, store.tuning);
  clashes.for_each_row([&](Values row) { rest.add_row(literals_in_order(row, dictionary)); });
  const Relation known(explained.finish());
  to.push_back({Breach::Kind::clash, nullptr, {}, Relation(rest.finish(&known))});
}

// The fact as it was loaded, if that was under other names of its terms.
Atom as_loaded(const Atom& fact, const Store& store) {
  constexpr size_t kMostNames = 32;
  const Equality equality(store);
  if (equality.trivial() || fact.terms.empty() || fact.terms.size() > 2 ||
      std::ranges::any_of(fact.terms, &Term::is_variable))
    return fact;
  const auto names_of = [&](Term term) {
    std::vector<TermId> names = equality.names_of(equality.canonical(term.value));
    names.resize(std::min(names.size(), kMostNames));
    return names;
  };
  const Relation told = store.told(fact.predicate);
  for (const TermId first : names_of(fact.terms.front())) {
    if (fact.terms.size() == 1 && told.contains({&first, 1}))
      return {fact.predicate.name, {Term::constant(first)}};
    for (const TermId second : names_of(fact.terms.back())) {
      if (fact.terms.size() == 2 && told.contains(std::array{first, second}))
        return {fact.predicate.name, {Term::constant(first), Term::constant(second)}};
    }
  }
  return fact;
}

}  // namespace

std::vector<Breach> find_breaches(Store& store, const Program& program, const HashSet<TermId>& explained) {
  std::vector<Breach> breaches;
  for (const ActiveRule& active : program.rules()) {
    if (!is_violated(active, store)) continue;
    breaches.push_back({Breach::Kind::constraint, &active.rule, active.rule.head[0].terms,
                        unexplained_matches(active, explained, store)});
  }
  add_clashes(store, program, breaches);
  std::erase_if(breaches, [](const Breach& breach) { return breach.rows.empty(); });
  return breaches;
}

Premises premises_of(const Breach& breach, Values row, const Wording& wording, Store& store) {
  if (breach.rule == nullptr) return {};
  const Rule& rule = *breach.rule;
  const auto is_shown = [&](const Atom& atom) {
    return !wording.is_bookkeeping(atom) && !wording.is_in_axiom(rule, atom);
  };
  const auto filled = [&](Atom atom) {
    for (size_t c = 0; c < row.size(); ++c)
      std::ranges::replace(atom.terms, breach.columns[c], Term::constant(row[c]));
    return atom;
  };
  Premises premises;
  for (const Atom& atom : rule.body) {
    if (!is_shown(atom)) continue;
    const Atom fact = filled(atom);
    const Atom loaded = is_of_ontology(rule) ? as_loaded(fact, store) : fact;
    const bool is_of_axiom_list =
        is_of_ontology(rule) && store.dictionary->key(atom.predicate.name) == rdf::kFirst;
    if (!is_of_axiom_list) premises.holding.push_back(loaded);
    for (size_t c = 0; c < fact.terms.size(); ++c) {
      if (loaded.terms[c] == fact.terms[c] || store.dictionary->is_literal(fact.terms[c].value)) continue;
      const Atom same{store.dictionary->intern(owl::kSameAs), {fact.terms[c], loaded.terms[c]}};
      if (std::ranges::count(premises.holding, same) == 0) premises.holding.push_back(same);
    }
  }
  for (const Atom& atom : rule.negated) {
    if (is_shown(atom)) premises.absent.push_back(filled(atom));
  }
  return premises;
}

std::array<TermId, 2> literals_in_order(Values row, const Dictionary& dictionary) {
  const bool ascends = dictionary.key(row[0]) < dictionary.key(row[1]);
  return {row[ascends ? 0 : 1], row[ascends ? 1 : 0]};
}

}  // namespace stoa
