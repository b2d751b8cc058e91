#include "query/failure_text.h"

#include <fmt/core.h>

#include "loaders/rls/spelling.h"

namespace stoa {

std::string describe_failures(std::vector<Failure> failures, const Wording* wording,
                              const Dictionary& dictionary) {
  constexpr size_t kMostRules = 20;
  if (failures.empty()) return "\n  no rule has a head that fits it";
  const auto is_shown = [&](const Failure& failure, const Atom& atom) {
    return wording == nullptr ||
           !(wording->is_in_axiom(*failure.rule, atom) || wording->is_bookkeeping(atom));
  };
  for (Failure& failure : failures)
    std::erase_if(failure.matched, [&](const Atom& atom) { return !is_shown(failure, atom); });
  std::ranges::stable_sort(failures, std::greater(), [](const Failure& failure) {
    return std::pair(!failure.rule->origin.place.file.empty(), failure.matched.size());
  });

  const auto fact = [&](const Atom& atom) {
    return wording != nullptr ? wording->fact(atom) : spell(atom, dictionary, "_");
  };
  std::string text;
  for (const auto& [rule, matched, kind, atom] :
       std::span(failures).first(std::min(failures.size(), kMostRules))) {
    text += "\n  " + (wording != nullptr ? wording->reason(*rule) : spell(rule->origin));
    for (const Atom& held : matched) text += "\n    has " + fact(held);
    switch (kind) {
      case Failure::Kind::lacks:
        text += "\n    lacks " + fact(atom);
        break;
      case Failure::Kind::condition:
        text += "\n    fails at a comparison or an equation";
        break;
      case Failure::Kind::negates:
        text += "\n    fails at the negation of " + fact(atom);
        break;
      case Failure::Kind::differs:
        text += "\n    gives instead " + fact(atom);
        break;
      case Failure::Kind::invents:
        text += "\n    gives only facts about a new individual, and only if it needs one";
        break;
    }
  }
  if (failures.size() > kMostRules)
    text += fmt::format("\n  and {} more rules", failures.size() - kMostRules);
  return text;
}

}  // namespace stoa
