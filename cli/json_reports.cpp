#include "cli/json_reports.h"

#include <nlohmann/json.hpp>

#include "cli/listings.h"
#include "cli/reports.h"

namespace stoa::cli {
namespace {

using Json = nlohmann::ordered_json;

// A file's name need not be UTF-8.
std::string printed(const Json& json) {
  return json.dump(2, ' ', false, Json::error_handler_t::replace) + '\n';
}

Json object_of(const Statistics& statistics) {
  Json contradictions = Json::array();
  for (const auto& [cause, count, examples] : statistics.contradictions) {
    contradictions.push_back({{"cause", cause}, {"count", count}, {"examples", examples}});
  }
  const std::string unchecked = unchecked_parts(statistics);
  return {{"format_version", statistics.format_version},
          {"reasoning", to_string(statistics.reasoning)},
          {"union_graphs", statistics.union_graphs},
          {"loaded_facts", statistics.loaded_facts},
          {"derived_facts", statistics.derived_facts},
          {"terms", statistics.terms},
          {"classes", statistics.classes},
          {"properties", statistics.properties},
          {"merged_names", statistics.merged_names},
          {"ontology_rules", statistics.ontology_rules},
          {"demanded_rules", statistics.demanded_rules},
          {"user_rules", statistics.user_rules},
          {"bytes_on_disk", statistics.bytes_on_disk},
          {"consistent", statistics.contradictions.empty()},
          {"unchecked", unchecked.empty() ? Json() : Json(unchecked)},
          {"refuses_contradictions", statistics.refuses_contradictions},
          {"contradictions", contradictions},
          {"unsatisfiable_classes", statistics.unsatisfiable_classes},
          {"unsatisfiable_roots", statistics.unsatisfiable_roots},
          {"undecided", statistics.undecided},
          {"uncovered_axioms", statistics.uncovered_axioms},
          {"uncovered_texts", statistics.uncovered_texts},
          {"complete", statistics.uncovered_axioms.empty()}};
}

}  // namespace

std::string as_json(const Statistics& statistics) { return printed(object_of(statistics)); }

std::string as_json(const Statistics& statistics, const Contents& contents) {
  const auto term = [](const Contents::Name& name) { return name.term.empty() ? Json() : Json(name.term); };
  Json lists{{"triples", contents.triples}};
  for (const char* name : {"classes", "properties", "links", "graphs", "predicates"})
    lists[name] = Json::array();
  for (const auto& [name, count] : contents.classes)
    lists["classes"].push_back({{"class", name.term}, {"instances", count}});
  for (const auto& [name, triples, subjects, objects] : contents.properties) {
    lists["properties"].push_back(
        {{"property", name.term}, {"triples", triples}, {"subjects", subjects}, {"objects", objects}});
  }
  for (const Contents::Link& link : contents.links) {
    lists["links"].push_back({{"from", term(link.from)},
                              {"property", link.property.term},
                              {link.is_to_literals ? "datatype" : "to", term(link.to)},
                              {"triples", link.triples}});
  }
  for (const auto& [name, count] : contents.graphs)
    lists["graphs"].push_back({{"graph", name.term}, {"triples", count}});
  for (const auto& [name, arity, facts] : contents.predicates)
    lists["predicates"].push_back({{"predicate", name.term}, {"arity", arity}, {"facts", facts}});
  Json json = object_of(statistics);
  json["contents"] = std::move(lists);
  return printed(json);
}

std::string as_json(const std::vector<SourceSummary>& sources) {
  Json list = Json::array();
  for (const SourceSummary& source : sources) {
    list.push_back({{"name", source.name},
                    {"graph", source.graph.empty() ? Json() : Json(source.graph)},
                    {"kind", to_string(source.kind)},
                    {"state", to_string(source.state)},
                    {"facts", source.facts},
                    {"rules", source.rules},
                    {"files", source.files}});
  }
  return printed({{"sources", list}});
}

std::string as_json(const std::vector<RuleSummary>& rules) {
  Json list = Json::array();
  for (const RuleSummary& rule : rules) {
    list.push_back({{"file", rule.file.empty() ? Json() : Json(rule.file)},
                    {"line", rule.file.empty() ? Json() : Json(rule.line)},
                    {"rule", rule.text},
                    {"matches", rule.matches},
                    {"new_facts", rule.new_facts},
                    {"seconds", rule.seconds}});
  }
  return printed({{"rules", list}});
}

std::string as_json(const std::map<std::string, std::string>& texts) { return printed(texts); }

std::string as_json(const ChangeSummary& summary, const std::optional<std::vector<std::string>>& warnings) {
  Json json = object_of(summary.database);
  if (warnings) json["warnings"] = *warnings;
  Json seconds = Json::object();
  Json profile = Json::object();
  for (const PhaseTime& phase : summary.timing.phases) {
    seconds[phase.name] = phase.seconds;
    profile[phase.name] = {{"threads", phase.threads},
                           {"work", phase.work_seconds},
                           {"serial", phase.serial_seconds},
                           {"longest_task", phase.longest_task_seconds},
                           {"critical_path", phase.critical_path_seconds},
                           {"waiting", phase.waiting_seconds}};
  }
  json["change"] = {{"files", summary.files},
                    {"files_unchanged", summary.files_unchanged},
                    {"sources_dropped", summary.sources_dropped},
                    {"facts_added", summary.facts_added},
                    {"facts_removed", summary.facts_removed},
                    {"derived_change", summary.derived_change},
                    {"rules_added", summary.rules_added},
                    {"rules_removed", summary.rules_removed},
                    {"recomputed", summary.recomputed.empty() ? Json() : Json(summary.recomputed)},
                    {"rounds", summary.timing.rounds},
                    {"seconds", seconds},
                    {"profile", profile}};
  return printed(json);
}

}  // namespace stoa::cli
