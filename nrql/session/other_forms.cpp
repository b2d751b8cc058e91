#include "nrql/session/other_forms.h"

#include <absl/strings/ascii.h>
#include <fmt/core.h>
#include <re2/re2.h>

#include "core/unicode.h"

namespace stoa::nrql {

bool is_without_effect(const krss::Form& form) {
  static const RE2 kWords(
      "LOGGING-(ON|OFF)|PREPARE-(ABOX|RACER-ENGINE|NRQL-ENGINE)|CLASSIFY-TBOX|REALIZE-ABOX|"
      "ENSURE-(SUBSUMPTION-BASED-QUERY-ANSWERING|SMALL-TBOXES)|COMPUTE-INDEX-FOR-INSTANCE-RETRIEVAL|"
      "COMPUTE-ALL-IMPLICIT-ROLE-FILLERS|DECLARE-CURRENT-KNOWLEDGE-BASES-AS-PERSISTENT|"
      "(EN|DIS)ABLE-(QUERY-OPTIMIZATION|QUERY-REALIZATION|NRQL-WARNINGS|OPTIMIZED-QUERY-PROCESSING)|"
      "OPTIMIZER-.*|SET-(INITIAL|MAXIMUM)-SIZE-OF-PROCESS-POOL");
  return RE2::FullMatch(std::string(form.head()), kWords);
}

void refuse_form(const krss::Form& form) {
  static const RE2 kMiniLisp(
      "EVALUATE1?|DEFINE1?|DEF(PAR|CON)1?|UNDEFINE(1|-ALL)?|UNBIND(1|-ALL)?|SERVER-(FUNCTION|VALUE)|"
      "WITH-(FUTURE-BINDINGS|BINDINGS|NRQL-SETTINGS)(-EVALUATED)?");
  static const RE2 kRcc("(.*-)?RCC(-.*)?");
  static const RE2 kRemote("MIRROR|(OWL|RACER|OWLLINK)-READ-DOCUMENT|.*TRIPLE-STORE.*");
  const std::string head(form.head());
  const char* reason = RE2::FullMatch(head, kMiniLisp) ? ", since it is MiniLisp"
                       : RE2::FullMatch(head, kRcc)    ? ", since it is of the RCC substrate"
                       : RE2::FullMatch(head, kRemote)
                           ? ", since it is for a remote source; owl-read-file reads a local one"
                           : "";
  form[0].fail(
      fmt::format("the form {} is not supported{}", printable(absl::AsciiStrToLower(form[0].text)), reason));
}

}  // namespace stoa::nrql
