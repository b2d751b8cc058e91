#include "owl/horn/witness_rules.h"

#include <fmt/core.h>

#include "owl/horn/symbol_text.h"

namespace stoa::horn {
namespace {

const Term kX = Term::variable(0);
const Term kY = Term::variable(1);
const Term kZ = Term::variable(2);

}  // namespace

std::string passage_key(const Tbox& tbox, Role role, Automaton::State first, Automaton::State last) {
  return fmt::format("#passage {} {} {} {}", tbox.roles.property(role), role % 2, first, last);
}

class WitnessRules::Writer {
 public:
  Writer(WitnessRules& owner, const Base& base, RuleBuilder& rules)
      : owner_(owner),
        tbox_(owner.theory_.tbox()),
        base_(base),
        root_(*base.root),
        rules_(rules),
        classes_(tbox_, rules),
        body_{base.atoms(tbox_, kX)} {}

  void run() {
    begin();
    // Where nothing came from a child, the other rules find the contradiction.
    if (root_.is(kNothing)) return root_.pulled.empty() ? void() : rules_.forbid(kWitnessRule, body_);
    for (const Concept type : root_.pulled) classes_.conclude(kWitnessRule, type, kX, body_);
    for (const Fold& fold : root_.folds) {
      if (fold.edge->child->individual == kNoTerm) fold_onto_named(fold);
    }
    if (base_.meets_nominals) inform_nominals();
    for (const Role role : owner_.dipping_) add_passages(role);
  }

 private:
  // A proof names an existential of the base.
  void begin() {
    for (const Concept type : base_.types) {
      for (const Tbox::Restriction* existential : owner_.theory_.of(type).existentials) {
        if (!tbox_.is_nominal(existential->filler)) return classes_.begin(existential->origin);
      }
    }
    rules_.begin_axiom({});
  }

  void fold_onto_named(const Fold& fold) {
    const RuleBuilder::Body body =
        classes_.with(classes_.with_edge(body_, fold.role, kX, kY), fold.filler, kY);
    const Roles& known = tbox_.roles.above(fold.role);
    for (const Role role : *fold.edge->roles) {
      if (!has(known, role)) rules_.derive(kWitnessRule, tbox_.roles.atom(role, kX, kY), body);
    }
    for (const Concept type : fold.edge->child->core) {
      const auto is_its_range = [&](const Tbox::Restriction* range) {
        return range->filler == type && has(known, range->role);
      };
      if (std::ranges::none_of(owner_.theory_.of(kAny).downward, is_its_range))
        classes_.conclude(kWitnessRule, type, kY, body);
    }
  }

  void inform_nominals() {
    for (const Witness* parent : witnesses_below(root_)) {
      if (parent != &root_ && parent->individual != kNoTerm) continue;
      for (const Witness::Link& link : parent->links) {
        const Witness& child = *link.edge->child;
        if (child.individual == kNoTerm) continue;
        const Term nominal = Term::constant(child.individual);
        for (const Concept type : child.core) classes_.conclude(kWitnessRule, type, nominal, body_);
        if (is_symbol(owner_.dictionary_.key(child.individual)))
          rules_.derive(kWitnessRule, {owner_.dictionary_.intern(kPinnedPredicate), {nominal}}, body_);
        for (const Role role : parent == &root_ ? *link.edge->roles : Roles())
          rules_.derive(kWitnessRule, tbox_.roles.atom(role, kX, nominal), body_);
      }
    }
  }

  void add_passages(Role role) {
    const Automaton& automaton = tbox_.roles.automaton(role);
    Passages own(tbox_, automaton);
    Passages& passages =
        base_.meets_nominals ? own : owner_.shared_.try_emplace(role, tbox_, automaton).first->second;
    std::set<Passage> found;
    for (const Witness::Link& link : root_.links) {
      if (link.edge->child->individual == kNoTerm) found.merge(passages.through(*link.edge));
    }
    const auto term = [](TermId end) { return end == Passage::kHere ? kX : Term::constant(end); };
    std::set<std::pair<Automaton::State, Automaton::State>> moves;
    for (const auto& [from, first, to, last] : found) {
      if (automaton.has_chains) {
        rules_.derive(kWitnessRule, {passage(role, first, last), {term(from), term(to)}}, body_);
        moves.emplace(first, last);
      } else if (first == Automaton::kStart && automaton.accepts[last]) {
        rules_.derive(kWitnessRule, tbox_.roles.atom(role, term(from), term(to)), body_);
      }
    }
    if (moves.empty()) return;
    follow_paths(role, moves);
    begin();
  }

  TermId passage(Role role, Automaton::State first, Automaton::State last) const {
    return owner_.dictionary_.intern(passage_key(tbox_, role, first, last));
  }

  // Runs the automaton over the named individuals' edges and passages.
  void follow_paths(Role role, const std::set<std::pair<Automaton::State, Automaton::State>>& moves) {
    const Automaton& automaton = tbox_.roles.automaton(role);
    const auto reached = [&](Automaton::State state, Term end) {
      return Atom(owner_.dictionary_.intern(
                      fmt::format("#reached {} {} {}", tbox_.roles.property(role), role % 2, state)),
                  {kX, end});
    };
    const auto move = [&](Automaton::State from, Automaton::State to, const auto& step) {
      rules_.derive(
          "horn-path", reached(to, kZ),
          {from == Automaton::kStart ? std::vector{step(kX)} : std::vector{reached(from, kY), step(kY)}});
    };
    rules_.begin_axiom({});
    for (const Automaton::Transition& transition : automaton.transitions)
      move(transition.from, transition.to,
           [&](Term from) { return tbox_.roles.atom(transition.role, from, kZ); });
    for (const auto& states : moves)
      move(states.first, states.second, [&](Term from) {
        return Atom(passage(role, states.first, states.second), {from, kZ});
      });
    for (Automaton::State state = 0; state < automaton.accepts.size(); ++state) {
      if (automaton.accepts[state])
        rules_.derive("horn-path", tbox_.roles.atom(role, kX, kY), {{reached(state, kY)}});
    }
  }

  WitnessRules& owner_;
  const Tbox& tbox_;
  const Base& base_;
  const Witness& root_;
  RuleBuilder& rules_;
  ClassRules classes_;
  RuleBuilder::Body body_;
};

WitnessRules::WitnessRules(const Theory& theory, Dictionary& dictionary)
    : theory_(theory), dictionary_(dictionary) {
  for (const RoleBox::Chain& chain : theory.roles().chains()) {
    bool down = false;
    bool up = false;
    for (const Automaton::Transition& transition : theory.roles().automaton(chain.role).transitions) {
      down = down || theory.edges().possible(transition.role);
      up = up || theory.edges().possible(inverse(transition.role));
    }
    if (theory.has_nominals() ? down || up : down && up) dipping_.push_back(chain.role);
  }
  make_set(dipping_);
}

void WitnessRules::add(const Base& base, RuleBuilder& rules) { Writer(*this, base, rules).run(); }

}  // namespace stoa::horn
