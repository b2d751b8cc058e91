// The forms that start queries and fetch their tuples.

#include <fmt/core.h>

#include "nrql/session/workspace.h"

namespace stoa::nrql {
namespace {

using Handler = void (*)(const Form&, Workspace&);

// Finds the whole answer, from that of a query above it if there is one.
void answer_from_repository(const Prepared& query, Answer& answer, Workspace& workspace) {
  Repository& repository = workspace.repository();
  Repository::Node& node = repository.node(query.id, query.text, query.query);
  answer.open();
  try {
    repository.place(node);
  } catch (const Fault& fault) {
    return workspace.warn(fmt::format("{} is left out of the repository: {}", query.id, fault.what()));
  }
  if (const Repository::Node* source = Repository::best_source(node)) {
    source->above.contains(&node) ? answer.adopt(source->rows) : answer.search_within(source->rows);
    node.source = source->id;
  }
  answer.size();
  // An answer that lacks a tuple would take it from the queries below too.
  const std::shared_ptr<Version> version = workspace.version(workspace.base);
  if (version->gaps().empty() && version->contradiction.empty()) node.rows = answer.whole_rows();
}

void execute(Prepared& query, KnowledgeBase& base, Workspace& workspace) {
  if (query.consequences) return fire_rule(query, workspace);
  const Modes& modes = workspace.modes;
  query.answer.reset();
  std::optional<Answer> answer = workspace.answer(query.query, base, query.of_tbox, query.most_tuples);
  if (!answer) return workspace.print(std::string_view(":ABOX-INCONSISTENT"));
  if (modes.uses_repository && modes.degree == Degree::complete && !modes.one_at_a_time &&
      !modes.two_phases && &base == &workspace.base && !query.of_tbox && !query.most_tuples &&
      !query.query.columns.empty() && !query.query.grouping)
    answer_from_repository(query, *answer, workspace);
  answer->open();
  if (modes.one_at_a_time) {
    if (modes.eager) answer->finish_phase();
    workspace.print(fmt::format("({} :RUNNING)", query.id));
  } else {
    answer->write(workspace.output);
    workspace.print(std::string_view());
  }
  query.answer = std::move(answer);
  query.revision = workspace.base.revision();
}

template <bool kOfTbox, bool kRuns, size_t kHead = 1>
void start(const Form& form, Workspace& workspace) {
  form.require_arguments(2, Form::kMany);
  Prepared& query = workspace.prepare(form, form[kHead], form[3 - kHead], 3, kOfTbox, "QUERY");
  kRuns ? execute(query, workspace.base, workspace)
        : workspace.print(fmt::format("({} :READY-TO-RUN)", query.id));
}

void retrieve_under_premise(const Form& form, Workspace& workspace) {
  form.require_arguments(3, Form::kMany);
  workspace.base.version(*workspace.monitor);
  KnowledgeBase base = workspace.base;
  for (const Form& premise : form[1].members()) {
    if (!change_base(premise, base, workspace)) premise.fail("expected an assertion");
  }
  execute(workspace.prepare(form, form[2], form[3], 4, false, "QUERY"), base, workspace);
}

void define_query(const Form& form, Workspace& workspace) {
  form.require_arguments(3, 3);
  const std::string key = form[1].name_key("a defined query");
  std::set<std::string> parameters;
  for (const Form& parameter : form[2].members()) {
    if (!parameter.is_variable() || !parameters.insert(parameter.text).second)
      parameter.fail("expected a new variable");
  }
  workspace.parse(form[2], form[3]);
  workspace.dialect.definitions[{key, parameters.size()}] = {form[2], form[3]};
  ++workspace.definitions;
}

void undefine_query(const Form& form, Workspace& workspace) {
  form.require_arguments(1, 1);
  const std::string key = form[1].name_key("a defined query");
  if (std::erase_if(workspace.dialect.definitions,
                    [&](const auto& entry) { return entry.first.first == key; }) == 0)
    form[1].fail("there is no defined query of this name");
  ++workspace.definitions;
}

void list_queries(const Form& form, Workspace& workspace) {
  form.require_arguments(0, 0);
  std::string ids;
  for (const Prepared& one : workspace.prepared()) {
    if (one.consequences.has_value() == (form.head() == "ALL-RULES"))
      ids.append(ids.empty() ? "(" : " ").append(one.id);
  }
  workspace.print(ids.empty() ? "NIL" : ids + ')');
}

void delete_all(const Form& form, Workspace& workspace) {
  form.require_arguments(0, 0);
  std::vector<std::string> ids;
  for (const Prepared& one : workspace.prepared()) {
    if (one.consequences.has_value() == (form.head() == "DELETE-ALL-RULES")) ids.push_back(one.id);
  }
  for (const std::string& id : ids) workspace.erase(id);
}

// A tuple, or a token.
std::string next_tuple(Prepared& query, Answer& answer, Workspace& workspace) {
  if (query.revision && query.revision != workspace.base.revision() && workspace.modes.warns_of_change) {
    query.revision.reset();
    return ":WARNING-KB-HAS-CHANGED";
  }
  while (!answer.has_next()) {
    if (!answer.start_next_phase()) return ":EXHAUSTED";
    if (workspace.modes.warns_of_second_phase) return ":WARNING-EXPENSIVE-PHASE-TWO-STARTS";
  }
  return answer.next();
}

void print_remaining(Answer& answer, uint64_t most, Workspace& workspace) {
  std::string tuples;
  for (uint64_t given = 0; given < most && (answer.has_next() || answer.start_next_phase());) {
    if (!answer.has_next()) continue;
    tuples += given++ == 0 ? '(' : ' ';
    tuples += answer.next();
  }
  workspace.print(tuples.empty() ? "NIL" : tuples + ')');
}

// The forms whose first argument is an id.
void on_query(const Form& form, Workspace& workspace) {
  const std::string_view head = form.head();
  const size_t arguments = head == "GET-NEXT-N-REMAINING-TUPLES" ? 2 : 1;
  form.require_arguments(arguments, arguments);
  Prepared* query = workspace.find(form[1]);
  if (query == nullptr) return workspace.print(std::string_view(":NOT-FOUND"));
  if (head.starts_with("DELETE-")) return workspace.erase(std::string(query->id));
  if (head == "ABORT-QUERY") return query->answer.reset();
  if (head.find("EXECUTE-") != std::string_view::npos) return execute(*query, workspace.base, workspace);
  if (!query->answer) form[1].fail("this is no query that has been started; use execute-query");
  Answer& answer = *query->answer;
  workspace.monitor->begin("answer");
  if (head == "GET-NEXT-TUPLE") return workspace.print(next_tuple(*query, answer, workspace));
  if (head == "GET-CURRENT-TUPLE") return workspace.print(answer.current());
  if (head == "GET-ANSWER-SIZE") return workspace.print(std::to_string(answer.size()));
  if (head != "GET-ANSWER")
    return print_remaining(answer, arguments == 2 ? form[2].count() : UINT64_MAX, workspace);
  answer.write(workspace.output);
  workspace.print(std::string_view());
}

}  // namespace

bool run_query_form(const Form& form, Workspace& workspace) {
  static const std::map<std::string_view, Handler> kHandlers{
      {"RETRIEVE", start<false, true>},
      {"RETRIEVE1", start<false, true, 2>},
      {"RACER-ANSWER-QUERY", start<false, true>},
      {"TBOX-RETRIEVE", start<true, true>},
      {"PREPARE-ABOX-QUERY", start<false, false>},
      {"RACER-PREPARE-QUERY", start<false, false>},
      {"PREPARE-TBOX-QUERY", start<true, false>},
      {"RETRIEVE-UNDER-PREMISE", retrieve_under_premise},
      {"DEFQUERY", define_query},
      {"UNDEFQUERY", undefine_query},
      {"ALL-QUERIES", list_queries},
      {"ALL-RULES", list_queries},
      {"DELETE-ALL-QUERIES", delete_all},
      {"DELETE-ALL-RULES", delete_all},
      {"EXECUTE-QUERY", on_query},
      {"REEXECUTE-QUERY", on_query},
      {"EXECUTE-RULE", on_query},
      {"REEXECUTE-RULE", on_query},
      {"ABORT-QUERY", on_query},
      {"DELETE-QUERY", on_query},
      {"DELETE-RULE", on_query},
      {"GET-NEXT-TUPLE", on_query},
      {"GET-CURRENT-TUPLE", on_query},
      {"GET-NEXT-N-REMAINING-TUPLES", on_query},
      {"GET-ALL-REMAINING-TUPLES", on_query},
      {"GET-ANSWER", on_query},
      {"GET-ANSWER-SIZE", on_query}};
  const auto handler = kHandlers.find(form.head());
  if (handler != kHandlers.end()) handler->second(form, workspace);
  return handler != kHandlers.end();
}

}  // namespace stoa::nrql
