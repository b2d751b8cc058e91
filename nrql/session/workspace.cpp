#include "nrql/session/workspace.h"

#include <fmt/core.h>

#include "core/unicode.h"
#include "nrql/session/grouped_answer.h"
#include "nrql/syntax/names.h"

namespace stoa::nrql {

void Workspace::print(std::string_view line) {
  output.write(line);
  output.write("\n");
}

void Workspace::warn(const std::string& message) {
  if (warned_.insert(message).second) monitor->warn(message);
}

Retrieval Workspace::parse(const Form& head, const Form& body, bool of_tbox) {
  dialect.plain_is_injective = modes.plain_is_injective;
  const IsDeclared is_declared = [&](const std::string& key, uint32_t arity) {
    return base.version(*monitor)->has(key, arity);
  };
  return parse_retrieval(head, body, dialect, is_declared, of_tbox);
}

Prepared& Workspace::prepare(const Form& form, const Form& head, const Form& body, size_t options,
                             bool of_tbox, const char* kind) {
  const krss::Options given(form, options, {"ID", "HOW-MANY"});
  const Form* id = given["ID"];
  if (id != nullptr && (!id->is_symbol() || id->word() == "LAST")) id->fail("expected a name for it");
  Prepared one{id != nullptr ? spell(*id) : fmt::format(":{}-{}", kind, count_ + 1),
               fmt::format("{} {} {} {}", definitions, modes.plain_is_injective, spell(head), spell(body)),
               parse(head, body, of_tbox), of_tbox,
               given["HOW-MANY"] != nullptr ? given["HOW-MANY"]->count() : modes.most_tuples};
  if (one.query.grouping && std::string_view(kind) == "RULE") head.fail("a rule cannot count");
  ++count_;
  erase(one.id);
  const auto at = prepared_.insert(prepared_.end(), std::move(one));
  by_id_[at->id] = at;
  return *at;
}

Prepared* Workspace::find(const Form& id) {
  if (!id.is_symbol()) id.fail("expected the id of a query or a rule, such as :query-1");
  if (id.word() == "LAST") return prepared_.empty() ? nullptr : &prepared_.back();
  const auto found = by_id_.find(spell(id));
  return found == by_id_.end() ? nullptr : &*found->second;
}

void Workspace::erase(const std::string& id) {
  const auto found = by_id_.find(id);
  if (found == by_id_.end()) return;
  if (repository_) repository_->erase(id);
  prepared_.erase(found->second);
  by_id_.erase(found);
}

std::shared_ptr<Version> Workspace::version(KnowledgeBase& of) {
  std::shared_ptr<Version> version = of.version(*monitor);
  if (!version->contradiction.empty()) {
    warn("the ABox is inconsistent\n" + krss::with_symbols(version->contradiction));
  } else if (const std::string gaps = version->gaps(); !gaps.empty()) {
    warn("answers may be incomplete: " + krss::with_symbols(gaps));
  }
  return version;
}

std::optional<Answer> Workspace::answer(const Retrieval& query, KnowledgeBase& of, bool of_tbox,
                                        std::optional<uint64_t> most) {
  const std::shared_ptr<Version> now = version(of);
  if (!of_tbox && modes.checks_consistency && !now->contradiction.empty()) return std::nullopt;
  monitor->begin("answer");
  const auto phase = [&](Degree degree) -> Answer::Phase {
    return [=] { return of_tbox ? over_tbox(query, *now) : over_abox(query, *now, degree); };
  };
  std::deque phases{phase(modes.degree)};
  if (modes.two_phases && !of_tbox && modes.degree == Degree::complete) {
    // A tuple that fewer facts give a negation need not be a tuple at all.
    const Retrieval none{query.variables, query.columns, query.head, {Body::Kind::disjunction}};
    phases.push_front(is_monotone(query.body) ? phase(Degree::told_with_tbox)
                                              : [=] { return over_abox(none, *now, Degree::told); });
  }
  const auto report = [this](const Evaluation& evaluation) {
    for (const std::string& remark : evaluation.remarks) warn(printable(remark));
    if (!evaluation.caveat.empty()) warn("an answer may be incomplete: " + printable(evaluation.caveat));
  };
  Answer answer(query.head, std::move(phases), query.grouping ? std::nullopt : most, now,
                modes.degree != Degree::complete, report);
  if (query.grouping) return grouped_answer(std::move(answer), *query.grouping, most, now);
  return answer;
}

Repository& Workspace::repository() {
  if (!repository_ || repository_->revision() != base.revision()) repository_.emplace(base, *monitor);
  return *repository_;
}

void Workspace::reset(KnowledgeBase with) {
  base = std::move(with);
  dialect.definitions.clear();
  prepared_.clear();
  by_id_.clear();
  repository_.reset();
  warned_.clear();
}

}  // namespace stoa::nrql
