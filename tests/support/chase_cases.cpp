#include "tests/support/chase_cases.h"

#include <algorithm>

#include "tests/support/chase.h"

namespace stoa::testing::dl {

Ontology intricate_ontology(unsigned seed, Fragment fragment, int rounds) {
  constexpr int kLevels = 4;
  RandomHorn horn(seed, fragment);
  std::mt19937 random(~seed);
  Ontology best;
  for (int round = 0; round < rounds || best.empty(); ++round) {
    Ontology all = horn.ontology(best.empty() ? 12 : 6, best.empty() ? 4 : 1);
    all.insert(all.end(), best.begin(), best.end());
    std::ranges::shuffle(all, random);
    const Entailed plain = Chase(all, 0).assertions(), deep = Chase(all, kLevels).assertions();
    std::vector<std::string> goals;
    std::ranges::set_difference(deep.lines, plain.lines, std::back_inserter(goals));
    if (plain.contradiction || (goals.empty() && !deep.contradiction)) continue;
    const std::string goal = deep.contradiction ? "" : goals[random() % goals.size()];
    Ontology needed = shrunk(all, [&](const Ontology& some) {
      const Entailed found = Chase(some, kLevels).assertions();
      return found.contradiction || found.lines.contains(goal);
    });
    if (needed.size() >= best.size()) best = std::move(needed);
  }
  return best;
}

}  // namespace stoa::testing::dl
