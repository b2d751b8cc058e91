#include "owl/rl/rl_rules.h"

#include "core/vocabulary.h"
#include "loaders/rls/rule_file.h"
#include "owl/model/annotated_axioms.h"
#include "owl/model/told_schema.h"
#include "owl/rl/coverage.h"
#include "owl/rl/graph_rules.h"
#include "owl/rl/hierarchy_losses.h"
#include "owl/rl/literal_tests.h"
#include "owl/rl/rl_forms.h"
#include "owl/rl/rl_hierarchies.h"
#include "owl/rl/rl_lists.h"
#include "owl/rl/schema_closure.h"

namespace stoa {
namespace {

const Term kX = Term::variable(0);
const Term kY = Term::variable(1);

// A graph that has no OWL ontology is spared the triples about OWL's own vocabulary.
void declare_vocabulary(const Schema& schema, RuleBuilder& rules) {
  for (const char* sign : {"owl:Ontology", "owl:Class"}) {
    if (schema.count(sign, 1) == 0) continue;
    const auto declare = [&](const char* name, std::string_view subject, std::string_view type) {
      rules.derive(name, {rules.name(type), {Term::constant(rules.name(subject))}},
                   {{{schema.id(sign), {kX}}}});
    };
    declare("cls-thing", "owl:Thing", "owl:Class");
    declare("cls-nothing1", "owl:Nothing", "owl:Class");
    for (const std::string_view name : annotation_properties())
      declare("prp-ap", name, "owl:AnnotationProperty");
    for (const std::string_view name : rl_datatypes()) declare("dt-type1", name, "rdfs:Datatype");
  }
}

void add_annotated_rules(const Schema& schema, RuleBuilder& rules) {
  const auto [is_node, has_source, has_property, has_target] =
      annotation_vocabulary(*schema.store().dictionary);
  const Term node = Term::variable(2);
  rules.begin_axiom({});
  for (const Predicate predicate : annotated_predicates(schema)) {
    const bool is_class = predicate.arity == 1;
    const Term property = Term::constant(is_class ? rules.name("rdf:type") : predicate.name);
    const Term target = is_class ? Term::constant(predicate.name) : kY;
    rules.derive(kAnnotatedRule, is_class ? Atom(predicate.name, {kX}) : Atom(predicate.name, {kX, kY}),
                 {{{is_node.name, {node}},
                   {has_source.name, {node, kX}},
                   {has_property.name, {node, property}},
                   {has_target.name, {node, target}}}});
  }
}

// The schema has representatives only, but the equality that chose one may have come from an axiom that had
// another of its names. A proof needs that axiom as it was written.
void add_rules_as_written(Store& store, std::vector<Rule>& all) {
  const Schema told(store, told_view(store, false));
  RuleBuilder rules(*store.dictionary);
  for (const RuleForm& form : rule_forms()) {
    if (!form.axiom.empty()) instantiate(form, told, rules);
  }
  translate_lists(told, rules);
  translate_subclasses_in_lists(told, rules, kAllNodes, [](TermId, TermId) { return true; });
  std::ranges::copy_if(rules.take(), std::back_inserter(all), [&](const Rule& rule) {
    return !told.key(rule.head[0].predicate.name).starts_with(kFalseSymbol);
  });
}

}  // namespace

RlVocabulary::RlVocabulary(Profile profile, Dictionary& dictionary)
    : profile_(profile), dictionary_(dictionary) {
  const auto add = [&](uint32_t arity, const std::vector<const char*>& names) {
    for (const char* name : names) predicates_.insert({dictionary.intern(vocabulary_key(name)), arity});
  };
  if (profile == Profile::none) return;
  add(1, {"owl:Axiom"});
  add(2, {"owl:annotatedSource", "owl:annotatedProperty", "owl:annotatedTarget"});
  add(2, {HierarchyRules::kProperties.begin(), HierarchyRules::kProperties.end()});
  for (const RuleForm& form : rule_forms()) {
    if (form.profile <= profile) collect_axiom_predicates(form, dictionary, predicates_);
  }
  if (profile < Profile::rl) return;
  add(1, {"owl:Ontology", "owl:Class", "owl:Nothing"});
  add(1, {kTranslatedGroups.begin(), kTranslatedGroups.end()});
  add(2, {"owl:equivalentProperty", "owl:equivalentClass", "owl:sameAs", "rdf:first", "rdf:rest"});
  add(2, {kTranslatedLists.begin(), kTranslatedLists.end()});
}

bool RlVocabulary::is_about_axioms(Predicate predicate) const {
  return predicates_.contains(predicate) ||
         (profile_ >= Profile::rl && predicate.arity == 1 && is_datatype(dictionary_.key(predicate.name)));
}

bool RlVocabulary::is_same_as(Predicate predicate) const {
  return predicate.arity == 2 && dictionary_.key(predicate.name) == owl::kSameAs;
}

RlRules::RlRules(Profile profile, Dictionary& dictionary, DormantRules& dormant)
    : profile_(profile), dormant_(dormant), vocabulary_(profile, dictionary), containers_(dictionary) {}

bool RlRules::watches(Predicate predicate) const {
  if (profile_ == Profile::none || tested_.contains(predicate)) return false;
  return vocabulary_.is_about_axioms(predicate) || containers_.lacks_rule(predicate);
}

bool RlRules::takes_names_from(Predicate predicate) const {
  return vocabulary_.is_about_axioms(predicate) && !vocabulary_.is_same_as(predicate);
}

AxiomRules& RlRules::axioms(const Store& store) {
  if (!axioms_) axioms_.emplace(profile_, store, dormant_);
  return *axioms_;
}

bool RlRules::take_shortcut(Fixpoint& fixpoint) {
  const bool is_closed = close_schema(fixpoint, profile_);
  lists_ = is_closed ? AxiomRules::Lists::closed : AxiomRules::Lists::open;
  return is_closed;
}

std::vector<Rule> RlRules::rules_of_every_ontology(Store& store, const Program& program) {
  const Schema schema(store);
  RuleBuilder rules(*store.dictionary);
  for (const RuleForm& form : rule_forms()) {
    if (form.profile <= profile_ && form.axiom.empty()) instantiate(form, schema, rules);
  }
  add_annotated_rules(schema, rules);
  containers_.add(store, rules);
  if (profile_ < Profile::rl) return rules.take();
  declare_vocabulary(schema, rules);
  // On demand, since a rule that can derive an equality makes negation and != wait for it.
  if (schema.count("owl:sameAs", 2) != 0)
    rules.derive("eq-rep", {program.equal().name, {kX, kY}}, {{{schema.id("owl:sameAs"), {kX, kY}}}});
  for (const TermId datatype : datatypes_in(*store.dictionary)) {
    if (store.facts({datatype, 1}).empty()) continue;
    tested_.insert({datatype, 1});
    rules.forbid("dt-not-type", {{{datatype, {kX}}}, {fails(is_in_datatype(kX, datatype))}});
  }
  return rules.take();
}

std::vector<Rule> RlRules::rules(Store& store, const Program& program) {
  if (profile_ == Profile::none) return {};
  axioms(store).catch_up(lists_);
  return rules_of_every_ontology(store, program);
}

RuleSource::Recalled RlRules::recall(Store& store, const Program& program, const Change& change) {
  if (profile_ == Profile::none) return {};
  Recalled recalled{rules_of_every_ontology(store, program), axioms(store).recall(change)};
  withdraws_rules_ = !recalled.withdrawn.empty();
  if (profile_ < Profile::rl || Equality(store).trivial()) return recalled;
  if (dormant_.scope() == DormantRules::Scope::all || !predicates_with_equal_names(store).empty()) {
    dormant_.widen(DormantRules::Scope::live);
    add_rules_as_written(store, recalled.kept);
    std::erase_if(recalled.kept, [&](const Rule& rule) {
      return withdraws_rules_ && rests_on_a_list(rule, *store.dictionary);
    });
  }
  return recalled;
}

FactSet RlRules::settle(const Store& store, const Program& program, const Change& change) {
  if (profile_ == Profile::none || change.removed.empty() || withdraws_rules_) return {};
  const StatedChange stated(store, StatedPredicates(program, *store.dictionary).has_named_graphs(), change);
  FactSet lost = hierarchy_losses(stated, profile_, store, program);
  for (const auto& [predicate, rows] : lost) axioms(store).doubt(predicate, Relation(rows));
  return lost;
}

void RlRules::conclude(Store& store) {
  if (profile_ >= Profile::rl) {
    store.notes.try_emplace(kReflexiveNote, "1");
  } else {
    store.notes.erase(kReflexiveNote);
  }
  renew_hierarchy_graphs(store, profile_);
}

size_t count_axiom_rules(const Store& store, Profile profile) {
  if (profile == Profile::none) return 0;
  const Schema schema(store);
  const auto count = [&](std::string_view name, uint32_t arity) {
    return store.told({schema.id(name), arity}).size();
  };
  size_t rules = 0;
  std::set<std::string> counted;
  for (const char* property : HierarchyRules::kProperties) rules += count(property, 2);
  for (const RuleForm& form : rule_forms()) {
    if (form.profile > profile || form.axiom.empty()) continue;
    const auto [name, arity] = main_predicate_of(form);
    rules += counted.insert(name).second ? count(name, arity) : 0;
  }
  if (profile < Profile::rl) return rules;
  for (const char* property : kTranslatedLists) rules += count(property, 2);
  return rules + 2 * (count("owl:equivalentClass", 2) + count("owl:equivalentProperty", 2));
}

}  // namespace stoa
