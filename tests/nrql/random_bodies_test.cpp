// Random bodies on random ABoxes, against the tutorial's semantics: try every assignment of individuals.

#include <absl/strings/str_join.h>
#include <fmt/core.h>

#include <random>
#include <set>

#include "tests/support/nrql.h"
#include "tests/support/programs.h"

namespace stoa::testing {
namespace {

using Assignment = std::map<std::string, int>;  // an individual in an atom is the variable $?NAME
using NameSet = std::set<std::string>;

// C0 ⊑ C1, ∃R1.C1 ⊑ C2, R0 ⊑ R1, R2 is the inverse of R0, and R1 is transitive.
struct SmallAbox {
  static constexpr const char* kAxioms =
      "(signature :atomic-concepts (c0 c1 c2 c3)) (implies c0 c1) (implies (some r1 c1) c2) (disjoint c0 c3)"
      "(define-primitive-role r1 :transitive t) (define-primitive-role r0 :parent r1 :inverse r2)"
      "(define-concrete-domain-attribute size :type integer)";

  int individuals = 0;
  std::set<std::pair<int, int>> types;  // concept, individual
  std::set<std::array<int, 3>> edges;   // role, from, to
  std::map<int, int> sizes;
  std::vector<std::pair<int, int>> equal;

  bool is_a(int type, int x) const { return types.contains({type, x}); }

  void close() {
    for (size_t before = 0; std::exchange(before, types.size() + edges.size() + 1) != before;) {
      for (const auto& [type, x] : std::set(types)) {
        if (type == 0) types.insert({1, x});
        for (const auto& [one, other] : equal) types.insert({type, x == one ? other : x});
      }
      for (const auto& [role, x, y] : std::set(edges)) {
        if (role != 1) edges.insert({2 - role, y, x});
        if (role == 0) edges.insert({1, x, y});
        if (role == 1 && is_a(1, y)) types.insert({2, x});
        for (int z = 0; z < individuals; ++z) {
          if (role == 1 && edges.contains({1, y, z})) edges.insert({1, x, z});
        }
        for (const auto& [one, other] : equal)
          edges.insert({{role, x == one ? other : x, y}, {role, x, y == one ? other : y}});
      }
    }
  }
};

struct RandomBody {
  std::string text;
  NameSet free;
  std::function<bool(const Assignment&)> holds;
};

// Visits the extensions of `given` to all of `variables` in which no two ?-variables are the same.
bool any_assignment(const NameSet& variables, Assignment given, int individuals,
                    const std::function<bool(const Assignment&)>& visit) {
  for (const std::string& variable : variables) {
    if (given.contains(variable)) continue;
    for (int value = 0; value < individuals; ++value) {
      given[variable] = value;
      if (any_assignment(variables, given, individuals, visit)) return true;
    }
    return false;
  }
  std::set<int> taken;
  for (const std::string& variable : variables) {
    if (variable[0] == '?' && !taken.insert(given[variable]).second) return false;
  }
  return visit(given);
}

class BodyMaker {
 public:
  explicit BodyMaker(unsigned seed) : random_(seed) {}

  int below(int bound) { return static_cast<int>(random_() % static_cast<unsigned>(bound)); }

  std::string make_abox() {
    std::string text = SmallAbox::kAxioms;
    const int n = abox_.individuals = 2 + below(4);
    // The last two may be equal. They have no size and no C3, so that nothing clashes.
    const bool merges = below(4) == 0;
    for (int x = 0; x < n; ++x) {
      text += fmt::format("(define-individual i{})", x);
      const bool is_merged = merges && x >= n - 2;
      if (const int type = below(is_merged ? 3 : 6); type < 4) {
        abox_.types.insert({type, x});
        text += fmt::format("(instance i{} c{})", x, type);
      }
      if (!is_merged && below(3) != 0)
        text += fmt::format("(attribute-filler i{} {} size)", x, abox_.sizes[x] = below(4));
    }
    for (int i = below(2 * n); i > 0; --i) {
      const std::array edge{below(3), below(n), below(n)};
      abox_.edges.insert(edge);
      text += fmt::format("(related i{} i{} r{})", edge[1], edge[2], edge[0]);
    }
    if (merges) {
      abox_.equal = {{n - 2, n - 1}, {n - 1, n - 2}};
      text += fmt::format("(same-individual-as i{} i{})", n - 2, n - 1);
    }
    abox_.close();
    return text;
  }

  RandomBody body(int depth, bool monotone) {
    const int kind = depth == 0 ? 9 : below(8);
    if (kind < 4) return junction(depth, kind < 3, monotone);
    if (kind > 5 || (kind == 4 && monotone)) return atom();
    RandomBody inner = body(depth - 1, monotone);
    if (kind == 4)
      return {"(neg " + inner.text + ")", inner.free, [=](const Assignment& a) { return !inner.holds(a); }};
    NameSet kept;
    std::ranges::copy_if(inner.free, std::inserter(kept, kept.end()),
                         [&](const auto&) { return below(3) != 0; });
    return {"(project-to (" + absl::StrJoin(kept, " ") + ") " + inner.text + ")", kept,
            [=, n = abox_.individuals](const Assignment& outer) {
              Assignment given;
              for (const std::string& variable : kept) given[variable] = outer.at(variable);
              return any_assignment(inner.free, given, n, inner.holds);
            }};
  }

  // A query, and its answer in order.
  std::pair<std::string, std::string> query(int depth, bool monotone, size_t most_columns) {
    const RandomBody whole = body(depth, monotone);
    Lines head;
    std::ranges::copy_if(whole.free, std::back_inserter(head), [&](const auto&) { return below(3) != 0; });
    head.resize(std::min(head.size(), most_columns));
    NameSet tuples;
    any_assignment(whole.free, {}, abox_.individuals, [&](const Assignment& a) {
      Lines entries;
      for (const std::string& variable : head)
        entries.push_back(fmt::format("({} I{})", variable, a.at(variable)));
      if (whole.holds(a)) tuples.insert('(' + absl::StrJoin(entries, " ") + ')');
      return false;
    });
    return {"(retrieve (" + absl::StrJoin(head, " ") + ") " + whole.text + ")",
            tuples.empty() ? "NIL"
            : head.empty() ? "T"
                           : '(' + absl::StrJoin(tuples, " ") + ')'};
  }

 private:
  RandomBody junction(int depth, bool all, bool monotone) {
    std::vector<RandomBody> parts;
    RandomBody whole{all ? "(and" : "(union"};
    for (int i = 2 + below(2); i > 0; --i) {
      const RandomBody& part = parts.emplace_back(body(depth - 1, monotone));
      whole.text += ' ' + part.text;
      whole.free.insert(part.free.begin(), part.free.end());
    }
    whole.text += ')';
    whole.holds = [=](const Assignment& a) {
      const auto holds = [&](const RandomBody& part) { return part.holds(a); };
      return all ? std::ranges::all_of(parts, holds) : std::ranges::any_of(parts, holds);
    };
    return whole;
  }

  std::string object() {
    return std::array{"?X", "?X", "?X", "?Y", "?Y", "?Z", "$?U", "I1"}[static_cast<size_t>(below(8))];
  }

  RandomBody atom_on(const std::string& text, const std::string& first, const std::string& second,
                     const std::function<bool(int, int)>& holds) {
    const auto variable = [](const std::string& name) { return name == "I1" ? "$?I1" : name; };
    return {text, {variable(first), variable(second)}, [=](const Assignment& a) {
              return ((first != "I1" && second != "I1") || a.at("$?I1") == 1) &&
                     holds(a.at(variable(first)), a.at(variable(second)));
            }};
  }

  RandomBody atom() {
    const std::string s = object();
    const std::string o = object();
    const int type = below(4);
    const int role = below(3);
    const SmallAbox& abox = abox_;
    const auto has_successor = [&abox, role](int x, int of) {
      return std::ranges::any_of(abox.edges, [&](const auto& e) {
        return e[0] == role && e[1] == x && (of < 0 || abox.is_a(of, e[2]));
      });
    };
    const auto unary = [&](const std::string& what, const std::function<bool(int)>& holds) {
      return atom_on(fmt::format("({} {})", s, what), s, s, [=](int x, int) { return holds(x); });
    };
    const auto binary = [&](const std::string& what, const std::function<bool(int, int)>& holds) {
      return atom_on(fmt::format("({} {} {})", s, o, what), s, o, holds);
    };
    switch (below(14)) {
      case 0:
        return unary("top", [](int) { return true; });
      case 1:
        return unary(fmt::format("(has-known-successor r{})", role),
                     [=](int x) { return has_successor(x, -1); });
      case 2:
        return unary(fmt::format("(some r{} c{})", role, type),
                     [=](int x) { return has_successor(x, type); });
      case 3:
        return unary("(not c0)", [&abox](int x) { return abox.is_a(3, x); });
      case 4:
        if (o == "I1" && s != o)
          return atom_on(fmt::format("(same-as {} i1)", s), s, s, [](int x, int) { return x == 1; });
        if (s != "I1") return atom_on(fmt::format("(same-as {} {})", s, o), s, o, std::equal_to());
        [[fallthrough]];
      case 5:
        return binary(fmt::format("(inv r{})", role), [&abox, role](int x, int y) {
          return abox.edges.contains({role, y, x});
        });
      case 6:
        return binary("(constraint size size (<= (+ size-1 1) size-2))", [&abox](int x, int y) {
          return abox.sizes.contains(x) && abox.sizes.contains(y) && abox.sizes.at(x) < abox.sizes.at(y);
        });
      case 7:
      case 8:
      case 9:
        return unary(fmt::format("c{}", type), [&abox, type](int x) { return abox.is_a(type, x); });
      default:
        return binary(fmt::format("r{}", role), [&abox, role](int x, int y) {
          return abox.edges.contains({role, x, y});
        });
    }
  }

  std::mt19937 random_;
  SmallAbox abox_;
};

TEST(NrqlRandomBodies, HaveTheTuplesOfTheSetSemanticsInEveryMode) {
  size_t with_tuples = 0;
  for (unsigned seed = 0; seed < seeds(40); ++seed) {
    BodyMaker maker(seed);
    const std::string abox = maker.make_abox();
    TrialSession session(abox);
    for (int i = 0; i < 24; ++i) {
      const auto [query, expected] = maker.query(1 + i % 3, false, 3);
      with_tuples += expected.starts_with('(') ? 1 : 0;
      ASSERT_EQ(session.ask("(set-nrql-mode 3)" + query), expected) << seed << '\n' << abox << '\n' << query;
      if (i % 2 == 0 || !expected.starts_with('(')) continue;
      session.ask((i % 4 == 1 ? "(process-tuple-at-a-time)" : "(set-nrql-mode 4)") + query);
      ASSERT_EQ(session.ask("(get-all-remaining-tuples :last)"), expected) << seed << '\n'
                                                                           << abox << '\n'
                                                                           << query;
    }
  }
  EXPECT_GT(with_tuples, 300);
}

// A wrong entailment would lose tuples here.
TEST(NrqlRandomBodies, HaveTheSameTuplesWhenTheRepositoryReusesAnswers) {
  size_t reused = 0;
  for (unsigned seed = 0; seed < seeds(6); ++seed) {
    BodyMaker maker(seed);
    const std::string abox = maker.make_abox();
    TrialSession session(abox + "(enable-query-repository)");
    for (int i = 0; i < 12; ++i) {
      const auto [query, expected] = maker.query(i < 5 ? 0 : 1, i % 3 != 0, 1);
      ASSERT_EQ(session.ask(query), expected) << seed << '\n' << abox << '\n' << query;
    }
    const std::string lattice = session.ask("(show-qbox-for-abox)");
    for (size_t at = 0; (at = lattice.find("FROM :QUERY", at + 1)) != std::string::npos;) ++reused;
  }
  EXPECT_GT(reused, 5);
}

}  // namespace
}  // namespace stoa::testing
