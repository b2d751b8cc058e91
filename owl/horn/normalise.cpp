#include "owl/horn/normalise.h"

#include "core/datatypes.h"
#include "core/limits.h"
#include "owl/horn/data_ranges.h"
#include "owl/horn/draft.h"
#include "owl/horn/interplay.h"
#include "owl/literal_tests.h"
#include "owl/polarity.h"

namespace stoa::horn {
namespace {

using Def = Definition::Kind;
using Kind = Axiom::Kind;

class Normaliser {
 public:
  explicit Normaliser(const Schema& schema)
      : schema_(schema),
        ontology_(read_ontology(schema)),
        ranges_(ontology_, schema),
        draft_(schema),
        tbox_(draft_.tbox) {}

  Tbox run() {
    tbox_.gaps = ontology_.unread;
    for (const Axiom& axiom : ontology_.axioms)
      axiom.kind <= Kind::range ? class_axiom(axiom) : property_axiom(axiom);
    Polarities polarities = find_polarities(ontology_, schema_);
    for (const Definition& definition : ontology_.definitions) {
      const Polarity& polarity = polarities[definition.node];
      if (polarity.implied) define(definition, true, *polarity.implied);
      if (polarity.tested) define(definition, false, *polarity.tested);
    }
    relate_datatypes();
    relate_selves();
    special_properties();
    add_negations(draft_);
    compile_paths(draft_);
    mark_data_roles();
    add_interplay_gaps(ontology_, ranges_, draft_);
    tbox_.annotations = schema_.instances("owl:AnnotationProperty");
    make_set(tbox_.annotations);
    make_set(tbox_.individuals);
    for (const std::vector<Tbox::Restriction>* restrictions : {&tbox_.existentials, &tbox_.at_mosts})
      tbox_.tests_thing =
          tbox_.tests_thing || std::ranges::count(*restrictions, kThing, &Tbox::Restriction::type) != 0;
    return std::move(tbox_);
  }

 private:
  Role role(TermId node) { return role_of_node(node, draft_); }

  // Files repeat an expression wherever they use it. All copies become the class of the first.
  Concept type(TermId node, size_t depth = 0) {
    if (const std::optional<Concept> known = tbox_.find(node)) return *known;
    const std::span<const size_t> definitions = ontology_.definitions_of(node);
    if (definitions.size() != 1 || !schema_.is_blank_node(node) || ranges_.is_range(node) ||
        depth == limits::kNesting || !open_.insert(node).second)
      return draft_.type_for(node);
    const Definition& definition = ontology_.definitions[definitions[0]];
    const bool of_classes = definition.kind != Def::one_of && definition.kind != Def::value;
    std::vector<uint64_t> shape;
    for (const TermId member : definition.members)
      shape.push_back(of_classes ? type(member, depth + 1) : member);
    make_set(shape);
    shape.insert(shape.end(), {static_cast<uint64_t>(definition.kind), definition.number,
                               definition.property == kNoTerm ? 0 : role(definition.property),
                               of_classes && definition.filler != kNoTerm ? type(definition.filler, depth + 1)
                                                                          : definition.filler});
    if (const std::optional<Concept> circular = tbox_.find(node)) return *circular;
    const auto alike = shapes_.find(shape);
    return alike != shapes_.end() ? tbox_.concepts[node] = alike->second
                                  : shapes_[shape] = draft_.type_for(node);
  }

  Concepts types(std::span<const TermId> nodes) {
    Concepts all;
    for (const TermId node : nodes) all.push_back(type(node));
    return all;
  }

  Concept filler(TermId node) {
    return node == kNoTerm || node == schema_.id("rdfs:Literal") || type(node) == kThing ? kAny : type(node);
  }

  Concept nominal(TermId individual) {
    const bool is_value = schema_.is_value(individual);
    const TermId name =
        is_value ? schema_.store().dictionary->intern(value_key(schema_.key(individual))) : individual;
    const Concept found = draft_.fresh("is", name);
    if (!tbox_.is_nominal(found)) tbox_.names[found].individual = individual;
    return found;
  }

  Concept self(Role of) {
    const size_t before = tbox_.names.size();
    const Concept found = draft_.fresh("self", tbox_.roles.property(of));
    if (tbox_.names.size() != before) tbox_.selves.emplace_back(of & ~1U, found);
    return found;
  }

  void class_axiom(const Axiom& axiom) {
    const Tbox::Origin origin{axiom.triple, true};
    const std::vector<TermId>& operands = axiom.operands;
    if (axiom.kind == Kind::key) {
      tbox_.tests_thing = tbox_.tests_thing || type(operands[0]) == kThing;
    } else if (axiom.kind >= Kind::domain) {
      const Role property = role(operands[0]);
      draft_.universal(kAny, axiom.kind == Kind::domain ? inverse(property) : property, filler(operands[1]),
                       origin);
    } else if (const Concepts classes = types(operands); axiom.kind == Kind::disjoint_classes) {
      const bool by_rl = axiom.triple.predicate.name != schema_.id("owl:disjointUnionOf");
      for (size_t i = 0; i < classes.size(); ++i) {
        for (size_t j = 0; j < i; ++j)
          draft_.clause({classes[i], classes[j]}, kNothing, {axiom.triple, by_rl});
      }
    } else {
      draft_.clause({classes[0]}, classes[1], origin);
      if (axiom.kind == Kind::equivalent_classes) draft_.clause({classes[1]}, classes[0], origin);
    }
  }

  void property_axiom(const Axiom& axiom) {
    if (axiom.kind == Kind::different)
      std::ranges::copy(axiom.operands, std::back_inserter(tbox_.individuals));
    if (axiom.kind == Kind::negative_assertion)
      tbox_.individuals.insert(tbox_.individuals.end(), {axiom.operands[0], axiom.operands[2]});
    if (axiom.kind >= Kind::different) return;
    std::vector<Role> roles;
    for (const TermId node : axiom.operands) roles.push_back(role(node));
    RoleBox& box = tbox_.roles;
    const Role first = roles.empty() ? 0 : roles[0];
    switch (axiom.kind) {
      case Kind::equivalent_properties:
      case Kind::inverse:
        roles[1] = axiom.kind == Kind::inverse ? inverse(roles[1]) : roles[1];
        box.add_inclusion(roles[1], first);
        [[fallthrough]];
      case Kind::subproperty:
        return box.add_inclusion(first, roles[1]);
      case Kind::symmetric:
        return box.add_inclusion(first, inverse(first));
      case Kind::chain:
        return box.add_chain({{roles.begin() + 1, roles.end()}, first});
      case Kind::transitive:
        return box.add_chain({{first, first}, first});
      case Kind::functional:
      case Kind::inverse_functional:
        return tbox_.at_mosts.push_back(
            {kAny, axiom.kind == Kind::functional ? first : inverse(first), kAny, {axiom.triple, true}});
      case Kind::asymmetric:
        return box.add_disjointness(first, inverse(first));
      case Kind::reflexive:
        return draft_.clause({kThing}, self(first), {axiom.triple, false});
      case Kind::irreflexive:
        return tbox_.irreflexive.push_back(first);
      default:
        for (size_t i = 0; i < roles.size(); ++i) {
          for (size_t j = 0; j < i; ++j) box.add_disjointness(roles[j], roles[i]);
        }
    }
  }

  // `implied`: the node is below its definition. Otherwise, above it.
  void define(const Definition& definition, bool implied, const Atom& cause) {
    const Concept node = type(definition.node);
    const bool shared = ontology_.definitions_of(definition.node).size() == 1;
    if (shared && !defined_.insert({node, implied}).second) return;
    const bool is_horn = ranges_.is_range(definition.node) ? data_range(definition, implied, cause)
                         : implied                         ? define_below(definition, node)
                                                           : define_above(definition, node);
    if (is_horn) return;
    draft_.gap(vocabulary_name(schema_.key(definition.triple.predicate.name)) +
                   (implied ? " as a superclass" : " as a subclass"),
               cause);
  }

  bool data_range(const Definition& definition, bool implied, const Atom& cause) {
    std::optional<Expression> test = ranges_.test(definition.node);
    if (test && implied)
      tbox_.data_tests.push_back({type(definition.node),
                                  kNoTerm,
                                  *test,
                                  {cause.terms.size() == 2 ? cause : definition.triple, false}});
    return test.has_value();
  }

  // The filler, which a restriction must recognise among the property's values.
  Concept tested_filler(const Definition& definition) {
    const Concept found = filler(definition.filler);
    if (found == kAny || !ranges_.is_range(definition.filler)) return found;
    if (std::optional<Expression> test = ranges_.test(definition.filler)) {
      const bool by_rl = definition.kind == Def::some && is_datatype(schema_.key(definition.filler));
      tbox_.data_tests.push_back({found, definition.property, *test, {definition.triple, by_rl}});
    }
    return found;
  }

  bool disjunction(const Concepts& body, Concepts heads, const Atom& triple) {
    make_set(heads);
    std::erase(heads, kNothing);
    if (has(heads, kThing)) return true;
    heads.size() > 1 ? draft_.disjunctions.push_back({body, heads, triple})
                     : draft_.clause(body, heads.empty() ? kNothing : heads[0], {triple, false});
    return heads.size() <= 1;
  }

  bool define_below(const Definition& definition, Concept node) {
    const Tbox::Origin by_rl{definition.triple, true};
    Concepts nominals;
    switch (definition.kind) {
      case Def::intersection:
        for (const Concept member : types(definition.members)) draft_.clause({node}, member, by_rl);
        return true;
      case Def::union_of:
        return disjunction({node}, types(definition.members), definition.triple);
      case Def::one_of:
        for (const TermId member : definition.members) nominals.push_back(nominal(member));
        return disjunction({node}, nominals, definition.triple);
      case Def::complement:
        draft_.clause({node, type(definition.filler)}, kNothing, by_rl);
        return true;
      case Def::all:
        draft_.universal(node, role(definition.property), filler(definition.filler), by_rl);
        return true;
      case Def::value:
        tbox_.existentials.push_back({node, role(definition.property), nominal(definition.filler), by_rl});
        return true;
      case Def::self:
        draft_.clause({node}, self(role(definition.property)), {definition.triple, false});
        return true;
      default:
        if (definition.kind != Def::at_most)
          at_least(definition, node, definition.kind == Def::some ? 1 : definition.number);
        return definition.kind < Def::at_most || at_most(definition, node);
    }
  }

  // Only at-most-one merges anything, and it merges all copies or none. So two that differ stand for any
  // more.
  void at_least(const Definition& definition, Concept node, uint64_t number) {
    const Tbox::Origin origin{definition.triple, false};
    const Role property = role(definition.property);
    if (number == 1) tbox_.existentials.push_back({node, property, filler(definition.filler), origin});
    if (number <= 1) return;
    const Concepts copies{draft_.fresh("copy", draft_.term(node), 1),
                          draft_.fresh("copy", draft_.term(node), 2)};
    draft_.clause(copies, kNothing, origin);
    for (const Concept copy : copies) {
      draft_.clause({copy}, filler(definition.filler), origin);
      tbox_.existentials.push_back({node, property, copy, origin});
    }
  }

  bool at_most(const Definition& definition, Concept node) {
    if (definition.number > 1) return false;
    const Tbox::Origin origin{definition.triple,
                              definition.kind == Def::at_most && !ranges_.is_range(definition.filler)};
    const Role property = role(definition.property);
    const Concept counted = tested_filler(definition);
    if (definition.number == 1) {
      tbox_.at_mosts.push_back({node, property, counted, origin});
      return true;
    }
    const Concept some = draft_.fresh("some", draft_.word(property), draft_.term(counted));
    draft_.universal(counted, inverse(property), some, {definition.triple, false});
    draft_.clause({node, some}, kNothing, {definition.triple, false});
    return true;
  }

  bool define_above(const Definition& definition, Concept node) {
    const Tbox::Origin by_rl{definition.triple, true};
    const Tbox::Origin own{definition.triple, false};
    switch (definition.kind) {
      case Def::intersection:
        draft_.clause(types(definition.members), node, definition.members.empty() ? own : by_rl);
        return true;
      case Def::union_of:
        for (const Concept member : types(definition.members))
          draft_.clause({member}, node,
                        {definition.triple, definition.triple.predicate.name == schema_.id("owl:unionOf")});
        return true;
      case Def::one_of:
        for (const TermId member : definition.members) draft_.clause({nominal(member)}, node, by_rl);
        return true;
      case Def::complement:
        return disjunction({}, {node, type(definition.filler)}, definition.triple);
      case Def::value:
        draft_.universal(nominal(definition.filler), inverse(role(definition.property)), node, by_rl);
        return true;
      case Def::self:
        draft_.clause({self(role(definition.property))}, node, own);
        return true;
      default:
        return recognise(definition, node);
    }
  }

  bool recognise(const Definition& definition, Concept node) {
    const Role property = role(definition.property);
    const Def kind = definition.kind;
    if (kind == Def::some || (kind == Def::at_least && definition.number == 1)) {
      const bool by_rl = kind == Def::some && definition.filler != schema_.id("rdfs:Literal");
      draft_.universal(tested_filler(definition), inverse(property), node, {definition.triple, by_rl});
      return true;
    }
    if ((kind == Def::at_least && definition.number == 0) ||
        (kind == Def::all && filler(definition.filler) == kAny)) {
      draft_.clause({kThing}, node, {definition.triple, false});
      return true;
    }
    if ((kind == Def::all || kind == Def::at_most) && !ranges_.is_range(definition.filler))
      draft_.counterexamples.push_back(
          {node, property, filler(definition.filler), kind == Def::all, definition.triple});
    return false;
  }

  void relate_datatypes() {
    std::vector<std::pair<Concept, std::string_view>> datatypes;
    for (Concept at = 0; at < tbox_.names.size(); ++at) {
      if (is_datatype(schema_.key(draft_.term(at))))
        datatypes.emplace_back(at, iri_of(schema_.key(draft_.term(at))));
    }
    for (const auto& [a, first] : datatypes) {
      for (const auto& [b, second] : datatypes) {
        if (datatype_within(first, second)) draft_.clause({a}, b, {{}, true});
        if (a < b && datatypes_disjoint(first, second)) draft_.clause({a, b}, kNothing, {{}, true});
      }
    }
  }

  void relate_selves() {
    for (size_t i = 0; i < tbox_.selves.size(); ++i) {
      const auto [property, type] = tbox_.selves[i];
      for (const Role super : tbox_.roles.above(property)) draft_.clause({type}, self(super), {{}, true});
    }
    const auto has_self = [&](Role of) {
      return std::ranges::count(tbox_.selves, of & ~1U, &std::pair<Role, Concept>::first) != 0;
    };
    for (const Role property : tbox_.irreflexive) {
      if (has_self(property)) draft_.clause({self(property)}, kNothing, {{}, true});
    }
    for (const auto& [a, b] : tbox_.roles.disjoint()) {
      if (has_self(a) && has_self(b)) draft_.clause({self(a), self(b)}, kNothing, {{}, true});
    }
  }

  void special_properties() {
    for (const char* name : {"owl:bottomObjectProperty", "owl:bottomDataProperty"}) {
      const TermId bottom = schema_.id(name);
      if (tbox_.roles.find(bottom) || !schema_.facts({bottom, 2}).empty())
        draft_.universal(kAny, role(bottom), kNothing, {{}, false});
    }
  }

  void mark_data_roles() {
    std::vector<TermId> properties = schema_.instances("owl:DatatypeProperty");
    for (const Definition& definition : ontology_.definitions) {
      if (ranges_.is_range(definition.filler) || schema_.is_value(definition.filler))
        properties.push_back(definition.property);
    }
    for (const Axiom& axiom : ontology_.axioms) {
      if (axiom.kind == Kind::range && ranges_.is_range(axiom.operands[1]))
        properties.push_back(axiom.operands[0]);
    }
    tbox_.data_roles.resize(tbox_.roles.size());
    for (const TermId property : properties) {
      if (const std::optional<Role> known = tbox_.roles.find(property)) {
        for (const Role sub : tbox_.roles.below(*known)) tbox_.data_roles[sub] = true;
      }
    }
  }

  const Schema& schema_;
  Ontology ontology_;
  DataRanges ranges_;
  Draft draft_;
  Tbox& tbox_;
  absl::flat_hash_set<TermId> open_;
  absl::flat_hash_map<std::vector<uint64_t>, Concept> shapes_;
  absl::flat_hash_set<std::pair<Concept, bool>> defined_;
};

}  // namespace

Tbox normalise(const Schema& schema) { return Normaliser(schema).run(); }

}  // namespace stoa::horn
