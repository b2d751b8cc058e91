#include "parallel/fixpoint/culprit.h"

#include <fmt/core.h>

#include <algorithm>

#include "core/operation_context.h"
#include "core/unicode.h"

namespace stoa {
namespace {

std::string rule_in_a_line(const ActiveRule& active, const Dictionary& dictionary) {
  const RuleOrigin& origin = active.rule.origin;
  if (!origin.place.file.empty()) return spell(origin);
  return fmt::format("the ontology's rule {} for {}", origin.text, name_of(active.head(), dictionary));
}

}  // namespace

void blame_a_rule(Limit limit, const Program& program, const Dictionary& dictionary) {
  OperationContext* context = OperationContext::current();
  if (context == nullptr || program.rules().empty()) return;
  const Uninterruptible section;
  // A join that memory has stopped has no new facts to show yet.
  const auto share = limit == Limit::facts ? &ActiveRule::new_facts : &ActiveRule::seconds;
  const ActiveRule& most = *std::ranges::max_element(program.rules(), {}, share);
  if (most.*share == 0) return;
  context->blame(fmt::format("most of the {} {}", limit == Limit::facts ? "facts came from" : "time went to",
                             printable(rule_in_a_line(most, dictionary))));
}

}  // namespace stoa
