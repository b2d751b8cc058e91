#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "core/rules/rule.h"
#include "storage/dictionary/dictionary.h"

// A null is named after the rule, the existential variable and the frontier's values that it was made for. So
// every process finds the same null again, and its key tells the match that made it.
namespace stoa {

struct NullOrigin {
  uint64_t rule_hash = 0;    // of the rule with its terms' ids
  uint64_t rule_digest = 0;  // of the rule with their keys, so the same in any store
};

uint64_t digest_of(const Rule& rule, const Dictionary& dictionary);

// Spells the keys of one rule's nulls. For one thread.
class NullKeys {
 public:
  NullKeys(NullOrigin origin, const Dictionary& dictionary) : origin_(origin), dictionary_(dictionary) {}

  // `variable` is its position among the existential ones.
  void append(std::string& out, size_t variable, std::span<const TermId> frontier);
  // Also a null of format 1. kNoTerm if there is none.
  TermId find(size_t variable, std::span<const TermId> frontier);

 private:
  NullOrigin origin_;
  const Dictionary& dictionary_;
  std::string digested_;
  Pins pins_;
};

// Nothing unless the key is that of a null of this rule.
std::optional<std::vector<TermId>> frontier_of_null(std::string_view key, uint64_t rule_hash);

}  // namespace stoa
