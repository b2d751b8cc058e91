#pragma once

#include <vector>

#include "core/hash_tables.h"
#include "parallel/join/equality.h"

namespace stoa {

// Union-find over the representatives of equality classes. The smaller class joins the larger, but a literal
// represents its class whatever the sizes.
class Classes {
 public:
  // Both must outlive this.
  Classes(const Equality& equality, const Dictionary& dictionary)
      : equality_(equality), dictionary_(dictionary) {}

  // Returns the root that is one no more. That is kNoTerm if they are in one class already, or if their
  // classes have literals of different values.
  TermId join(TermId a, TermId b);
  TermId root(TermId name) const;

  // Rows of an old representative and its new one.
  RunPtr renamed(const Tuning& tuning) const;

 private:
  size_t size(TermId root);

  const Equality& equality_;
  const Dictionary& dictionary_;
  HashMap<TermId, TermId> parents_;
  HashMap<TermId, size_t> sizes_;
};

}  // namespace stoa
