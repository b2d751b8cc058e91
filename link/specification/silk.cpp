// The Silk Link Specification Language, read and written.

#include <absl/strings/match.h>
#include <absl/strings/str_replace.h>
#include <absl/strings/str_split.h>
#include <fmt/core.h>
#include <re2/re2.h>

#include <filesystem>

#include "core/assert.h"
#include "core/iri.h"
#include "link/specification/element.h"

namespace stoa::link {
namespace {

Parameters parameters_of(const Element& element) {
  Parameters parameters;
  for (const Element* parameter : element.all("Param"))
    parameters[parameter->attribute("name")] =
        parameter->attributes.contains("value") ? parameter->attribute("value") : parameter->text;
  return parameters;
}

std::string optional_attribute(const Element& element, const std::string& key) {
  return element.attributes.contains(key) ? element.attribute(key) : "";
}

std::vector<Input> silk_inputs(const Element& element) {
  element.allow_only({"Input", "TransformInput", "Param"});
  std::vector<Input> inputs;
  for (const Element& child : element.children) {
    if (child.name == "TransformInput")
      inputs.push_back(
          {child.place, "", child.attribute("function"), parameters_of(child), silk_inputs(child)});
    if (child.name == "Input") inputs.push_back({child.place, child.attribute("path")});
  }
  return inputs;
}

// Takes the variable off each path, and returns it.
std::string without_variable(Input& input) {
  std::string variable;
  for (Input& inner : input.inputs) variable = without_variable(inner);
  if (input.path.starts_with('?')) {
    const size_t end = std::min(input.path.find_first_of("/\\["), input.path.size());
    variable = input.path.substr(1, end - 1);
    input.path.erase(0, end);
  }
  if (input.path.starts_with('/')) input.path.erase(0, 1);
  return variable;
}

Rule silk_rule(const Element& element, const Task& task) {
  static const std::map<std::string, Rule::Kind> kAggregations{{"min", Rule::Kind::min},
                                                               {"max", Rule::Kind::max},
                                                               {"average", Rule::Kind::average},
                                                               {"quadraticMean", Rule::Kind::quadratic_mean},
                                                               {"geometricMean", Rule::Kind::geometric_mean}};
  Rule rule{.place = element.place, .is_optional = optional_attribute(element, "required") == "false"};
  if (element.attributes.contains("weight")) rule.weight = element.number(element.attribute("weight"));
  if (rule.weight <= 0) element.fail("a weight must be positive");
  if (element.name == "Aggregate") {
    const auto kind = kAggregations.find(element.attribute("type"));
    if (kind == kAggregations.end())
      element.fail(fmt::format(
          "the aggregation {} is not supported; there are min, max, average, quadraticMean and geometricMean",
          element.attribute("type")));
    element.allow_only({"Aggregate", "Compare"});
    if (element.children.empty()) element.fail("an aggregation needs a comparison");
    rule.kind = kind->second;
    for (const Element& child : element.children) {
      rule.operands.push_back(silk_rule(child, task));
      // Silk's minimum needs every operand, whatever its `required` says.
      if (rule.kind == Rule::Kind::min) rule.operands.back().is_optional = false;
    }
    return rule;
  }
  rule.measure = element.attribute("metric");
  rule.parameters = parameters_of(element);
  // Before a comparison had a threshold, these parameters gave the distance that scores 0.
  rule.threshold = 0;
  for (const char* name : {"threshold", "max_days"}) {
    if (const auto old = rule.parameters.extract(name)) rule.threshold = element.number(old.mapped());
  }
  if (element.attributes.contains("threshold"))
    rule.threshold = element.number(element.attribute("threshold"));
  if (rule.threshold < 0) element.fail("a threshold is a distance, so it cannot be negative");
  std::vector<Input> inputs = silk_inputs(element);
  if (inputs.size() != 2) element.fail("a comparison needs two inputs");
  const std::array variables{without_variable(inputs[0]), without_variable(inputs[1])};
  const std::string& target = task.datasets[1].restriction.variable;
  const size_t first = variables[0] == target && variables[1] != target ? 1 : 0;
  rule.inputs = {inputs[first], inputs[1 - first]};
  return rule;
}

// Java's class path starts at the specification's folder, or at one above it. Empty for a remote source.
std::string path_of_url(const std::string& url, const std::string& folder) {
  namespace fs = std::filesystem;
  std::string path;
  if (RE2::FullMatch(url, "classpath:/?(.*)", &path)) {
    std::error_code missing;
    for (fs::path root = fs::absolute(fs::path(folder) / "."); root.has_relative_path();
         root = root.parent_path()) {
      if (fs::exists(root / path, missing)) return (root / path).lexically_normal();
    }
  } else if (RE2::FullMatch(url, "file:(?://)?(.*)", &path)) {
    path = percent_decode(path);
  } else {
    return absl::StrContains(url, "://") ? "" : path_from(folder, url);
  }
  return path_from(folder, path);
}

void read_data_source(const Element& source, const std::string& folder, Dataset& dataset) {
  const Parameters parameters = parameters_of(source);
  if (parameters.contains("url")) dataset.path = path_of_url(parameters.at("url"), folder);
  if (parameters.contains("file")) dataset.path = path_from(folder, parameters.at("file"));
  if (!parameters.contains("properties")) return;
  for (const absl::string_view name :
       absl::StrSplit(parameters.at("properties"), ',', absl::SkipWhitespace()))
    dataset.columns.emplace_back(absl::StripAsciiWhitespace(name));
}

Dataset silk_dataset(const Element& element, const Element& root, const std::string& folder,
                     const Prefixes& prefixes) {
  element.allow_only({"RestrictTo"});
  Dataset dataset{.restriction = {.prefixes = prefixes, .place = element.place}};
  if (element.attributes.contains("var")) dataset.restriction.variable = element.attribute("var");
  if (const std::string type = optional_attribute(element, "typeUri"); !type.empty())
    dataset.restriction.pattern = fmt::format("?{} a <{}> . ", dataset.restriction.variable, type);
  if (const Element* restriction = element.find("RestrictTo"))
    dataset.restriction.pattern += restriction->text;
  for (const Element* sources : root.all("DataSources")) {
    for (const Element& source : sources->children) {
      if (optional_attribute(source, "id") == optional_attribute(element, "dataSource"))
        read_data_source(source, folder, dataset);
    }
  }
  return dataset;
}

void read_filter(const Element& filter, Task& task) {
  for (const auto& [name, value] : filter.attributes) {
    if (name == "threshold") {
      task.threshold = filter.number(value);
    } else if (name == "limit" || name == "targetLimit") {
      if (filter.number(value) < 1 || filter.number(value) > UINT32_MAX) filter.fail("a limit is at least 1");
      task.limits[name == "limit" ? 0 : 1] = static_cast<size_t>(filter.number(value));
    } else if (name == "oneToOne") {
      task.one_to_one = value == "true";
    } else if (name != "unambiguous" || value != "false") {
      filter.fail(fmt::format("the filter's attribute {} is not supported", name));
    }
  }
  if (task.threshold <= -1) filter.fail("every pair has a score of at least -1");
}

Task silk_task(const Element& link, const Element& root, const std::string& folder, const Prefixes& prefixes,
               Monitor& monitor) {
  link.allow_only(
      {"LinkType", "SourceDataset", "TargetDataset", "LinkageRule", "LinkCondition", "Filter", "Outputs"});
  Task task;
  task.datasets = {silk_dataset(link["SourceDataset"], root, folder, prefixes),
                   silk_dataset(link["TargetDataset"], root, folder, prefixes)};
  const Element& rule = link.find("LinkCondition") != nullptr ? link["LinkCondition"] : link["LinkageRule"];
  rule.allow_only({"Aggregate", "Compare", "Filter"});
  if (rule.all("Aggregate").size() + rule.all("Compare").size() != 1)
    rule.fail("a linkage rule has one <Aggregate> or <Compare>");
  task.rule = silk_rule(rule.find("Compare") != nullptr ? rule["Compare"] : rule["Aggregate"], task);
  if (const Element* type = link.find("LinkType")) task.relation = relation_key(*type, prefixes);
  if (rule.attributes.contains("linkType"))
    task.relation = relation_key({.place = rule.place, .text = rule.attribute("linkType")}, prefixes);
  for (const Element* filter : {link.find("Filter"), rule.find("Filter")}) {
    if (filter != nullptr) read_filter(*filter, task);
  }
  // The links that any output would take.
  if (const Element* outputs = link.find("Outputs"); outputs != nullptr && !outputs->children.empty()) {
    double least = 1;
    for (const Element& output : outputs->children)
      least = std::min(least, output.attributes.contains("minConfidence")
                                  ? output.number(output.attribute("minConfidence"))
                                  : -1);
    task.threshold = std::max(task.threshold, least);
    monitor.warn(outputs->place +
                 "these outputs are not written; the links of all go to standard output, or to -o");
  }
  return task;
}

std::string in_xml(const std::string& text) {
  return absl::StrReplaceAll(text, {{"&", "&amp;"}, {"<", "&lt;"}, {">", "&gt;"}, {"\"", "&quot;"}});
}

}  // namespace

std::vector<Task> read_silk(const Element& root, const std::string& folder, Monitor& monitor) {
  root.allow_only({"Prefixes", "DataSources", "Blocking", "Interlinks", "Outputs", "Transforms"});
  for (const Element* transforms : root.all("Transforms")) transforms->allow_only({});
  Prefixes prefixes;
  for (const Element* list : root.all("Prefixes")) {
    for (const Element& prefix : list->children)
      prefixes[prefix.attribute("id")] = prefix.attribute("namespace");
  }
  root["Interlinks"].allow_only({"Interlink"});
  std::vector<Task> tasks;
  for (const Element& link : root["Interlinks"].children)
    tasks.push_back(silk_task(link, root, folder, prefixes, monitor));
  if (tasks.empty()) root["Interlinks"].fail("there is no <Interlink>");
  return tasks;
}

namespace {

std::string spell_task(const Task& task) {
  STOA_ASSERT(task.rule.kind == Rule::Kind::average);
  std::string text = "<Interlink>\n";
  for (const size_t side : {0U, 1U}) {
    const Restriction& restriction = task.datasets[side].restriction;
    const char* name = side == 0 ? "SourceDataset" : "TargetDataset";
    text += restriction.pattern.empty()
                ? fmt::format("  <{}/>\n", name)
                : fmt::format("  <{0} var=\"{1}\"><RestrictTo>{2}</RestrictTo></{0}>\n", name,
                              restriction.variable, in_xml(restriction.pattern));
  }
  text += "  <LinkageRule><Aggregate type=\"average\">\n";
  for (const Rule& rule : task.rule.operands) {
    text += fmt::format(
        "    <Compare metric=\"{}\" threshold=\"{}\" weight=\"{}\"><Input path=\"{}\"/><Input "
        "path=\"{}\"/></Compare>\n",
        rule.measure, rule.threshold.value_or(1), rule.weight, in_xml(rule.inputs[0].path),
        in_xml(rule.inputs[1].path));
  }
  text += fmt::format("  </Aggregate></LinkageRule>\n  <Filter threshold=\"{}\"", task.threshold);
  if (task.limits[0]) text += fmt::format(" limit=\"{}\"", task.limits[0].value());
  if (task.limits[1]) text += fmt::format(" targetLimit=\"{}\"", task.limits[1].value());
  return text + (task.one_to_one ? " oneToOne=\"true\"" : "") + "/>\n</Interlink>";
}

}  // namespace

std::string spell_specification(std::span<const Task> tasks) {
  std::string text = "<Silk><Interlinks>";
  for (const Task& task : tasks) text += spell_task(task);
  return text + "</Interlinks></Silk>\n";
}

}  // namespace stoa::link
