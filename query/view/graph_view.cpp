#include "query/view/graph_view.h"

#include <algorithm>
#include <iterator>

#include "core/vocabulary.h"
#include "owl/horn/witness_rules.h"
#include "owl/rl/graph_rules.h"
#include "storage/relation/collector.h"

namespace stoa {
namespace {

// What a relation's name says of the triple: a constant must agree, and a variable takes the value.
bool fix_term(std::array<Term, 3>& triple, size_t position, TermId value, Source& source) {
  const Term term = triple[position];
  if (!term.is_variable) return term.value == value;
  source.tags.push_back({term.value, value});
  std::ranges::replace(triple, term, Term::constant(value));
  return true;
}

}  // namespace

GraphView::GraphView(const Store& store, bool told_only)
    : store_(store),
      told_only_(told_only),
      equality_(told_only ? Equality(Relation(2), store.tuning) : Equality(store)),
      type_(constant(rdf::kType)) {
  if (!told_only) find_witnesses();
  if (!equality_.trivial()) equality_.choose_names(store.facts({store.dictionary->find(kChosenSymbol), 2}));
}

void GraphView::find_witnesses() {
  const Relation pinned = store_.facts({store_.dictionary->find(horn::kPinnedPredicate), 1});
  if (pinned.empty()) return;
  const Predicate same_as{constant(owl::kSameAs), 2};
  const Relation told = GraphView(store_, true).facts(same_as);
  std::vector<TermId> witnesses;
  std::vector<TermId> nameless;
  std::vector<TermId> loops;
  pinned.for_each_row([&](std::span<const TermId> row) {
    std::vector<TermId> names;
    for (const TermId name : equality_.names_of(row[0]))
      (is_symbol(store_.dictionary->key(name)) ? witnesses : names).push_back(name);
    if (names.empty()) nameless.push_back(row[0]);
    if (names.size() == 1 && !told.contains(std::array{names[0], names[0]}))
      loops.insert(loops.end(), 2, row[0]);
  });
  witnesses_ = Relation(make_run(1, witnesses.size(), witnesses, store_.tuning));
  nameless_ = Relation(make_run(1, nameless.size(), nameless, store_.tuning));
  same_as_.emplace(same_as, store_.facts(same_as));
  if (!loops.empty())
    same_as_->second.erase(*make_run(2, loops.size() / 2, loops, store_.tuning), store_.tuning);
}

std::vector<TermId> GraphView::names_of(TermId representative) const {
  std::vector<TermId> names = equality_.shown_names_of(representative);
  std::erase_if(names, [&](TermId name) { return witnesses_.contains({&name, 1}); });
  return names;
}

void GraphView::hide_witnesses(Conjunction& conjunction, std::span<const Variable> variables) const {
  if (witnesses_.empty()) return;
  for (const Variable v : variables) {
    const auto naming = std::ranges::find(conjunction.namings, v, &Naming::representative);
    const bool named = naming != conjunction.namings.end();
    conjunction.negated
        .emplace_back(named ? witnesses_ : nameless_, std::vector{Term::variable(named ? naming->name : v)})
        .label = "a variable's value has a name";
  }
}

TermId GraphView::constant(std::string_view key) const {
  return equality_.canonical(store_.dictionary->find(key));
}

Relation GraphView::facts(Predicate predicate) const {
  if (same_as_ && same_as_->first == predicate) return same_as_->second;
  return told_only_ ? store_.told(predicate) : store_.facts(predicate);
}

const std::vector<Predicate>& GraphView::predicates() const {
  std::call_once(listed_, [&] { list_predicates(); });
  return predicates_;
}

bool GraphView::holds_triples(Predicate predicate) const {
  const Dictionary& dictionary = *store_.dictionary;
  if (facts(predicate).empty() || !is_graph_predicate(predicate, dictionary) ||
      equality_.canonical(predicate.name) != predicate.name)
    return false;
  if (predicate.arity == 1) return true;
  return predicate.name != type_ && std::ranges::any_of(equality_.names_of(predicate.name), [&](TermId name) {
           return is_iri(dictionary.key(name));
         });
}

void GraphView::list_predicates() const {
  for (const auto& [predicate, table] : store_.tables) {
    if (holds_triples(predicate)) predicates_.push_back(predicate);
  }
}

const GraphView::AllTriples& GraphView::all_triples() const {
  tbb::collaborative_call_once(gathered_, [&] { all_triples_ = gather_triples(); });
  return all_triples_;
}

GraphView::AllTriples GraphView::gather_triples() const {
  const Dictionary& dictionary = *store_.dictionary;
  std::optional<SubjectIndex> index;
  if (!told_only_) index = current_subject_index(store_.tables, dictionary, store_.tuning);
  if (!index) return {{}, predicates()};

  // The index has each table as it is stored, and these may be shown otherwise, or not at all.
  std::vector<Predicate> apart = predicates_with_equal_names(store_);
  if (same_as_) apart.push_back(same_as_->first);
  leave_out(apart, *index, store_.tables, dictionary, store_.tuning);

  std::ranges::copy(store_.tables.counted_in(&TableCounts::unindexed, dictionary), std::back_inserter(apart));
  std::ranges::sort(apart);
  apart.erase(std::unique(apart.begin(), apart.end()), apart.end());
  std::erase_if(apart, [&](Predicate predicate) { return !holds_triples(predicate); });
  return {std::move(*index), std::move(apart)};
}

void GraphView::add_source(Goal& goal, Predicate predicate, std::array<Term, 3> triple) const {
  Source source{facts(predicate)};
  if (!fix_term(triple, 1, predicate.arity == 1 ? type_ : predicate.name, source) ||
      (predicate.arity == 1 && !fix_term(triple, 2, predicate.name, source)))
    return;
  source.terms = predicate.arity == 1 ? std::vector{triple[0]} : std::vector{triple[0], triple[2]};
  goal.sources.push_back(std::move(source));
}

void GraphView::add_sources(Goal& goal, const SubjectIndex& index, std::array<Term, 3> triple) const {
  if (triple[1].is_variable && !index.properties.empty())
    goal.sources.push_back({index.properties, {triple.begin(), triple.end()}, {}});
  Source classes{index.classes};
  if (index.classes.empty() || !fix_term(triple, 1, type_, classes)) return;
  classes.terms = {triple[0], triple[2]};
  goal.sources.push_back(std::move(classes));
}

Goal GraphView::goal_for(const std::array<Term, 3>& triple) const {
  Goal goal;
  const bool is_type = triple[1] == Term::constant(type_);
  if (triple[1].is_variable || (is_type && triple[2].is_variable)) {
    const AllTriples& all = all_triples();
    add_sources(goal, all.index, triple);
    for (const Predicate predicate : all.others) add_source(goal, predicate, triple);
  } else {
    add_source(goal, is_type ? Predicate{triple[2].value, 1} : Predicate{triple[1].value, 2}, triple);
  }
  return goal;
}

}  // namespace stoa
