#include "cli/server/lookups.h"

#include <absl/strings/numbers.h>
#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cassert>
#include <nlohmann/json.hpp>

#include "cli/json_reports.h"
#include "cli/server/suggestions.h"

namespace stoa::cli {
namespace {

using Json = nlohmann::ordered_json;
using Position = Database::Position;

constexpr uint64_t kMostShown = 1000;

std::string printed(const Json& json) {
  return json.dump(-1, ' ', false, Json::error_handler_t::replace) + '\n';
}

std::string required(const Fields& job, const char* name) {
  if (job.count(name) != 1)
    throw Refusal(400, fmt::format("the request must have the parameter '{}' once", name));
  return value_of(job, name);
}

Window window_of(const Fields& job) {
  Window window;
  for (const auto& [name, number] : {std::pair{"offset", &window.offset}, {"limit", &window.limit}}) {
    if (job.contains(name) && !absl::SimpleAtoi(value_of(job, name), number))
      throw Refusal(400, fmt::format("the parameter '{}' is a whole number", name));
  }
  if (window.limit > kMostShown)
    throw Refusal(400, fmt::format("the parameter 'limit' is at most {}", kMostShown));
  return window;
}

Json list_of(std::span<const Fact> facts) {
  Json list = Json::array();
  for (const auto& [subject, predicate, object, is_loaded] : facts)
    list.push_back(
        {{"subject", subject}, {"predicate", predicate}, {"object", object}, {"loaded", is_loaded}});
  return list;
}

std::string resource(const Fields& job, Database& database) {
  const auto side = [&](Position position) {
    const std::vector<Fact> facts = database.facts_about(required(job, "term"), position, kMostShown + 1);
    return Json{{"facts", list_of(std::span(facts).first(std::min<size_t>(facts.size(), kMostShown)))},
                {"more", facts.size() > kMostShown}};
  };
  return printed({{"as_subject", side(Position::subject)}, {"as_object", side(Position::object)}});
}

std::string facts(const Fields& job, Database& database) {
  const std::map<std::string, Position> positions{
      {"subject", Position::subject}, {"predicate", Position::predicate}, {"object", Position::object}};
  const auto position = positions.find(required(job, "as"));
  if (position == positions.end()) throw Refusal(400, "the parameter 'as' is subject, predicate or object");
  Json groups = Json::array();
  for (const FactGroup& group : database.fact_groups(required(job, "term"), position->second, window_of(job),
                                                     value_of(job, "predicate"))) {
    groups.push_back({{"graph", group.graph},
                      {"predicate", group.predicate},
                      {"count", group.count},
                      {"facts", list_of(group.facts)}});
  }
  return printed(groups);
}

Json object_of(const ClassEntry& entry) {
  return {{"names", entry.names},
          {"instances", entry.instances},
          {"children", entry.children},
          {"unsatisfiable", entry.is_unsatisfiable},
          {"stated", entry.is_stated}};
}

Json list_of(const std::vector<ClassEntry>& entries) {
  Json list = Json::array();
  for (const ClassEntry& entry : entries) list.push_back(object_of(entry));
  return list;
}

std::string class_view(const Fields& job, Database& database) {
  const ClassView view = database.class_view(value_of(job, "term"));
  return printed({{"self", view.self ? object_of(*view.self) : Json()},
                  {"equivalents", list_of(view.equivalents)},
                  {"parents", list_of(view.parents)},
                  {"children", list_of(view.children)},
                  {"axioms", view.axioms}});
}

std::string violations(const Fields& job, Database& database) {
  const ViolationList found = database.violations(window_of(job));
  Json list = Json::array();
  for (const Violation& violation : found.violations) {
    Json premises = Json::array();
    for (const auto& [text, fact] : violation.premises) premises.push_back({{"text", text}, {"fact", fact}});
    list.push_back({{"cause", violation.cause}, {"axiom", violation.axiom}, {"premises", premises}});
  }
  return printed({{"count", found.count}, {"violations", list}});
}

std::string search(const Fields& job, Database& database) {
  const std::map<std::string, Sought> kinds{
      {"", Sought::anything}, {"class", Sought::classes}, {"property", Sought::properties}};
  const auto kind = kinds.find(value_of(job, "kind"));
  if (kind == kinds.end()) throw Refusal(400, "the parameter 'kind' is class or property");
  Json list = Json::array();
  for (const auto& [iri, name] : suggest(required(job, "text"), kind->second, window_of(job).limit, database))
    list.push_back({{"iri", iri}, {"name", name}});
  return printed(list);
}

std::string labels(const Fields& job, Database& database) {
  return as_json(database.labels(values_of(job, "term")));
}
std::string prefixes(const Fields& /*job*/, Database& database) { return as_json(database.prefixes()); }
std::string stats(const Fields& /*job*/, Database& database) { return as_json(database.statistics()); }

struct Lookup {
  std::string_view name;
  std::string (*answer)(const Fields&, Database&);
};

constexpr auto kLookups = std::to_array<Lookup>({{"class", class_view},
                                                 {"facts", facts},
                                                 {"labels", labels},
                                                 {"prefixes", prefixes},
                                                 {"resource", resource},
                                                 {"search", search},
                                                 {"stats", stats},
                                                 {"violations", violations}});

}  // namespace

bool is_lookup(std::string_view name) { return std::ranges::count(kLookups, name, &Lookup::name) != 0; }

std::string look_up(std::string_view name, const Fields& job, Database& database) {
  assert(is_lookup(name));
  return std::ranges::find(kLookups, name, &Lookup::name)->answer(job, database);
}

}  // namespace stoa::cli
