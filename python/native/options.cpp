#include "python/native/options.h"

#include <pybind11/stl.h>

#include "python/native/caller.h"

namespace stoa::python {

namespace py = pybind11;
using py::literals::operator""_a;

namespace {

// `names` are in the order of the enumeration.
template <class Choice>
std::optional<Choice> choice_of(const py::dict& given, const char* key,
                                std::initializer_list<std::string_view> names) {
  std::optional<std::string> name;
  take(given, key, name);
  if (!name) return std::nullopt;
  const auto* found = std::ranges::find(names, *name);
  if (found != names.end()) return static_cast<Choice>(found - names.begin());
  std::string all;
  for (const std::string_view known : names) all.append(all.empty() ? "" : ", ").append(known);
  throw Error(Error::Kind::usage, std::string(key) + " is one of " + all);
}

std::optional<ChaseVariant> chase_of(const py::dict& given) {
  return choice_of<ChaseVariant>(given, "chase", {"restricted", "skolem"});
}

}  // namespace

ChangeOptions change_options(const py::dict& given) {
  ChangeOptions options{
      .reasoning = choice_of<Reasoning>(given, "reasoning", {"none", "rdfs", "rl", "horn", "dl"}),
      .chase = chase_of(given)};
  take(given, "consistent", options.consistent);
  take(given, "format", options.format);
  take(given, "base", options.base);
  take(given, "graph", options.graph);
  take(given, "strict", options.strict);
  take(given, "skip_invalid", options.skip_invalid);
  take(given, "parameters", options.parameters);
  take(given, "max_facts", options.max_facts);
  take(given, "union_graphs", options.union_graphs);
  take(given, "follow_imports", options.follow_imports);
  take(given, "search_seconds", options.search_seconds);
  take(given, "replace", options.replace);
  take(given, "contexts", options.contexts);
  take(given, "shacl_rules", options.shacl_rules);
  options.stored_labels = true;
  return options;
}

QueryOptions query_options(const py::dict& given) {
  QueryOptions options;
  take(given, "base", options.base);
  take(given, "format", options.format);
  take(given, "explicit", options.explicit_only);
  take(given, "parameters", options.parameters);
  take(given, "one_name", options.one_name);
  std::optional<std::vector<std::string>> merged;
  take(given, "default_graphs", merged);
  if (merged) options.graphs = GraphSelection{*merged, *merged};
  return options;
}

ValidateOptions validate_options(const py::dict& given) {
  ValidateOptions options;
  take(given, "format", options.format);
  take(given, "base", options.base);
  take(given, "explicit", options.explicit_only);
  take(given, "rules", options.apply_rules);
  take(given, "contexts", options.contexts);
  take(given, "text", options.text);
  return options;
}

ExportOptions export_options(const py::dict& given) {
  using Facts = ExportOptions::Facts;
  ExportOptions options{
      .facts = choice_of<Facts>(given, "facts", {"all", "loaded", "inferred"}).value_or(Facts::all)};
  take(given, "format", options.format);
  take(given, "sorted", options.sorted);
  take(given, "predicate", options.predicate);
  return options;
}

ClassifyOptions classify_options(const py::dict& given) {
  ClassifyOptions options;
  take(given, "direct", options.direct);
  take(given, "properties", options.properties);
  take(given, "search_seconds", options.search_seconds);
  return options;
}

RunOptions run_options(const py::dict& given) {
  RunOptions options{.chase = chase_of(given).value_or(ChaseVariant::restricted)};
  take(given, "print", options.print);
  take(given, "import_folder", options.import_folder);
  take(given, "export_folder", options.export_folder);
  take(given, "parameters", options.parameters);
  take(given, "max_facts", options.max_facts);
  return options;
}

py::dict as_dict(const Statistics& statistics) {
  std::vector<std::string> contradictions;
  for (const Contradiction& contradiction : statistics.contradictions)
    contradictions.push_back(describe({contradiction}));
  return py::dict("reasoning"_a = to_string(statistics.reasoning), "loaded_facts"_a = statistics.loaded_facts,
                  "derived_facts"_a = statistics.derived_facts, "terms"_a = statistics.terms,
                  "classes"_a = statistics.classes, "properties"_a = statistics.properties,
                  "rules"_a = statistics.user_rules, "bytes_on_disk"_a = statistics.bytes_on_disk,
                  "contradictions"_a = contradictions, "uncovered_axioms"_a = statistics.uncovered_axioms,
                  "unsatisfiable_classes"_a = statistics.unsatisfiable_classes);
}

py::dict as_dict(const ChangeSummary& summary) {
  return py::dict("facts_added"_a = summary.facts_added, "facts_removed"_a = summary.facts_removed,
                  "derived_change"_a = summary.derived_change, "rules_added"_a = summary.rules_added,
                  "rules_removed"_a = summary.rules_removed, "database"_a = as_dict(summary.database));
}

py::dict as_dict(const ValidationSummary& summary) {
  return py::dict("conforms"_a = summary.conforms, "counts"_a = summary.results, "shapes"_a = summary.shapes,
                  "focus_nodes"_a = summary.focus_nodes);
}

}  // namespace stoa::python
