#include "tests/support/naive.h"

#include <algorithm>
#include <numeric>

namespace stoa::testing {
namespace {

using Binding = std::map<std::string, std::string>;

constexpr int kLayers = 3;
constexpr int kPredicatesInLayer = 3;
constexpr int kConstants = 6;

bool is_variable(const std::string& term) { return term[0] == '?'; }

std::string joined(const Tuple& parts) {
  std::string text;
  for (const std::string& part : parts) text += (text.empty() ? "" : ", ") + part;
  return text;
}

bool bind_row(const Tuple& terms, const Tuple& row, Binding& binding) {
  for (size_t i = 0; i < terms.size(); ++i) {
    if ((is_variable(terms[i]) ? binding.try_emplace(terms[i], row[i]).first->second : terms[i]) != row[i])
      return false;
  }
  return true;
}

class Evaluator {
 public:
  Model run(const std::set<NaiveAtom>& facts, const std::vector<NaiveRule>& rules) {
    for (const NaiveAtom& fact : facts) model_[fact.predicate].insert(fact.terms);
    for (int layer = 0; layer < kLayers; ++layer) {
      for (Model before{{"", {}}}; before != model_;) {
        before = model_;
        for (const NaiveRule& rule : rules) {
          if (rule.layer == layer) apply(rule);
        }
        close_under_equality();
      }
    }
    return model_;
  }

 private:
  std::set<std::string> names_of(const std::string& name) {
    std::set<std::string> names{name};
    for (const Tuple& pair : model_["="]) {
      if (pair[0] == name) names.insert(pair[1]);
      if (pair[1] == name) names.insert(pair[0]);
    }
    return names;
  }

  void close_under_equality() {
    if (model_["="].empty()) return;
    for (const auto& [predicate, rows] : Model(model_)) {
      for (const Tuple& row : rows) {
        for (size_t i = 0; i < row.size(); ++i) {
          Tuple variant = row;
          for (const std::string& name : names_of(row[i])) {
            variant[i] = name;
            model_[predicate].insert(variant);
          }
        }
      }
    }
  }

  bool passes(const NaiveAtom& condition, Binding& binding) {
    const auto value = [&](size_t i) {
      return is_variable(condition.terms[i]) ? binding.at(condition.terms[i]) : condition.terms[i];
    };
    if (condition.predicate == "+") {
      const int sum = std::stoi(value(1)) + std::stoi(value(2));
      return sum < 8 && bind_row({condition.terms[0]}, {std::to_string(sum)}, binding);
    }
    if (condition.predicate == "<") return std::stoi(value(0)) < std::stoi(value(1));
    if (condition.predicate == "ends") return value(0)[0] == 'c' && value(0).ends_with(value(1));
    return names_of(value(0)).contains(value(1)) == (condition.predicate == "=");
  }

  std::set<Binding> matches(const NaiveRule& rule) {
    std::set<Binding> all{{}};
    for (const NaiveAtom& atom : rule.body) {
      std::set<Binding> extended;
      for (const Binding& binding : all) {
        for (const Tuple& row : model_[atom.predicate]) {
          if (Binding copy = binding; bind_row(atom.terms, row, copy)) extended.insert(copy);
        }
      }
      all = extended;
    }
    std::set<Binding> kept;
    for (Binding binding : all) {
      const auto holds = [&](const NaiveAtom& atom) {
        return std::ranges::any_of(model_[atom.predicate], [&](const Tuple& row) {
          Binding copy = binding;
          return bind_row(atom.terms, row, copy);
        });
      };
      const auto passed = [&](const NaiveAtom& condition) { return passes(condition, binding); };
      if (std::ranges::all_of(rule.conditions, passed) && std::ranges::none_of(rule.negated, holds))
        kept.insert(binding);
    }
    return kept;
  }

  static Tuple ground(const NaiveRule& rule, const NaiveAtom& atom, const Binding& binding) {
    Tuple row;
    for (const std::string& term : atom.terms) {
      row.push_back(is_variable(term) ? binding.at(term) : term);
      if (term[0] != '!') continue;
      row.back() = "_" + term + text_of(rule);
      for (const NaiveAtom& head : rule.head) {
        for (const std::string& other : head.terms)
          row.back() += is_variable(other) ? binding.at(other) + ',' : "";
      }
    }
    return row;
  }

  void apply(const NaiveRule& rule) {
    std::map<Tuple, std::set<std::string>> groups;
    for (const Binding& binding : matches(rule)) {
      for (const NaiveAtom& head : rule.head) {
        const Tuple row = ground(rule, head, binding);
        if (rule.aggregate.empty()) model_[head.predicate].insert(row);
        if (!rule.aggregate.empty())
          groups[{row.begin(), row.end() - 1}].insert(*names_of(row.back()).begin());
      }
    }
    for (const auto& [group, values] : groups) {
      std::vector<int> numbers;
      for (const std::string& value : values)
        numbers.push_back(rule.aggregate == "count" ? 1 : std::stoi(value));
      Tuple row = group;
      row.push_back(std::to_string(rule.aggregate == "min" ? std::ranges::min(numbers)
                                   : rule.aggregate == "max"
                                       ? std::ranges::max(numbers)
                                       : std::accumulate(numbers.begin(), numbers.end(), 0)));
      model_[rule.head[0].predicate].insert(row);
    }
  }

  Model model_;
};

}  // namespace

std::string text_of(const NaiveAtom& atom) {
  const Tuple& t = atom.terms;
  if (atom.predicate == "+") return t[0] + " = " + t[1] + " + " + t[2] + ", " + t[0] + " < 8";
  if (atom.predicate == "ends") return "STRENDS(STR(" + t[0] + "), \"" + t[1] + "\"), isIri(" + t[0] + ")";
  return atom.predicate[0] == 'p' ? atom.predicate + '(' + joined(t) + ')'
                                  : t[0] + ' ' + atom.predicate + ' ' + t[1];
}

std::string text_of(const NaiveRule& rule) {
  Tuple head;
  for (NaiveAtom atom : rule.head) {
    if (!rule.aggregate.empty()) atom.terms.back() = '#' + rule.aggregate + '(' + atom.terms.back() + ')';
    head.push_back(text_of(atom));
  }
  Tuple body;
  for (const NaiveAtom& atom : rule.body) body.push_back(text_of(atom));
  for (const NaiveAtom& atom : rule.negated) body.push_back('~' + text_of(atom));
  for (const NaiveAtom& atom : rule.conditions) body.push_back(text_of(atom));
  return joined(head) + " :- " + joined(body) + " .\n";
}

Model naive_model(const std::set<NaiveAtom>& facts, const std::vector<NaiveRule>& rules) {
  return Evaluator().run(facts, rules);
}

Model ground_part(const Model& model) {
  Model ground;
  for (const auto& [predicate, rows] : model) {
    for (const Tuple& row : rows) {
      if (predicate != "=" &&
          std::ranges::none_of(row, [](const std::string& term) { return term[0] == '_'; }))
        ground[predicate].insert(row);
    }
  }
  return ground;
}

RandomPrograms::RandomPrograms(unsigned seed, Features features) : random_(seed), features_(features) {
  // Wide rows under equality would make the naive closure slow.
  const std::vector<int> choices =
      features.equality ? std::vector{1, 2, 2, 2} : std::vector{0, 1, 1, 2, 2, 2, 2, 2, 3, 3, 4, 5};
  for (int p = 0; p < kLayers * kPredicatesInLayer; ++p)
    arities_.push_back(choices[below(static_cast<int>(choices.size()))]);
}

std::string RandomPrograms::constant() {
  return (features_.numbers ? "" : "c") + std::to_string(below(kConstants));
}

NaiveAtom RandomPrograms::atom(int lowest_layer, int highest_layer, const Tuple& terms) {
  const int p =
      lowest_layer * kPredicatesInLayer + below((highest_layer - lowest_layer + 1) * kPredicatesInLayer);
  NaiveAtom made{'p' + std::to_string(p), {}};
  for (int i = 0; i < arities_[p]; ++i)
    made.terms.push_back(terms.empty() || below(8) == 0 ? constant()
                                                        : terms[below(static_cast<int>(terms.size()))]);
  return made;
}

NaiveAtom RandomPrograms::fact() { return atom(0, below(3) == 0 ? kLayers - 1 : 0, {}); }

std::set<NaiveAtom> RandomPrograms::facts(int count) {
  std::set<NaiveAtom> made;
  while (count-- > 0) made.insert(fact());
  return made;
}

void RandomPrograms::add_conditions(NaiveRule& rule, Tuple& bound) {
  const auto any = [&] { return bound[below(static_cast<int>(bound.size()))]; };
  const bool may_differ = !features_.existentials && (!features_.equality || rule.layer > 0);
  if (may_differ && below(4) == 0)
    rule.conditions.push_back({"!=", {any(), below(3) == 0 ? constant() : any()}});
  if (below(8) == 0) rule.conditions.push_back({"=", {any(), below(2) == 0 ? constant() : any()}});
  if (features_.equality && below(6) == 0)
    rule.conditions.push_back({"ends", {any(), std::to_string(below(kConstants))}});
  if (features_.numbers && below(5) == 0) rule.conditions.push_back({"<", {any(), any()}});
  if (features_.numbers && below(4) == 0) {
    rule.conditions.push_back({"+", {below(3) == 0 ? any() : "?sum", any(), any()}});
    bound.push_back(rule.conditions.back().terms[0]);
  }
  for (int n = 0; features_.negation && rule.layer > 0 && below(2) == 0 && n < 2; ++n) {
    Tuple terms = bound;
    terms.push_back("?any" + std::to_string(n));
    rule.negated.push_back(atom(0, rule.layer - 1, terms));
  }
}

NaiveRule RandomPrograms::rule() {
  NaiveRule made{.layer = below(kLayers)};
  const bool aggregate = features_.negation && made.layer > 0 && below(4) == 0;
  const bool existential = features_.existentials && made.layer > 0 && below(2) == 0;
  Tuple bound;
  for (int atoms = 1 + below(3); atoms > 0 || bound.empty(); --atoms) {
    made.body.push_back(atom(0, made.layer - (aggregate || existential ? 1 : 0), {"?x", "?y", "?z", "?w"}));
    std::ranges::copy_if(made.body.back().terms, std::back_inserter(bound), is_variable);
    if (atoms < -8) return {{atom(0, 0, {})}, {atom(0, 0, {})}};  // these layers are all nullary
  }
  add_conditions(made, bound);
  if (existential) bound.insert(bound.end(), {"!m", "!n"});
  for (int heads = aggregate || below(existential ? 2 : 5) != 0 ? 1 : 2; heads > 0; --heads)
    made.head.push_back(atom(made.layer, made.layer, bound));
  if (features_.equality && made.layer == 0 && below(2) == 0)
    made.head = {{"=", {bound.front(), below(5) == 0 ? constant() : bound.back()}}};
  if (aggregate && !made.head[0].terms.empty()) {
    made.aggregate = features_.numbers ? Tuple{"count", "sum", "min", "max"}[below(4)] : "count";
    made.head[0].terms.back() = bound.back();
  }
  return made;
}

std::vector<NaiveRule> RandomPrograms::rules(int count) {
  std::vector<NaiveRule> made(count);
  std::ranges::generate(made, [&] { return rule(); });
  return made;
}

}  // namespace stoa::testing
