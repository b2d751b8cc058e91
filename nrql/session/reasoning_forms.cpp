// The forms that reason about queries.

#include <fmt/core.h>

#include "nrql/session/workspace.h"

namespace stoa::nrql {
namespace {

using Kin = Repository::Kin;
using Node = Repository::Node;

Node& node_of(const Form& id, Workspace& workspace) {
  const Prepared* query = workspace.find(id);
  if (query == nullptr || query->of_tbox)
    id.fail("there is no ABox query with this id; use prepare-abox-query");
  if (query->query.grouping) id.fail("reasoning about a query that counts is not supported");
  return workspace.repository().node(query->id, query->text, query->query);
}

std::string ids_of(const std::vector<const Node*>& nodes, const char* if_none = "NIL") {
  std::string ids;
  for (const Node* node : nodes) ids += (ids.empty() ? "(" : " ") + node->id;
  return ids.empty() ? if_none : ids + ')';
}

void print_verdict(Verdict verdict, const Form& form, Workspace& workspace) {
  if (!verdict.is_certain)
    workspace.warn(
        form.describe("the answer is not certain: this is decided only for queries without neg, and for what "
                      "is fully covered"));
  workspace.print(verdict.holds);
}

void print_lattice(Workspace& workspace) {
  const Repository& repository = workspace.repository();
  std::string text;
  for (const Node* node : repository.placed()) {
    text += fmt::format("{}({} (:EQUIVALENTS {}) (:PARENTS {}) (:CACHED-TUPLES {}) (:ANSWERED-FROM {}))",
                        text.empty() ? "(" : " ", node->id, ids_of(repository.kin(*node, Kin::equivalents)),
                        ids_of(repository.kin(*node, Kin::parents)),
                        node->rows ? std::to_string(node->rows->size()) : "NIL",
                        node->source.empty() ? "NIL" : node->source);
  }
  workspace.print(text.empty() ? "NIL" : text + ')');
}

Verdict equivalent(Node& one, Node& other) {
  const Verdict there = Repository::entails(one, other);
  if (!there.holds && there.is_certain) return there;
  const Verdict back = Repository::entails(other, one);
  return back.holds ? there : back;
}

// A concept is the query for its instances.
Node concept_query(const Form& what, Workspace& workspace) {
  const Form variable = what.symbol("?X");
  Repository& repository = workspace.repository();
  Node node =
      repository.node("", spell(what), workspace.parse(what.list({variable}), what.list({variable, what})));
  repository.erase("");
  return node;
}

bool reason_about_concepts(const Form& form, Workspace& workspace) {
  if (form.head() == "CONCEPT-SATISFIABLE?") {
    form.require_arguments(1, 1);
    print_verdict(concept_query(form[1], workspace).frozen.is_consistent(), form, workspace);
    return true;
  }
  if (form.head() != "CONCEPT-SUBSUMES?" && form.head() != "CONCEPT-EQUIVALENT?") return false;
  form.require_arguments(2, 2);
  Node upper = concept_query(form[1], workspace);
  Node lower = concept_query(form[2], workspace);
  print_verdict(
      form.head() == "CONCEPT-SUBSUMES?" ? Repository::entails(lower, upper) : equivalent(lower, upper), form,
      workspace);
  return true;
}

}  // namespace

bool run_reasoning_form(const Form& form, Workspace& workspace) {
  static const std::map<std::string_view, Kin> kKin{{"QUERY-EQUIVALENTS", Kin::equivalents},
                                                    {"QUERY-PARENTS", Kin::parents},
                                                    {"QUERY-CHILDREN", Kin::children},
                                                    {"QUERY-ANCESTORS", Kin::ancestors},
                                                    {"QUERY-DESCENDANTS", Kin::descendants}};
  const std::string_view head = form.head();
  if (head == "QUERY-CONSISTENT-P" || head == "QUERY-INCONSISTENT-P") {
    form.require_arguments(1, 1);
    const Verdict verdict = node_of(form[1], workspace).frozen.is_consistent();
    print_verdict({verdict.holds == (head == "QUERY-CONSISTENT-P"), verdict.is_certain}, form, workspace);
  } else if (head == "QUERY-ENTAILS-P" || head == "QUERY-EQUIVALENT-P") {
    form.require_arguments(2, 2);
    Node& first = node_of(form[1], workspace);
    Node& second = node_of(form[2], workspace);
    print_verdict(head == "QUERY-ENTAILS-P" ? Repository::entails(first, second) : equivalent(first, second),
                  form, workspace);
  } else if (const auto kin = kKin.find(head); kin != kKin.end()) {
    form.require_arguments(1, 1);
    Node& node = node_of(form[1], workspace);
    workspace.repository().place(node);
    const char* end = kin->second == Kin::parents    ? "(:MASTER-TOP-QUERY)"
                      : kin->second == Kin::children ? "(:MASTER-BOTTOM-QUERY)"
                                                     : "NIL";
    workspace.print(ids_of(workspace.repository().kin(node, kin->second), end));
  } else if (head == "CLASSIFY-QUERY") {
    form.require_arguments(1, 1);
    workspace.repository().place(node_of(form[1], workspace));
  } else if (head == "GET-NODES-IN-QBOX-FOR-ABOX" || head == "SHOW-QBOX-FOR-ABOX") {
    form.require_arguments(0, 1);
    head.starts_with("GET") ? workspace.print(ids_of(workspace.repository().placed()))
                            : print_lattice(workspace);
  } else {
    return reason_about_concepts(form, workspace);
  }
  return true;
}

}  // namespace stoa::nrql
