// The part of a transaction that reasons by cases.

#include "database/findings.h"
#include "database/prefixes.h"
#include "database/transaction.h"
#include "owl/dl/reasoner.h"
#include "owl/model/told_schema.h"
#include "owl/services/case_search.h"
#include "query/wording.h"

namespace stoa {

namespace {

void warn_of_misfits(const std::vector<Gap>& misfits, const Store& store, const Program& program,
                     Monitor& monitor) {
  if (misfits.empty()) return;
  const Wording wording(store, program, stored_prefixes(store));
  for (const auto& [kind, triple] : misfits)
    monitor.warn("reasoning by cases takes " + kind + " for an annotation, as in " + wording.fact(triple));
}

}  // namespace

// The rows count as no change of the user's.
void Transaction::change_case_rows(const Change& change) {
  if (change.added.empty() && change.removed.empty()) return;
  end_engine();
  run_engine(change, parts_of(parse_stored_rules(catalog_, *store_.dictionary)), monitor_);
}

void Transaction::reason_by_cases() {
  const std::unique_ptr<CaseWatch> watch = std::move(case_watch_);
  // Whoever names a time wants what is undecided to be tried again.
  const bool tries_again = search_seconds_ && catalog_.uncovered_axioms.contains(kUndecidedFact);
  if (!watch->calls_for_search(store_) && !tries_again) return;
  if (watch->is_in_doubt()) change_case_rows({.removed = stored_case_rows(store_)});
  case_contradiction_.reset();
  const CaseState before = read_case_state(store_);
  CaseState state;
  if (catalog_.reasoning != Reasoning::dl) {
    write_unsatisfiable({}, store_);
  } else if (count_violations(store_) != 0) {
    write_unsatisfiable({}, store_);
    state.watched.reset();
    state.covers_horn_gaps = calls_for_search(rule_sources_->horn_gaps(),
                                              Schema(store_, told_view(store_, catalog_.union_graphs)));
    if (state.covers_horn_gaps)
      state.gaps = {{"reasoning by cases, which waits until the contradictions are mended", {}}};
  } else {
    // The data bears on the classes only through nominals.
    const bool audits_classes = watch->has_new_axioms() || !before.covers_horn_gaps || !before.gaps.empty() ||
                                !catalog_.contradictions.empty() ||
                                rule_sources_->horn_theory().has_nominals();
    const Schema stated(store_, told_view(store_, catalog_.union_graphs));
    std::optional<ClassAudit> audit;
    if (audits_classes) audit.emplace(rule_sources_->horn_theory(), stated);
    if (calls_for_search(rule_sources_->horn_gaps(), stated))
      state = search_until_closed(audit ? &*audit : nullptr);
    if (audit || case_contradiction_)
      write_unsatisfiable(case_contradiction_ ? UnsatisfiableClasses() : audit->result(stated), store_);
  }
  write_case_state(state, store_);
  has_stale_coverage_ =
      has_stale_coverage_ || state.covers_horn_gaps != before.covers_horn_gaps || state.gaps != before.gaps;
  may_have_contradictions_ = may_have_contradictions_ || case_contradiction_.has_value();
}

// Rules may derive more from what the search has found, and more may follow from that.
CaseState Transaction::search_until_closed(ClassAudit* audit) {
  monitor_.begin("search");
  const Stopwatch stopwatch;
  const double seconds = search_seconds_.value_or(dl::default_search_seconds(store_));
  const dl::Premise::Rules rules = rules_of(catalog_, store_);
  bool has_warned = false;
  while (true) {
    const dl::Premise premise(store_, told_view(store_, catalog_.union_graphs), rules);
    const CaseQuestions questions{.classes =
                                      audit != nullptr ? audit->open_classes() : std::vector<TermId>()};
    const CaseFindings found =
        search_cases(premise, rule_sources_->horn_gaps(), questions, seconds - stopwatch.seconds());
    if (audit != nullptr) audit->note(found, monitor_);
    if (!std::exchange(has_warned, true))
      warn_of_misfits(found.misfits, store_, engine_->program(), monitor_);
    if (found.outcome == CaseFindings::Outcome::contradiction) {
      case_contradiction_ =
          contradiction_of(found.cause, Wording(store_, engine_->program(), stored_prefixes(store_)));
      change_case_rows({.removed = stored_case_rows(store_)});
    }
    CaseState state{found.outcome != CaseFindings::Outcome::not_searched, found.gaps, found.watched};
    if (case_contradiction_) state.watched.reset();
    const std::optional<CasePremises> before =
        rules == dl::Premise::Rules::some ? std::optional<CasePremises>(premise) : std::nullopt;
    change_case_rows({.added = case_rows_for(found.facts, store_)});
    if (!before || found.facts.empty() || count_violations(store_) != 0) return state;
    if (before->have_lost(store_)) {
      change_case_rows({.removed = stored_case_rows(store_)});
      return {
          .gaps = {{"reasoning by cases, whose results a rule with negation or an aggregate would undermine",
                    {}}},
          .watched = std::nullopt};
    }
    if (!before->have_changed(store_)) return state;
  }
}

}  // namespace stoa
