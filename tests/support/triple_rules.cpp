#include "tests/support/triple_rules.h"

#include <map>
#include <sstream>
#include <utility>
#include <vector>

namespace stoa::testing {
namespace {

// Each is a body, then `=>`, then a head, as words. A capital letter alone is a variable.
// clang-format off
const std::vector<std::string> kRules{
    "S P O => S sameAs S  P sameAs P  O sameAs O",
    "X sameAs Y => Y sameAs X",
    "X sameAs Y  Y sameAs Z => X sameAs Z",
    "S sameAs T  S P O => T P O",
    "P sameAs Q  S P O => S Q O",
    "O sameAs U  S P O => S P U",
    "X differentFrom Y  X sameAs Y =>",
    "P domain C  X P Y => X type C",
    "P range C  X P Y => Y type C",
    "P type FunctionalProperty  X P Y  X P Z => Y sameAs Z",
    "P type InverseFunctionalProperty  X P Y  Z P Y => X sameAs Z",
    "P type IrreflexiveProperty  X P X =>",
    "P type SymmetricProperty  X P Y => Y P X",
    "P type AsymmetricProperty  X P Y  Y P X =>",
    "P type TransitiveProperty  X P Y  Y P Z => X P Z",
    "P subPropertyOf Q  X P Y => X Q Y",
    "P equivalentProperty Q  X P Y => X Q Y",
    "P equivalentProperty Q  X Q Y => X P Y",
    "P propertyDisjointWith Q  X P Y  X Q Y =>",
    "P inverseOf Q  X P Y => Y Q X",
    "P inverseOf Q  X Q Y => Y P X",
    "N sourceIndividual X  N assertionProperty P  N targetIndividual Y  X P Y =>",
    "N sourceIndividual X  N assertionProperty P  N targetValue Y  X P Y =>",
    "C type Class => Thing type Class  Nothing type Class",
    "X type Nothing =>",
    "C complementOf D  X type C  X type D =>",
    "C someValuesFrom D  C onProperty P  X P Y  Y type D => X type C",
    "C someValuesFrom Thing  C onProperty P  X P Y => X type C",
    "C allValuesFrom D  C onProperty P  X type C  X P Y => Y type D",
    "C hasValue Y  C onProperty P  X type C => X P Y",
    "C hasValue Y  C onProperty P  X P Y => X type C",
    "C maxCardinality 0  C onProperty P  X type C  X P Y =>",
    "C maxCardinality 1  C onProperty P  X type C  X P Y  X P Z => Y sameAs Z",
    "C maxQualifiedCardinality 0  C onProperty P  C onClass D  X type C  X P Y  Y type D =>",
    "C maxQualifiedCardinality 0  C onProperty P  C onClass Thing  X type C  X P Y =>",
    "C maxQualifiedCardinality 1  C onProperty P  C onClass D  X type C  X P Y  Y type D  X P Z  Z type D => Y sameAs Z",
    "C maxQualifiedCardinality 1  C onProperty P  C onClass Thing  X type C  X P Y  X P Z => Y sameAs Z",
    "C subClassOf D  X type C => X type D",
    "C equivalentClass D  X type C => X type D",
    "C equivalentClass D  X type D => X type C",
    "C disjointWith D  X type C  X type D =>",
    "X P 7 => 7 type integer",
    "X P 8 => 8 type integer",
    "7 sameAs 8 =>",
    "7 type string =>",
    "8 type string =>",
    "C type Class => C subClassOf C  C equivalentClass C  C subClassOf Thing  Nothing subClassOf C",
    "C subClassOf D  D subClassOf E => C subClassOf E",
    "C equivalentClass D => C subClassOf D  D subClassOf C",
    "C subClassOf D  D subClassOf C => C equivalentClass D",
    "P type ObjectProperty => P subPropertyOf P  P equivalentProperty P",
    "P type DatatypeProperty => P subPropertyOf P  P equivalentProperty P",
    "P subPropertyOf Q  Q subPropertyOf R => P subPropertyOf R",
    "P equivalentProperty Q => P subPropertyOf Q  Q subPropertyOf P",
    "P subPropertyOf Q  Q subPropertyOf P => P equivalentProperty Q",
    "P domain C  C subClassOf D => P domain D",
    "Q domain C  P subPropertyOf Q => P domain C",
    "P range C  C subClassOf D => P range D",
    "Q range C  P subPropertyOf Q => P range C",
    "C hasValue I  C onProperty P  D hasValue I  D onProperty Q  P subPropertyOf Q => C subClassOf D",
    "C someValuesFrom Y  C onProperty P  D someValuesFrom Z  D onProperty P  Y subClassOf Z => C subClassOf D",
    "C someValuesFrom Y  C onProperty P  D someValuesFrom Y  D onProperty Q  P subPropertyOf Q => C subClassOf D",
    "C allValuesFrom Y  C onProperty P  D allValuesFrom Z  D onProperty P  Y subClassOf Z => C subClassOf D",
    "C allValuesFrom Y  C onProperty P  D allValuesFrom Y  D onProperty Q  P subPropertyOf Q => D subClassOf C"};
// clang-format on

// The list L has the members F, G and H, as far as it goes.
void add_list_rules(size_t length, std::vector<std::string>& rules) {
  const auto each = [&](const auto& words) {
    std::string text;
    for (size_t i = 0; i < length; ++i) text += words(i, std::string(1, "FGH"[i])) + ' ';
    return text;
  };
  const auto letter = [](const char* letters, size_t i) { return std::string(1, letters[i]); };
  const std::string list = each([&](size_t i, const std::string& member) {
    const std::string cell = letter("LMN", i);
    return cell + " first " + member + ' ' + cell + " rest " +
           (i + 1 == length ? "nil" : letter("LMN", i + 1));
  });
  const auto add = [&](const std::string& axiom, const std::string& rest) {
    rules.push_back(axiom + ' ' + list + rest);
  };
  const std::string in_all = each([](size_t, const std::string& m) { return "X type " + m; });
  add("C intersectionOf L", in_all + "=> X type C");
  add("C intersectionOf L", "X type C => " + in_all);
  add("C intersectionOf L", "=> " + each([](size_t, const std::string& m) { return "C subClassOf " + m; }));
  add("C unionOf L", "=> " + each([](size_t, const std::string& m) { return m + " subClassOf C"; }));
  add("C oneOf L", "=> " + each([](size_t, const std::string& m) { return m + " type C"; }));
  add("P propertyChainAxiom L", each([&](size_t i, const std::string& m) {
                                  return letter("WXYZ", i) + ' ' + m + ' ' + letter("WXYZ", i + 1);
                                }) + "=> W P " +
                                    letter("WXYZ", length));
  add("C hasKey L", "X type C  Y type C " + each([&](size_t i, const std::string& m) {
                      return "X " + m + ' ' + letter("UVW", i) + " Y " + m + ' ' + letter("UVW", i);
                    }) + "=> X sameAs Y");
  for (size_t i = 0; i < length; ++i) {
    const std::string a = letter("FGH", i);
    add("C unionOf L", "X type " + a + " => X type C");
    for (size_t j = 0; j < i; ++j) {
      const std::string b = letter("FGH", j);
      add("C type AllDifferent  C members L", (a + " sameAs ").append(b).append(" =>"));
      add("C type AllDifferent  C distinctMembers L", (a + " sameAs ").append(b).append(" =>"));
      add("C type AllDisjointClasses  C members L",
          ("X type " + a).append(" X type ").append(b).append(" =>"));
      add("C type AllDisjointProperties  C members L", ("X " + a).append(" Y X ").append(b).append(" Y =>"));
    }
  }
}

class Evaluator {
 public:
  explicit Evaluator(const Triples& told) {
    for (char variable = 'A'; variable <= 'Z'; ++variable) id({variable});
    std::vector<std::string> texts = kRules;
    for (const size_t length : {1, 2, 3}) add_list_rules(length, texts);
    for (const std::string& text : texts) {
      const size_t arrow = text.find("=>");
      rules_.emplace_back(rows_of(text.substr(0, arrow)), rows_of(text.substr(arrow + 2)));
    }
    for (const Triple& t : told) graph_.insert({id(t[1]), id(t[0]), id(t[2])});
  }

  Closure run() {
    for (size_t before = 0; std::exchange(before, graph_.size()) != graph_.size();) {
      for (const auto& [body, head] : rules_) match(body, head, 0, {});
    }
    for (const Row& row : graph_) closure_.triples.insert({words_[row[1]], words_[row[0]], words_[row[2]]});
    return closure_;
  }

 private:
  using Row = std::array<size_t, 3>;  // the predicate first
  using Rows = std::vector<Row>;
  static constexpr size_t kVariables = 26;
  using Binding = std::array<size_t, kVariables>;

  size_t id(const std::string& word) {
    const auto [entry, added] = ids_.try_emplace(word, words_.size());
    if (added) words_.push_back(word);
    return entry->second;
  }

  Rows rows_of(const std::string& text) {
    Rows rows;
    std::istringstream in(text);
    for (std::string s, p, o; in >> s >> p >> o;) rows.push_back({id(p), id(s), id(o)});
    return rows;
  }

  // An unbound variable becomes 0.
  static Row bound(Row row, const Binding& binding) {
    for (size_t& term : row) term = term < kVariables ? binding[term] : term;
    return row;
  }

  void match(const Rows& body, const Rows& head, size_t next, const Binding& binding) {
    if (next == body.size()) {
      closure_.contradiction = closure_.contradiction || head.empty();
      for (const Row& row : head) graph_.insert(bound(row, binding));
      return;
    }
    const Row known = bound(body[next], binding);
    const size_t subject = known[0] == 0 ? 0 : known[1];
    for (auto at = graph_.lower_bound({known[0], subject, 0}); at != graph_.end(); ++at) {
      if ((known[0] != 0 && (*at)[0] != known[0]) || (subject != 0 && (*at)[1] != subject)) break;
      Binding extended = binding;
      for (size_t i = 0; i < 3; ++i) {
        if (known[i] == 0) extended[body[next][i]] = (*at)[i];
      }
      if (bound(body[next], extended) == *at) match(body, head, next + 1, extended);
    }
  }

  std::map<std::string, size_t> ids_;
  std::vector<std::string> words_;
  std::vector<std::pair<Rows, Rows>> rules_;
  std::set<Row> graph_;
  Closure closure_;
};

}  // namespace

Closure rl_closure(const Triples& told) { return Evaluator(told).run(); }

}  // namespace stoa::testing
