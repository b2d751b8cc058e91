#include "parallel/fixpoint/circuit.h"

#include <limits>

#include "core/assert.h"
#include "core/graph.h"
#include "parallel/join/join.h"
#include "parallel/operators/closure.h"
#include "parallel/operators/rule_body.h"

namespace stoa {
namespace {

// A body atom that has the head's key.
struct Carrier {
  size_t atom;
  Order order;
};

bool has_distinct_variables(const Atom& atom) { return variables_of(atom.terms).size() == atom.terms.size(); }

Rule without_atom(Rule rule, size_t atom) {
  rule.body.erase(rule.body.begin() + static_cast<ptrdiff_t>(atom));
  return rule;
}

// Whether it can be evaluated alone, knows nothing of the key, and says where a term moves. A function would
// meet terms that the rule never gives it.
bool gives_edges(const Rule& rest, std::span<const Variable> key, Variable from, Variable to) {
  const std::vector<Variable> bound = variables_of(rest.body);
  const auto is_bound = [&](Variable v) { return std::ranges::binary_search(bound, v); };
  if (bound.empty()) return from == to && rest.conditions.empty() && rest.negated.empty();
  const std::vector<Variable> negated = variables_of(rest.negated);
  const auto is_used = [&](Variable v) { return is_bound(v) || std::ranges::binary_search(negated, v); };
  return is_bound(from) && is_bound(to) && !applies_functions(rest) && std::ranges::none_of(key, is_used) &&
         std::ranges::all_of(rest.conditions, [&](const Condition& condition) {
           return std::ranges::all_of(variables_of(condition), is_bound);
         });
}

std::optional<Carrier> carrier_of(const ActiveRule& active, const Order& head_order, const Program& program) {
  const Rule& rule = active.rule;
  const Atom& head = rule.head[0];
  if (active.is_existential() || rule.aggregate || !has_distinct_variables(head) ||
      head.predicate == program.equal())
    return std::nullopt;
  std::vector<Variable> key;
  for (const uint32_t column : head_order) key.push_back(head.terms[column].value);
  const Variable to = key.back();
  key.pop_back();

  for (size_t i = 0; i < rule.body.size(); ++i) {
    const Atom& atom = rule.body[i];
    if (atom.terms.size() != head.terms.size() || program.rank_of(atom.predicate) != active.rank ||
        !has_distinct_variables(atom))
      continue;
    Order order;
    for (const Variable v : key)
      order.push_back(
          static_cast<uint32_t>(std::ranges::find(atom.terms, Term::variable(v)) - atom.terms.begin()));
    if (std::ranges::count(order, atom.terms.size()) != 0) continue;
    uint32_t moving = 0;
    while (std::ranges::count(order, moving) != 0) ++moving;
    order.push_back(moving);
    if (gives_edges(without_atom(rule, i), key, atom.terms[moving].value, to)) return Carrier{i, order};
  }
  return std::nullopt;
}

// The other atoms with variables that the rules of its rank may add to.
std::vector<const Atom*> recursive_edges(const ActiveRule& active, size_t carrier, const Program& program) {
  std::vector<const Atom*> atoms;
  for (const Atom& atom : active.rule.body) {
    if (&atom != &active.rule.body[carrier] && program.rank_of(atom.predicate) == active.rank &&
        !variables_of(atom.terms).empty())
      atoms.push_back(&atom);
  }
  return atoms;
}

// Of `p(?x, ?z) :- p(?x, ?y), p(?y, ?z)`, with any ground atoms besides.
bool is_transitive(const Rule& rule, const Carrier& carrier, const Atom& edge) {
  if (edge.terms.size() != 2 || !rule.conditions.empty() || !rule.negated.empty()) return false;
  const uint32_t key = carrier.order[0];
  const uint32_t moving = carrier.order[1];
  const auto is_open = [](const Atom& atom) { return !variables_of(atom.terms).empty(); };
  return std::ranges::count_if(rule.body, is_open) == 2 && has_distinct_variables(edge) &&
         edge.terms[key] == rule.body[carrier.atom].terms[moving] &&
         edge.terms[moving] == rule.head[0].terms[moving];
}

// Null if the join has more than `most_rows` matches.
RunPtr collect_at_most(const Join& join, size_t most_rows, const Tuning& tuning) {
  Collector edges(2, tuning, Overflow::spill);
  std::atomic<size_t> rows = 0;
  join.run([&](Columns columns, size_t count) {
    edges.add(columns, count);
    return (rows += count) <= most_rows;
  });
  return rows <= most_rows ? edges.finish() : nullptr;
}

}  // namespace

Circuit::Circuit(ActiveRule& rule, uint32_t moving_column, const Program& program) {
  STOA_ASSERT(moving_column < rule.head().arity);
  Order order = natural_order(rule.head().arity);
  std::rotate(order.begin() + moving_column, order.begin() + moving_column + 1, order.end());
  const std::optional<Carrier> carrier = carrier_of(rule, order, program);
  if (!carrier) return;
  places_.push_back({rule.head(), order});

  const std::vector<const Atom*> growing = recursive_edges(rule, carrier->atom, program);
  if (growing.empty()) {
    follow_writers(program);
    keep_what_is_reached();
    // Rules that only copy, as between inverse properties, end within a round for each.
    const auto only_copies = [](const Move& move) {
      return variables_of(without_atom(move.rule->rule, move.atom).body).empty();
    };
    if (std::ranges::count(moves_, &rule, &Move::rule) == 0 || std::ranges::all_of(moves_, only_copies))
      moves_.clear();
    return;
  }
  // The rule walks alone, since the walk must leave its edges as they are, or close them.
  if (rule.rule.body[carrier->atom].predicate != rule.head() || carrier->order != order) return;
  const bool has_own_edges = std::ranges::count(growing, rule.head(), &Atom::predicate) != 0;
  is_transitive_ = has_own_edges && is_transitive(rule.rule, *carrier, *growing[0]);
  if (is_transitive_ || !has_own_edges) moves_.push_back({&rule, carrier->atom, 0, 0});
}

// A predicate is one place at most, or what it gains under one key would start walks under another.
void Circuit::follow_writers(const Program& program) {
  HashMap<Predicate, uint32_t> numbers{{places_[0].predicate, 0}};
  for (uint32_t to = 0; to < places_.size(); ++to) {
    for (ActiveRule* writer : program.writers(places_[to].predicate)) {
      const std::optional<Carrier> carrier = carrier_of(*writer, places_[to].order, program);
      if (!carrier || !recursive_edges(*writer, carrier->atom, program).empty()) continue;
      met_.push_back(writer);
      const Predicate source = writer->rule.body[carrier->atom].predicate;
      const auto [from, is_new] = numbers.try_emplace(source, static_cast<uint32_t>(places_.size()));
      if (is_new) places_.push_back({source, carrier->order});
      if (places_[from->second].order == carrier->order)
        moves_.push_back({writer, carrier->atom, from->second, to});
    }
  }
}

// All places lead to the first. This keeps those that it leads to.
void Circuit::keep_what_is_reached() {
  std::vector<std::vector<uint32_t>> successors(places_.size());
  for (const Move& move : moves_) successors[move.from].push_back(move.to);
  const std::vector<uint32_t> component = strong_components(successors);
  std::vector<Place> kept;
  std::vector<uint32_t> numbers;
  for (size_t place = 0; place < places_.size(); ++place) {
    numbers.push_back(static_cast<uint32_t>(kept.size()));
    if (component[place] == component[0]) kept.push_back(places_[place]);
  }
  places_ = std::move(kept);
  std::erase_if(moves_, [&](const Move& move) { return component[move.from] != component[0]; });
  for (Move& move : moves_) move = {move.rule, move.atom, numbers[move.from], numbers[move.to]};
}

std::vector<ActiveRule*> Circuit::rules() const {
  std::vector<ActiveRule*> all;
  for (const Move& move : moves_) all.push_back(move.rule);
  return all;
}

bool Circuit::is_fed(const Program& program) const {
  HashSet<const ActiveRule*> own;
  for (const Move& move : moves_) own.insert(move.rule);
  const auto feeds = [&](const ActiveRule* writer) {
    const auto is_recursive = [&](const Atom& atom) {
      return program.rank_of(atom.predicate) == writer->rank;
    };
    return !own.contains(writer) && std::ranges::any_of(writer->rule.body, is_recursive);
  };
  return std::ranges::any_of(places_, [&](const Place& place) {
    return std::ranges::any_of(program.writers(place.predicate), feeds);
  });
}

std::optional<FactSet> Circuit::walk(Store& store, const Equality& equality, double work) const {
  STOA_ASSERT(!moves_.empty());
  // A walk reads each edge at the cost of about two rows of a join, and each fact at half of one.
  double spare = work / 2;
  Walk walk{.id_bound = store.dictionary->id_bound(),
            .kept_edges = is_transitive_ ? Condensation::Edges::reduced : Condensation::Edges::all};
  for (const auto& [predicate, order] : places_) {
    walk.places.push_back({store.facts(predicate), order});
    spare -= static_cast<double>(walk.places.back().facts.size()) / 4;
  }
  if (spare <= 0) return std::nullopt;
  const auto most_edges = static_cast<size_t>(std::min<double>(spare, std::numeric_limits<Row>::max()));

  std::vector<std::pair<const Move*, Join>> rests;
  for (const Move& move : moves_) {
    const Rule& rule = move.rule->rule;
    const Rule rest = without_atom(rule, move.atom);
    std::vector ends{rule.body[move.atom].terms[places_[move.from].order.back()],
                     rule.head[0].terms[places_[move.to].order.back()]};
    const bool terms_stay = variables_of(rest.body).empty();
    Conjunction body = body_of(
        rest, terms_stay ? std::vector<Term>() : ends, [&](Predicate p) { return store.facts(p); }, equality);
    Join join(std::move(body), *store.dictionary, store.tuning);
    if (terms_stay) {
      if (join.has_result()) walk.steps.push_back({move.from, move.to, nullptr});
      continue;
    }
    if ((spare -= join.estimated_rows()) < 0) return std::nullopt;
    rests.emplace_back(&move, std::move(join));
  }
  size_t edges_left = most_edges;
  for (const auto& [move, join] : rests) {
    RunPtr edges = collect_at_most(join, edges_left, store.tuning);
    if (!edges) return std::nullopt;
    edges_left -= edges->size();
    walk.steps.push_back({move->from, move->to, std::move(edges)});
  }

  const std::optional<std::vector<RunPtr>> found = walk_to_the_end(walk, most_edges, store.tuning);
  if (!found) return std::nullopt;
  FactSet facts;
  for (size_t place = 0; place < places_.size(); ++place) facts[places_[place].predicate] = (*found)[place];
  return facts;
}

}  // namespace stoa
