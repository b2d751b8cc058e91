#include "tests/support/chase.h"

#include <deque>
#include <stdexcept>

namespace stoa::testing::dl {
namespace {

// A result is stable if the last kQuietLevels of at least kDeepLevels left it alone.
constexpr size_t kQuietLevels = 3;
constexpr int kDeepLevels = 6;

Elements only(size_t element) { return Elements().set(element); }

bool is_condition(const Concept& c) {
  if (c.kind == Concept::no || c.kind == Concept::all || c.kind == Concept::at_most) return false;
  if (c.kind == Concept::at_least && c.number != 1) return false;
  for (const Concept& part : c.parts)
    if (!is_condition(part)) return false;
  return true;
}

class Chaser {
 public:
  Chaser(const Ontology& ontology, Structure& structure) : s_(structure) {
    for (const Axiom& axiom : ontology) {
      for (const int individual : axiom.individuals) name(individual);
      for (const Concept& c : axiom.concepts) name_nominals(c);
    }
    for (const Axiom& axiom : ontology) read(axiom);
  }

  // Returns the set that follows the element through merges.
  size_t add_member(size_t element, const Concept& c) {
    const size_t set = duties_[add_duty(c)].bound;
    s_.sets[set].set(element);
    return set;
  }

  // Applies all that needs no new element.
  void saturate() {
    for (size_t seen = s_.changes - 1; seen != s_.changes && !s_.contradiction;) {
      seen = s_.changes;
      for (const auto& [condition, duty] : inclusions_) s_.include(bound(duty), s_.extension(condition));
      for (size_t duty = 0; duty < duties_.size(); ++duty) enforce(duty);
      for (const std::vector<Role>& roles : chains_) compose(roles);
      for (const auto& [first, second] : disjoint_)
        for_each(s_.domain, [&, a = first, b = second](size_t e) {
          s_.contradiction |= (s_.successors(a, e) & s_.successors(b, e)).any();
        });
    }
  }

  // One level. False if there was no room for all of it.
  bool grow() {
    const Elements old = s_.domain;
    bool room = true;
    for (const Duty& duty : duties_) {
      const Concept& c = duty.what;
      if (c.kind != Concept::some && c.kind != Concept::at_least) continue;
      const size_t count = c.kind == Concept::some ? 1 : c.number;
      Elements served = s_.sets[duty.served];
      if (count == 1)
        served |=
            s_.before(c.role, is_condition(c.parts[0]) ? s_.extension(c.parts[0]) : bound(duty.parts[0]));
      for_each(s_.sets[duty.bound] & old & ~served, [&](size_t parent) {
        room = room && s_.domain.count() + count <= kElements;
        if (!room) return;
        Elements children;
        for (size_t i = 0; i < count; ++i) children.set(s_.add_element());
        for_each(children, [&](size_t child) { s_.unequal[child] = children & ~only(child); });
        s_.relate(c.role, parent, children);
        bound(duty.parts[0]) |= children;
        s_.sets[duty.served].set(parent);
      });
    }
    return room;
  }

 private:
  // An occurrence of a concept on the right, with the sets of the elements that must be in it and of those
  // that were given successors for it.
  struct Duty {
    Concept what;
    size_t bound, served;
    std::vector<size_t> parts;
  };

  Elements& bound(size_t duty) { return s_.sets[duties_[duty].bound]; }

  void name(int individual) {
    if (s_.names[individual] == kElements) s_.names[individual] = s_.add_element();
  }

  void name_nominals(const Concept& c) {
    if (c.kind == Concept::nominal) name(c.number);
    for (const Concept& part : c.parts) name_nominals(part);
  }

  // A duty comes before its parts, so that one pass goes all the way down.
  size_t add_duty(const Concept& c) {
    const size_t duty = duties_.size();
    duties_.push_back({c, s_.sets.size(), s_.sets.size() + 1, {}});
    s_.sets.resize(s_.sets.size() + 2);
    if (c.kind == Concept::no || c.kind == Concept::at_most) return duty;
    for (const Concept& part : c.parts) {
      const size_t inner = add_duty(part);
      duties_[duty].parts.push_back(inner);
    }
    return duty;
  }

  void imply(const Concept& left, const Concept& right) { inclusions_.emplace_back(left, add_duty(right)); }

  void read(const Axiom& axiom) {
    const std::vector<Concept>& c = axiom.concepts;
    const Role r = axiom.roles.empty() ? Role{} : axiom.roles[0];
    const auto element = [&](size_t i) { return s_.names[axiom.individuals[i]]; };
    const auto nominal = [&](size_t i) { return Concept{Concept::nominal, axiom.individuals[i]}; };
    const Concept thing, nothing{Concept::nothing};
    switch (axiom.kind) {
      case Axiom::equivalent:
        imply(c[1], c[0]);
        [[fallthrough]];
      case Axiom::subclass:
        return imply(c[0], c[1]);
      case Axiom::disjoint:
        return imply({Concept::both, 0, {}, c}, nothing);
      case Axiom::domain:
        return imply({Concept::some, 0, r, {thing}}, c[0]);
      case Axiom::range:
        return imply(thing, {Concept::all, 0, r, c});
      case Axiom::subproperty:
      case Axiom::chain:
        return chains_.push_back(axiom.roles);
      case Axiom::inverse:
        chains_.push_back({r, axiom.roles[1].reversed()});
        return chains_.push_back({axiom.roles[1].reversed(), r});
      case Axiom::disjoint_properties:
        return disjoint_.push_back({r, axiom.roles[1]});
      case Axiom::transitive:
        return chains_.push_back({r, r, r});
      case Axiom::symmetric:
        return chains_.push_back({r, r.reversed()});
      case Axiom::asymmetric:
        return disjoint_.push_back({r, r.reversed()});
      case Axiom::reflexive:
        return imply(thing, {Concept::self, 0, r});
      case Axiom::irreflexive:
        return imply({Concept::self, 0, r}, nothing);
      case Axiom::functional:
        return imply(thing, {Concept::at_most, 1, r, {thing}});
      case Axiom::inverse_functional:
        return imply(thing, {Concept::at_most, 1, r.reversed(), {thing}});
      case Axiom::member:
        return imply(nominal(0), c[0]);
      case Axiom::related:
        return s_.relate(r, element(0), only(element(1)));
      case Axiom::same:
        return imply(nominal(0), nominal(1));
      case Axiom::different:
        return imply({Concept::both, 0, {}, {nominal(0), nominal(1)}}, nothing);
    }
  }

  void enforce(size_t duty) {
    const Concept& c = duties_[duty].what;
    const std::vector<size_t>& parts = duties_[duty].parts;
    const Elements members = bound(duty);
    if (members.none()) return;
    switch (c.kind) {
      case Concept::thing:
      case Concept::some:
      case Concept::at_least:
        return;
      case Concept::nothing:
        s_.contradiction = true;
        return;
      case Concept::named:
        return s_.include(s_.sets[c.number], members);
      case Concept::nominal:
        return s_.identify(members | only(s_.names[c.number]));
      case Concept::self:
        return for_each(members, [&](size_t e) { s_.relate(c.role, e, only(e)); });
      case Concept::both:
        for (const size_t part : parts) s_.include(bound(part), members);
        return;
      case Concept::no:
        s_.contradiction |= (members & s_.extension(c.parts[0])).any();
        return;
      case Concept::all:
        return s_.include(bound(parts[0]), s_.before(c.role.reversed(), members));
      case Concept::at_most:
        if (c.number <= 1) return limit(c, members);
        [[fallthrough]];
      case Concept::either:
        throw std::logic_error("the consequence is not Horn");
    }
  }

  // An element that a merge has removed has no edges, and what it became is seen in the next pass.
  void limit(const Concept& at_most, const Elements& members) {
    const Elements counted = s_.extension(at_most.parts[0]);
    for_each(members, [&](size_t e) {
      const Elements successors = s_.successors(at_most.role, e) & counted;
      if (at_most.number == 0) s_.contradiction |= successors.any();
      s_.identify(successors);
    });
  }

  void compose(const std::vector<Role>& roles) {
    for_each(s_.domain, [&](size_t start) {
      Elements reached = s_.successors(roles[0], start);
      for (size_t i = 1; i + 1 < roles.size(); ++i) reached = s_.before(roles[i].reversed(), reached);
      s_.relate(roles.back(), start, reached);
    });
  }

  Structure& s_;
  std::vector<Duty> duties_;
  std::vector<std::pair<Concept, size_t>> inclusions_;
  std::vector<std::vector<Role>> chains_;
  std::vector<std::pair<Role, Role>> disjoint_;
};

}  // namespace

Chase::Chase(const Ontology& ontology, const Concept& probe, int levels) {
  Chaser chaser(ontology, last_);
  probe_ = chaser.add_member(last_.add_element(), probe);
  chaser.saturate();
  std::deque<Structure> history;
  for (int level = 1; level <= levels && !ended_ && !last_.contradiction; ++level) {
    history.push_back(last_);
    if (history.size() > kQuietLevels) history.pop_front();
    const size_t before = last_.changes;
    const bool room = chaser.grow();
    ended_ = room && last_.changes == before;
    chaser.saturate();
    if (!room) break;
    if (level >= kDeepLevels) earlier_ = history.front();
  }
}

template <class Read>
Entailed Chase::compared(Read read) const {
  if (last_.contradiction) return {true, {}, true, true};
  Entailed entailed{false, read(last_), ended_, ended_};
  if (!ended_ && earlier_) entailed.stable = read(*earlier_) == entailed.lines;
  return entailed;
}

Entailed Chase::assertions() const {
  return compared([](const Structure& s) {
    std::set<std::string> lines;
    for (int i = 0; i < kIndividuals; ++i) {
      if (s.names[i] == kElements) continue;
      const std::string subject = 'i' + std::to_string(i);
      for (int c = 0; c < kClasses; ++c)
        if (s.sets[c][s.names[i]]) lines.insert(subject + " type C" + std::to_string(c));
      for (int j = 0; j < kIndividuals; ++j) {
        if (s.names[j] == kElements) continue;
        if (i != j && s.names[i] == s.names[j]) lines.insert(subject + " sameAs i" + std::to_string(j));
        for (int p = 0; p < kProperties; ++p)
          if (s.successors({p}, s.names[i])[s.names[j]])
            lines.insert(subject + " p" + std::to_string(p) + " i" + std::to_string(j));
      }
    }
    return lines;
  });
}

Entailed Chase::answers(const ConjunctiveQuery& query) const {
  return compared([&](const Structure& s) { return solutions(s, query); });
}

Entailed Chase::subsumers(const Ontology& ontology, int number, int levels) {
  const Chase chase(ontology, {Concept::named, number}, levels);
  return chase.compared([&](const Structure& s) {
    std::set<std::string> lines;
    for (int c = 0; c < kClasses; ++c)
      if ((s.sets[c] & s.sets[chase.probe_]).any()) lines.insert('C' + std::to_string(c));
    return lines;
  });
}

std::string Entailed::brief() const {
  std::string text;
  for (const std::string& line : lines) text += (text.empty() ? "" : " | ") + line;
  return text;
}

}  // namespace stoa::testing::dl
