#include "owl/rl_rules.h"

#include "owl/schema.h"

namespace stoa {
namespace {

const Term kX = Term::variable(0);
const Term kY = Term::variable(1);
const Term kZ = Term::variable(2);

// The rules' names are those of the OWL 2 Profiles specification, section 4.3.
class Translation {
 public:
  explicit Translation(const Store& store) : schema_(store) {}

  std::vector<Rule> take() { return std::move(rules_); }

  void rdfs() {
    for_each("rdfs:subClassOf", [&](TermId sub, TermId super) {
      add("cax-sco", {super, {kX}}, {{sub, {kX}}});
    });
    for_each("rdfs:subPropertyOf", [&](TermId sub, TermId super) {
      add("prp-spo1", {super, {kX, kY}}, {{sub, {kX, kY}}});
    });
    for_each("rdfs:domain", [&](TermId property, TermId type) {
      add("prp-dom", {type, {kX}}, {{property, {kX, kY}}});
    });
    for_each("rdfs:range", [&](TermId property, TermId type) {
      add("prp-rng", {type, {kY}}, {{property, {kX, kY}}});
    });
  }

  void properties() {
    for_each("owl:equivalentProperty", [&](TermId p, TermId q) {
      add("prp-eqp1", {q, {kX, kY}}, {{p, {kX, kY}}});
      add("prp-eqp2", {p, {kX, kY}}, {{q, {kX, kY}}});
    });
    for_each("owl:inverseOf", [&](TermId p, TermId q) {
      add("prp-inv1", {q, {kY, kX}}, {{p, {kX, kY}}});
      add("prp-inv2", {p, {kY, kX}}, {{q, {kX, kY}}});
    });
    for_each_instance("owl:SymmetricProperty", [&](TermId p) {
      add("prp-symp", {p, {kY, kX}}, {{p, {kX, kY}}});
    });
    for_each_instance("owl:TransitiveProperty", [&](TermId p) {
      add("prp-trp", {p, {kX, kZ}}, {{p, {kX, kY}}, {p, {kY, kZ}}});
    });
  }

  void classes() {
    for_each("owl:equivalentClass", [&](TermId c, TermId d) {
      add("cax-eqc1", {d, {kX}}, {{c, {kX}}});
      add("cax-eqc2", {c, {kX}}, {{d, {kX}}});
    });
    for_each("owl:intersectionOf", [&](TermId type, TermId head) {
      const std::optional<Schema::List> list = schema_.list(head);
      if (!list || list->members.empty()) return;
      axiom_.insert(axiom_.end(), list->triples.begin(), list->triples.end());
      std::vector<Atom> members;
      for (const TermId member : list->members)
        add("cls-int2", members.emplace_back(member, std::vector{kX}), {{type, {kX}}});
      add("cls-int1", {type, {kX}}, members);
    });
    const TermId thing = schema_.id("owl:Thing");
    for_each_restriction("owl:someValuesFrom", [&](TermId type, TermId property, TermId filler) {
      if (filler == thing) return add("cls-svf2", {type, {kX}}, {{property, {kX, kY}}});
      add("cls-svf1", {type, {kX}}, {{property, {kX, kY}}, {filler, {kY}}});
    });
  }

  // On demand, since a rule that can derive an equality makes negation and != wait for it.
  void same_as(const Program& program) {
    const Predicate same_as{schema_.id("owl:sameAs"), 2};
    if (schema_.count("owl:sameAs", 2) == 0) return;
    axiom_.clear();
    add("eq-rep", {program.equal().name, {kX, kY}}, {{same_as.name, {kX, kY}}});
  }

 private:
  template <class Translate>
  void for_each(std::string_view property, Translate translate) {
    const TermId name = schema_.id(property);
    for (const auto& [subject, object] : schema_.pairs(property)) {
      axiom_ = {{name, {Term::constant(subject), Term::constant(object)}}};
      translate(subject, object);
    }
  }

  template <class Translate>
  void for_each_instance(std::string_view type, Translate translate) {
    for (const TermId instance : schema_.instances(type)) {
      axiom_ = {{schema_.id(type), {Term::constant(instance)}}};
      translate(instance);
    }
  }

  template <class Translate>
  void for_each_restriction(std::string_view kind, Translate translate) {
    for_each(kind, [&](TermId type, TermId value) {
      for (const TermId property : schema_.objects(type, "owl:onProperty")) {
        axiom_.resize(1);
        axiom_.push_back(schema_.triple(type, "owl:onProperty", property));
        translate(type, property, value);
      }
    });
  }

  void add(const char* name, const Atom& head, std::vector<Atom> body) {
    if (std::ranges::count(body, head) != 0) return;
    body.insert(body.end(), axiom_.begin(), axiom_.end());
    rules_.push_back(Rule::generated(name, head, std::move(body)));
  }

  Schema schema_;
  std::vector<Atom> axiom_;  // the triples of the axiom being translated
  std::vector<Rule> rules_;
};

}  // namespace

RlRules::RlRules(Profile profile, Dictionary& dictionary) : profile_(profile) {
  const auto watch = [&](uint32_t arity, std::initializer_list<std::string_view> names) {
    for (const std::string_view name : names)
      watched_.insert({dictionary.intern(vocabulary_key(name)), arity});
  };
  if (profile >= Profile::rdfs)
    watch(2, {"rdfs:subClassOf", "rdfs:subPropertyOf", "rdfs:domain", "rdfs:range"});
  if (profile < Profile::rl) return;
  watch(1, {"owl:SymmetricProperty", "owl:TransitiveProperty"});
  watch(2, {"owl:equivalentProperty", "owl:inverseOf", "owl:equivalentClass", "owl:intersectionOf",
            "owl:someValuesFrom", "owl:onProperty", "owl:sameAs", "rdf:first", "rdf:rest"});
}

std::vector<Rule> RlRules::rules(Store& store, const Program& program) {
  Translation translation(store);
  if (profile_ >= Profile::rdfs) translation.rdfs();
  if (profile_ >= Profile::rl) {
    translation.properties();
    translation.classes();
    translation.same_as(program);
  }
  std::vector<Rule> rules = translation.take();
  rule_count_ = rules.size();
  return rules;
}

}  // namespace stoa
