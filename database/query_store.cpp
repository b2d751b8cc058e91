#include "database/query_store.h"

#include <fmt/core.h>

#include "core/sorted_sets.h"
#include "core/vocabulary.h"
#include "database/chosen_names.h"
#include "database/class_patterns.h"
#include "database/class_queries.h"
#include "database/state.h"
#include "parallel/join/equality.h"
#include "query/algebra/basic_patterns.h"
#include "storage/relation/collector.h"

namespace stoa {

QueryStore::Facts QueryStore::facts_for(const QueryOptions& options) {
  if (options.explicit_only) return Facts::told;
  return options.one_name ? Facts::reasoned_with_one_name : Facts::reasoned;
}

QueryStore::QueryStore(Query& query, Facts facts, Store& store, EntailedSchema& schema, Monitor& monitor)
    : store_(store) {
  if (facts == Facts::told || query.dataset) return;
  if (facts == Facts::reasoned_with_one_name) keep_to_one_name(query);
  for_each_default_graph_pattern(query.pattern, [&](Pattern& basic) {
    name_expressions(basic, query, monitor);
    note_mentions(basic);
  });
  if ((mentions_.empty() && axioms_.empty()) || !is_under_dl()) return;
  for (const auto& [word, about] : mentions_) {
    const Predicate predicate{store.dictionary->intern(word.first), word.second};
    add(predicate, schema.facts_of(predicate, about, store, monitor));
  }
  for (const Atom& axiom : axioms_) add_entailed(axiom);
}

void QueryStore::keep_to_one_name(Query& query) {
  const Relation chosen(choose_names(store_));
  if (chosen.empty()) return;
  if (!copy_) copy_ = store_;
  copy_->table({store_.dictionary->intern(kChosenSymbol), 2}).all = chosen;
  use_chosen_names(query, chosen, store_);
}

bool QueryStore::is_under_dl() {
  if (!is_under_dl_) is_under_dl_ = read_catalog(store_).reasoning == Reasoning::dl;
  return *is_under_dl_;
}

void QueryStore::name_expressions(Pattern& basic, const Query& query, Monitor& monitor) {
  if (!find_class_pattern(basic, query.variables, 0) || !is_under_dl()) return;
  while (std::optional<ClassPattern> found =
             find_class_pattern(basic, query.variables, scope_for_expressions(store_))) {
    const NamedExpression named(found->expression, NamedExpression::Axiom::subclass, store_, {}, monitor);
    if (named.has_added_gaps())
      monitor.warn("a class expression of the query is not fully covered, so it may lack instances");
    const std::string key = symbol_key(fmt::format("expression {}", ++expressions_));
    add({store_.dictionary->intern(key), 1}, named.instances());
    basic.triples[found->membership][2] = {key};
    std::ranges::sort(found->spelling, std::greater());
    for (const size_t place : found->spelling)
      basic.triples.erase(basic.triples.begin() + static_cast<ptrdiff_t>(place));
  }
}

void QueryStore::note_mentions(const Path& path) {
  for (const Path& operand : path.operands) note_mentions(operand);
  if (path.kind == Path::Kind::link && EntailedSchema::covers(path.properties[0], 2))
    mentions_[{path.properties[0], 2}].reset();
}

void QueryStore::note_mentions(const Pattern& basic) {
  for (const PathPattern& path : basic.paths) note_mentions(path.path);
  for (const auto& [subject, predicate, object] : basic.triples) {
    const bool is_typing = predicate.key == rdf::kType;
    const std::string& key = is_typing ? object.key : predicate.key;
    const uint32_t arity = is_typing ? 1 : 2;
    const bool is_covered = EntailedSchema::covers(key, arity);
    if (!is_covered && !is_axiom_word(key, arity)) continue;
    std::vector<TermId> constants;
    for (const QueryTerm* term : {&subject, &object}) {
      if (!term->is_variable() && (term == &subject || !is_typing))
        constants.push_back(Equality(store_).canonical(store_.dictionary->find(term->key)));
    }
    if (constants.size() == arity && is_axiom_word(key, arity) &&
        std::ranges::count(constants, kNoTerm) == 0) {
      Atom& axiom = axioms_.emplace_back(store_.dictionary->intern(key), std::vector<Term>(arity));
      std::ranges::transform(constants, axiom.terms.begin(), Term::constant);
    }
    if (!is_covered) continue;
    std::optional<std::vector<TermId>>& about =
        mentions_.try_emplace({key, arity}, std::in_place).first->second;
    if (constants.empty()) about.reset();
    if (about) append(*about, constants);
  }
}

void QueryStore::add_entailed(const Atom& axiom) {
  std::vector<TermId> row;
  for (const Term term : axiom.terms) row.push_back(term.value);
  const auto is_named = [&](TermId term) { return is_iri(store_.dictionary->key(term)); };
  if (get().facts(axiom.predicate).contains(row) || !std::ranges::all_of(row, is_named)) return;
  if (read_catalog(store_).contradictions.empty() && is_entailed(axiom, store_))
    add(axiom.predicate, make_run(axiom.predicate.arity, 1, row, store_.tuning));
}

void QueryStore::add(Predicate predicate, RunPtr rows) {
  rows = subtract_known(*Equality(store_).canonical(std::move(rows)), get().facts(predicate), store_.tuning);
  if (rows->size() == 0) return;
  if (!copy_) copy_ = store_;
  Relation& facts = copy_->table(predicate).all;
  facts.append(std::move(rows), facts.parts().empty() ? 0 : facts.parts().back().epoch);
}

}  // namespace stoa
