#pragma once

#include "nrql/session/evaluation.h"

namespace stoa::nrql {

// How the next queries are answered.
struct Modes {
  Degree degree = Degree::complete;
  bool one_at_a_time = false;
  bool eager = false;
  bool two_phases = false;
  bool warns_of_second_phase = false;
  bool warns_of_change = true;
  bool checks_consistency = true;
  bool uses_repository = false;
  bool plain_is_injective = true;
  std::optional<uint64_t> most_tuples;
  bool standard_is_injective = true;  // what restore() gives `plain_is_injective`

  void restore() {
    *this = {.plain_is_injective = standard_is_injective, .standard_is_injective = standard_is_injective};
  }

  // False if the form sets no mode.
  bool change(const Form& form);
};

}  // namespace stoa::nrql
