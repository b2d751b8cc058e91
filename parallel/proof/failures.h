#pragma once

#include <vector>

#include "parallel/fixpoint/program.h"
#include "storage/store.h"

namespace stoa {

// Why one rule does not give a fact. Its body is read from left to right, its conditions next, and its
// negated atoms last. The atoms have the values of one match that gets as far as any.
struct Failure {
  enum class Kind {
    lacks,      // no fact matches `atom`
    condition,  // a comparison or an equation is false, or has no value
    negates,    // a fact matches `atom`, which is negated
    differs,    // the body matches, but gives `atom` instead
    invents,    // the head has a new individual in the place of one of the fact's terms
  };

  const Rule* rule = nullptr;
  std::vector<Atom> matched;
  Kind kind = Kind::lacks;
  Atom atom;
};

// One for each rule whose head fits the fact, which must not hold.
std::vector<Failure> find_failures(const Atom& fact, Store& store, const Program& program);

}  // namespace stoa
