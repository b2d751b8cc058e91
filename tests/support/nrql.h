#pragma once

#include "stoa/nrql.h"
#include "tests/support/trial.h"

namespace stoa::testing {

// The members of a list in order of their text, so that two sets of tuples compare equal.
std::string in_order(const std::string& line);

class TrialSession {
 public:
  explicit TrialSession(const std::string& forms = "", const NrqlOptions& options = {});

  // The lines that the forms print, as they are.
  Lines lines(const std::string& forms);
  // Each in order, and joined by " | ".
  std::string ask(const std::string& forms);
  std::string failure(const std::string& forms);

  Lines warnings;

 private:
  std::string printed_;
  NrqlSession session_;
};

}  // namespace stoa::testing
