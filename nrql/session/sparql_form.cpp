// (sparql-answer-query "SELECT ..."), whose rows are printed as nRQL's tuples.

#include <absl/strings/ascii.h>

#include <mutex>

#include "nrql/session/workspace.h"
#include "nrql/syntax/names.h"
#include "query/answer.h"
#include "query/sparql/parser.h"

namespace stoa::nrql {

void answer_sparql(const Form& form, const Prefixes& prefixes, Workspace& workspace) {
  form.require_arguments(1, Form::kMany);
  const krss::Options options(form, 2, {"NATIVE"});  // it chooses among Racer's engines
  const std::string_view text = form[1].string();
  Query query;
  try {
    query = parse_sparql(text, {"the query", 1}, "", prefixes);
  } catch (const Fault& fault) {
    form[1].fail(fault.what(), fault.kind());
  }
  if (query.form != Query::Form::select) form[1].fail("only SELECT is supported here");
  const std::shared_ptr<Version> version = workspace.version(workspace.base);
  if (!version->contradiction.empty()) return workspace.print(std::string_view(":ABOX-INCONSISTENT"));
  std::mutex mutex;
  std::string tuples;
  select_solutions(query, version->store, /*told_only=*/false, [&](Columns columns, size_t count) {
    const std::lock_guard lock(mutex);
    for (size_t row = 0; row < count; ++row) {
      tuples += tuples.empty() ? "((" : " (";
      for (size_t c = 0; c < query.projection.size(); ++c) {
        tuples += c == 0 ? "(" : " (";
        krss::append_symbol(tuples, '?' + absl::AsciiStrToUpper(query.variables[query.projection[c]]));
        const TermId term = columns[c][row];
        term == kNoTerm ? void(tuples += " NIL")
                        : krss::append_term(tuples += ' ', version->store.dictionary->key(term), term);
        tuples += ')';
      }
      tuples += ')';
    }
    return true;
  });
  workspace.print(tuples.empty() ? "NIL" : tuples + ')');
}

}  // namespace stoa::nrql
