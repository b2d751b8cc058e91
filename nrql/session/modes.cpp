#include "nrql/session/modes.h"

namespace stoa::nrql {
namespace {

struct Switch {
  std::string_view on;
  std::string_view off;
  bool Modes::*mode;
};

constexpr auto kSwitches = std::to_array<Switch>({
    {"PROCESS-TUPLE-AT-A-TIME", "PROCESS-SET-AT-A-TIME", &Modes::one_at_a_time},
    {"ENABLE-EAGER-TUPLE-COMPUTATION", "ENABLE-LAZY-TUPLE-COMPUTATION", &Modes::eager},
    {"ENABLE-TWO-PHASE-QUERY-PROCESSING-MODE", "DISABLE-TWO-PHASE-QUERY-PROCESSING-MODE", &Modes::two_phases},
    {"ENABLE-PHASE-TWO-STARTS-WARNING-TOKENS", "DISABLE-PHASE-TWO-STARTS-WARNING-TOKENS",
     &Modes::warns_of_second_phase},
    {"ENABLE-KB-HAS-CHANGED-WARNING-TOKENS", "DISABLE-KB-HAS-CHANGED-WARNING-TOKENS",
     &Modes::warns_of_change},
    {"CHECK-ABOX-CONSISTENCY-BEFORE-QUERYING", "DONT-CHECK-ABOX-CONSISTENCY-BEFORE-QUERYING",
     &Modes::checks_consistency},
    {"ENABLE-QUERY-REPOSITORY", "DISABLE-QUERY-REPOSITORY", &Modes::uses_repository},
    {"USE-INJECTIVE-VARIABLES-BY-DEFAULT", "DONT-USE-INJECTIVE-VARIABLES-BY-DEFAULT",
     &Modes::plain_is_injective},
});

void set_numbered(const Form& number, Modes& modes) {
  const uint64_t mode = number.count();
  if (mode > 6) number.fail("there are the modes 0 to 6");
  modes.degree = mode == 0 ? Degree::told : mode < 3 ? Degree::told_with_tbox : Degree::complete;
  modes.two_phases = mode > 3;
  modes.one_at_a_time = mode == 4 || mode == 5;
}

}  // namespace

bool Modes::change(const Form& form) {
  const std::string_view head = form.head();
  if (head == "SET-NRQL-MODE" || head == "SET-MAX-NO-OF-TUPLES-BOUND") {
    form.require_arguments(1, 1);
    if (head == "SET-NRQL-MODE") {
      set_numbered(form[1], *this);
    } else {
      most_tuples = form[1].is_nil() ? std::nullopt : std::optional(form[1].count());
    }
    return true;
  }
  const auto* found =
      std::ranges::find_if(kSwitches, [&](const Switch& s) { return head == s.on || head == s.off; });
  if (found != kSwitches.end()) {
    form.require_arguments(0, 0);
    this->*found->mode = head == found->on;
    if (found->mode == &Modes::two_phases && two_phases) one_at_a_time = true;
    return true;
  }
  const bool is_told = head == "ENABLE-TOLD-INFORMATION-QUERYING";
  if (!is_told && head != "DISABLE-TOLD-INFORMATION-QUERYING" && head != "RESTORE-STANDARD-SETTINGS")
    return false;
  form.require_arguments(0, 0);
  if (head == "RESTORE-STANDARD-SETTINGS") restore();
  degree = is_told ? Degree::told : Degree::complete;
  return true;
}

}  // namespace stoa::nrql
