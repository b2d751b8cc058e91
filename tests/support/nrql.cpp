#include "tests/support/nrql.h"

#include <absl/strings/str_join.h>
#include <absl/strings/str_split.h>

namespace stoa::testing {

std::string in_order(const std::string& line) {
  if (!line.starts_with("(((")) return line;
  Lines members;
  int depth = 0;
  for (const char c : line.substr(1, line.size() - 2)) {
    if (c == '(' && depth++ == 0) members.emplace_back();
    if (depth != 0) members.back() += c;
    if (c == ')') --depth;
  }
  std::ranges::sort(members);
  return '(' + absl::StrJoin(members, " ") + ')';
}

TrialSession::TrialSession(const std::string& forms, const NrqlOptions& options)
    : session_(output_to(printed_), options,
               {.threads = 2, .on_warning = [this](const std::string& text) { warnings.push_back(text); }}) {
  session_.run(forms);
}

Lines TrialSession::lines(const std::string& forms) {
  printed_.clear();
  session_.run(forms);
  return absl::StrSplit(printed_, '\n', absl::SkipEmpty());
}

std::string TrialSession::ask(const std::string& forms) {
  Lines all = lines(forms);
  std::ranges::transform(all, all.begin(), in_order);
  return absl::StrJoin(all, " | ");
}

std::string TrialSession::failure(const std::string& forms) {
  return failure_of([&] { session_.run(forms); });
}

}  // namespace stoa::testing
