#include "database/findings.h"

#include <fmt/core.h>

#include <set>

#include "database/breaches.h"
#include "database/prefixes.h"
#include "loaders/rls/rule_file.h"
#include "loaders/rls/spelling.h"
#include "owl/services/case_search.h"
#include "parallel/join/equality.h"
#include "query/wording.h"

namespace stoa {
namespace {

constexpr size_t kExamples = 3;
constexpr uint64_t kMostConsidered = 10000;
constexpr size_t kMostListed = 1000;
constexpr size_t kMostUndecidedListed = 1'000'000;

using Values = std::span<const TermId>;

uint64_t count_clashes(const Store& store) {
  uint64_t count = 0;
  store.facts({store.dictionary->find(kEqualSymbol), 2}).for_each_row([&](Values row) {
    count += row[0] != row[1] ? 1 : 0;
  });
  return count;
}

// Puts breaches into words, each with a few examples.
class Contradictions {
 public:
  Contradictions(Store& store, const Program& program)
      : store_(store), program_(program), wording_(store, program, stored_prefixes(store)) {}

  Contradiction of(const Breach& breach) {
    std::map<std::string, std::vector<TermId>> examples;  // the least, so that they do not depend on ids
    uint64_t considered = 0;
    breach.rows.for_each_row([&](Values row) {
      if (++considered <= kMostConsidered) examples.try_emplace(example(breach, row), row.begin(), row.end());
      examples.erase("");
      if (examples.size() > kExamples) examples.erase(std::prev(examples.end()));
    });
    Contradiction found{cause(breach), breach.rows.size()};
    for (const auto& [text, row] : examples) {
      found.examples.push_back(
          breach.kind == Breach::Kind::constraint ? text + source_of_literal(*breach.rule, row) : text);
    }
    return found;
  }

 private:
  std::string cause(const Breach& breach) const {
    if (breach.kind == Breach::Kind::constraint) return wording_.reason(*breach.rule);
    std::string cause = "literals with different values are derived to be equal";
    return breach.rule == nullptr ? cause
                                  : fmt::format("{}, by\n    {}", cause, wording_.reason(*breach.rule));
  }

  std::string example(const Breach& breach, Values row) {
    const auto spelt = [&](const Atom& atom) {
      return breach.rule->origin.place.file.empty() ? wording_.fact(atom)
                                                    : spell(atom, *store_.dictionary, "_");
    };
    const Premises premises = premises_of(breach, row, wording_, store_);
    std::string text;
    for (const Atom& atom : premises.holding) text.append(text.empty() ? "" : ", ").append(spelt(atom));
    for (const Atom& atom : premises.absent) text.append(text.empty() ? "~" : ", ~").append(spelt(atom));
    if (breach.kind == Breach::Kind::constraint) return text;
    const auto [first, second] = literals_in_order(row, *store_.dictionary);
    return fmt::format("{}{}{} = {}", text, breach.rule == nullptr ? "" : ", so ", wording_.name(first),
                       wording_.name(second));
  }

  // That a literal is in a class says nothing of where in the data it is.
  std::string source_of_literal(const Rule& rule, Values row) {
    if (row.size() != 1 || !rule.origin.place.file.empty() || !store_.dictionary->is_literal(row[0]) ||
        rule.body[0].terms.size() != 1)
      return {};
    HashSet<Predicate> seen{rule.body[0].predicate};
    for (std::vector open{rule.body[0].predicate}; !open.empty();) {
      const Predicate type = open.back();
      open.pop_back();
      for (const ActiveRule* writer : program_.writers(type)) {
        const Rule& giver = writer->rule;
        for (const Atom& atom : giver.body) {
          if (atom.terms.empty() || atom.terms.back() != giver.head[0].terms[0]) continue;
          if (atom.terms.size() == 1 && store_.facts(atom.predicate).contains(row) &&
              seen.insert(atom.predicate).second)
            open.push_back(atom.predicate);
          if (const TermId subject = subject_for(atom, row[0], giver); subject != kNoTerm)
            return ", as in " +
                   wording_.fact({atom.predicate.name, {Term::constant(subject), Term::constant(row[0])}});
        }
      }
    }
    return {};
  }

  // One with which the rule's atom has this value, and that is in the rule's classes; or kNoTerm.
  TermId subject_for(const Atom& atom, TermId value, const Rule& rule) const {
    if (atom.terms.size() != 2 || !is_graph_predicate(atom.predicate, *store_.dictionary)) return kNoTerm;
    TermId found = kNoTerm;
    store_.facts(atom.predicate).for_each_match({1, 0}, {&value, 1}, store_.tuning, [&](Values edge) {
      const auto is_met = [&](const Atom& other) {
        return other.terms != std::vector{atom.terms[0]} ||
               store_.facts(other.predicate).contains(edge.first(1));
      };
      if (found == kNoTerm && std::ranges::all_of(rule.body, is_met)) found = edge[0];
    });
    return found;
  }

  Store& store_;
  const Program& program_;
  Wording wording_;
};

}  // namespace

std::vector<Contradiction> find_contradictions(Store& store, const Program& program,
                                               const HashSet<TermId>& explained) {
  const std::vector<Breach> breaches = find_breaches(store, program, explained);
  if (breaches.empty()) return {};
  Contradictions contradictions(store, program);
  std::vector<Contradiction> found;
  found.reserve(breaches.size());
  for (const Breach& breach : breaches) found.push_back(contradictions.of(breach));
  return found;
}

Contradiction contradiction_of(const std::optional<Cause>& cause, const Wording& wording) {
  Contradiction contradiction{"the facts and the axioms cannot all hold (dl)", 1};
  if (!cause) return contradiction;
  std::string& text = contradiction.examples.emplace_back();
  for (const std::vector<Atom>* triples : {&cause->facts, &cause->axioms}) {
    for (const Atom& triple : *triples)
      text += (text.empty() ? "" : "\n         and ") + wording.manchester(triple);
  }
  return contradiction;
}

bool is_violated(const ActiveRule& active, const Store& store) {
  return !store.facts(active.head()).empty() &&
         store.dictionary->key(active.head().name).starts_with(kFalseSymbol);
}

bool has_violations(const Store& store, const Program& program) {
  if (std::ranges::any_of(program.rules(),
                          [&](const ActiveRule& active) { return is_violated(active, store); }))
    return true;
  return count_clashes(store) != 0;
}

uint64_t count_violations(const Store& store) {
  uint64_t count = 0;
  for (const auto& [predicate, table] : store.tables) {
    if (!table.all.empty() && store.dictionary->key(predicate.name).starts_with(kFalseSymbol))
      count += table.all.size();
  }
  return count + count_clashes(store);
}

std::vector<TermId> terms_of_a_violation(const Store& store) {
  std::vector<TermId> terms;
  for (const auto& [predicate, table] : store.tables) {
    if (table.all.empty()) continue;
    const std::string_view key = store.dictionary->key(predicate.name);
    if (!key.starts_with(kFalseSymbol) && key != kEqualSymbol) continue;
    table.all.for_each_row([&](Values row) {
      if (terms.empty() && (key != kEqualSymbol || row[0] != row[1])) terms.assign(row.begin(), row.end());
    });
  }
  return terms;
}

std::string describe(const std::vector<Contradiction>& contradictions) {
  std::string text;
  for (const auto& [cause, count, examples] : contradictions) {
    text += fmt::format("{}contradiction: {}", text.empty() ? "" : "\n", cause);
    for (const std::string& example : examples) text += "\n  because of " + example;
    if (count > std::max<size_t>(examples.size(), 1))
      text += fmt::format("\n  and in {} more way(s)", count - examples.size());
  }
  return text;
}

Coverage find_coverage(const Store& store, const Program& program, const DatabaseSources& sources) {
  Coverage coverage;
  const Wording wording(store, program, stored_prefixes(store));
  std::map<std::string, std::set<std::string>> texts;
  for (const auto& [kind, triple] : sources.gaps(wording.schema(), wording.ontology())) {
    const bool is_listed =
        ++coverage.counts[kind] <= (kind == kUndecidedFact ? kMostUndecidedListed : kMostListed);
    if (is_listed && !triple.terms.empty()) texts[kind].insert(wording.axiom(triple));
  }
  for (const auto& [kind, axioms] : texts) coverage.axioms[kind].assign(axioms.begin(), axioms.end());
  return coverage;
}

}  // namespace stoa
