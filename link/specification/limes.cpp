// LIMES's XML configuration, with its languages for properties and for metrics.

#include <absl/strings/ascii.h>
#include <absl/strings/match.h>
#include <absl/strings/str_split.h>
#include <fmt/core.h>
#include <re2/re2.h>

#include "link/specification/element.h"

namespace stoa::link {
namespace {

using Properties = std::map<std::string, Input>;  // by the name that the metric uses

// Such as `lowercase` or `replace(a,b)`.
Input preprocessed(Input input, const std::string& call, const Element& element) {
  static const std::map<std::string, std::string> kFunctions{
      {"lowercase", "lowerCase"},     {"uppercase", "upperCase"},
      {"cleaniri", "stripUriPrefix"}, {"regularalphabet", "removeSpecialCharsButBlanks"},
      {"replace", "replace"},         {"regexreplace", "regexReplace"}};
  std::string name;
  std::string first;
  std::string second;
  if (!RE2::FullMatch(call, R"(\s*(\w+)(?:\((.*),([^,]*)\))?\s*)", &name, &first, &second))
    element.fail(fmt::format("the function {} is not supported", call));
  absl::AsciiStrToLower(&name);
  if (name == "nolang") return input;  // only lexical forms are compared anyway
  if (name == "uriasstring") {
    const Input local{element.place, "", "stripUriPrefix", {}, {std::move(input)}};
    return {element.place, "", "replace", {{"search", "_"}, {"replace", " "}}, {local}};
  }
  static const std::map<std::string, std::string> kRemoved{{"number", "[^0-9.-]"},
                                                           {"removebraces", R"(\s*\([^)]*\))"}};
  if (kRemoved.contains(name))
    return {element.place, "", "regexReplace", {{"regex", kRemoved.at(name)}}, {std::move(input)}};
  if (!kFunctions.contains(name)) element.fail(fmt::format("the function {} is not supported", name));
  Input outer{element.place, "", kFunctions.at(name)};
  if (name.ends_with("replace"))
    outer.parameters = {{name == "replace" ? "search" : "regex", first}, {"replace", second}};
  outer.inputs.push_back(std::move(input));
  return outer;
}

// LIMES lets a whole IRI stand without angle brackets.
std::string with_brackets(std::string text) {
  RE2::GlobalReplace(&text, R"((^|\s)(https?://[^\s<>"]*[^\s<>".]))", R"(\1<\2>)");
  return text;
}

// Such as `concat(a, b, glue=",") RENAME c`, or `split(a, splitChar=".") RENAME b,c`.
void add_function(const Element& element, const std::string& variable, Properties& properties) {
  std::string name;
  std::string arguments;
  std::string keyword;
  std::string value;
  std::string results;
  if (!RE2::FullMatch(element.text, R"re((?s)(\w+)\((.*?)(?:,\s*(\w+)\s*=\s*"(.*)"\s*)?\)\s*RENAME\s+(.+))re",
                      &name, &arguments, &keyword, &value, &results))
    element.fail("expected a function of properties, and then RENAME");
  absl::AsciiStrToLower(&name);
  const auto names_in = [&](const std::string& list) {
    std::vector<std::string> names;
    for (const absl::string_view one : absl::StrSplit(list, ','))
      names.push_back(variable + std::string(absl::StripAsciiWhitespace(one)));
    return names;
  };
  std::vector<Input> inputs;
  for (const std::string& argument : names_in(arguments)) {
    if (!properties.contains(argument)) element.fail(argument + " is no <PROPERTY>");
    inputs.push_back(properties.at(argument));
  }
  const std::vector<std::string> names = names_in(results);
  if (name == "split" && keyword == "splitChar" && !value.empty() && inputs.size() == 1) {
    for (size_t i = 0; i < names.size(); ++i) {
      properties[names[i]] = {
          element.place,
          "",
          "part",
          {{"separator", value}, {"index", std::to_string(i)}, {"parts", std::to_string(names.size())}},
          inputs};
    }
  } else if (name == "concat" && (keyword.empty() || keyword == "glue") && names.size() == 1) {
    properties[names[0]] = {element.place, "", "concat", {{"glue", value}}, inputs};
  } else if (name == "towktpoint" && keyword.empty() && inputs.size() == 2 && names.size() == 1) {
    properties[names[0]] = {element.place, "", "concat", {{"glue", " "}}, inputs};
  } else {
    element.fail(
        fmt::format("the function {} is not supported so; there are concat, split and toWktPoint", name));
  }
}

Dataset limes_dataset(const Element& element, const std::string& folder, const Prefixes& prefixes,
                      Properties& properties) {
  element.allow_only({"ID", "ENDPOINT", "VAR", "PAGESIZE", "RESTRICTION", "PROPERTY", "OPTIONAL_PROPERTY",
                      "TYPE", "GRAPH", "FUNCTION"});
  const std::string& variable = element["VAR"].text;
  Dataset dataset{
      .restriction = {variable.substr(variable.starts_with('?') ? 1 : 0), "", prefixes, element.place}};
  if (const Element* endpoint = element.find("ENDPOINT");
      endpoint != nullptr && !absl::StrContains(endpoint->text, "://") && !endpoint->text.empty())
    dataset.path = path_from(folder, endpoint->text);
  if (const Element* graph = element.find("GRAPH"); graph != nullptr && !graph->text.empty())
    dataset.restriction.graph = relation_key(*graph, prefixes);
  for (const Element* restriction : element.all("RESTRICTION")) {
    if (!restriction->text.empty())
      dataset.restriction.pattern +=
          with_brackets(restriction->text) + (restriction->text.ends_with('.') ? "\n" : " .\n");
  }
  for (const Element& property : element.children) {
    if (!property.name.ends_with("PROPERTY")) continue;
    std::string path;
    std::string functions;
    std::string name;
    if (!RE2::FullMatch(property.text, R"((?s)(.+?)(?:\s+AS\s+(.+?))?(?:\s+RENAME\s+(\S+))?)", &path,
                        &functions, &name))
      property.fail("expected a property");
    Input input{property.place, with_brackets(path)};
    if (property.name == "PROPERTY") dataset.required.push_back(input);
    for (const absl::string_view call : absl::StrSplit(functions, "->", absl::SkipEmpty()))
      input = preprocessed(std::move(input), std::string(call), property);
    properties[dataset.restriction.variable + '.' + (name.empty() ? path : name)] = std::move(input);
  }
  for (const Element* function : element.all("FUNCTION"))
    add_function(*function, dataset.restriction.variable + '.', properties);
  return dataset;
}

// METRIC = [NUMBER *] NAME ( METRIC , METRIC | PROPERTY , PROPERTY ) [| NUMBER]
class MetricParser {
 public:
  MetricParser(const Element& element, const std::array<Properties, 2>& properties)
      : element_(element), properties_(properties), rest_(element.text) {}

  Rule run() {
    Rule rule = metric(0);
    if (!rest_.empty()) fail("expected the metric's end");
    return rule;
  }

 private:
  [[noreturn]] void fail(std::string_view cause) const {
    element_.fail(fmt::format("{}, at \"{}\"", cause, rest_.substr(0, 30).as_string()));
  }

  Rule metric(size_t depth) {
    static const std::map<std::string, Rule::Kind> kOperators{
        {"and", Rule::Kind::min},    {"min", Rule::Kind::min},      {"or", Rule::Kind::max},
        {"max", Rule::Kind::max},    {"add", Rule::Kind::sum},      {"minus", Rule::Kind::minus},
        {"diff", Rule::Kind::minus}, {"xor", Rule::Kind::exclusive}};
    constexpr size_t kDeepest = 100;
    if (depth > kDeepest)
      element_.fail(fmt::format("the metric is nested more than {} levels deep", kDeepest), FaultKind::limit);
    Rule rule{.place = element_.place};
    RE2::Consume(&rest_, R"(\s*(\d*\.?\d+)\s*\*)", &rule.weight);
    std::string name;
    if (!RE2::Consume(&rest_, R"(\s*(\w+)\s*\()", &name)) fail("expected a measure or an operator");
    absl::AsciiStrToLower(&name);
    if (const auto kind = kOperators.find(name); kind != kOperators.end()) {
      rule.kind = kind->second;
      rule.operands.push_back(metric(depth + 1));
      if (!RE2::Consume(&rest_, ",")) fail("expected a comma");
      rule.operands.push_back(metric(depth + 1));
    } else {
      rule.measure = name;
      read_properties(rule);
    }
    if (!RE2::Consume(&rest_, R"(\)\s*)")) fail("expected )");
    RE2::Consume(&rest_, R"(\|\s*(\d*\.?\d+)\s*)", &rule.at_least);
    if (rule.weight <= 0) fail("a factor must be positive");
    return rule;
  }

  void read_properties(Rule& rule) {
    std::array<std::string, 2> names;
    if (!RE2::Consume(&rest_, R"(\s*\??([^,()]+?)\s*,\s*\??([^,()]*[^,()\s])\s*)", names.data(), &names[1]))
      fail("expected two properties");
    if (!properties_[0].contains(names[0]) && properties_[0].contains(names[1]))
      std::swap(names[0], names[1]);
    for (const size_t side : {0U, 1U}) {
      if (!properties_[side].contains(names[side]))
        element_.fail(
            fmt::format("{} is no <PROPERTY> of the {}", names[side], side == 0 ? "source" : "target"));
      rule.inputs[side] = properties_[side].at(names[side]);
    }
  }

  const Element& element_;
  const std::array<Properties, 2>& properties_;
  re2::StringPiece rest_;
};

}  // namespace

Task read_limes(const Element& root, const std::string& folder, Monitor& monitor) {
  root.allow_only(
      {"PREFIX", "SOURCE", "TARGET", "METRIC", "ACCEPTANCE", "REVIEW", "EXECUTION", "GRANULARITY", "OUTPUT"});
  Prefixes prefixes;
  for (const Element* prefix : root.all("PREFIX"))
    prefixes[(*prefix)["LABEL"].text] = (*prefix)["NAMESPACE"].text;
  Task task;
  std::array<Properties, 2> properties;
  task.datasets = {limes_dataset(root["SOURCE"], folder, prefixes, properties[0]),
                   limes_dataset(root["TARGET"], folder, prefixes, properties[1])};
  task.rule = MetricParser(root["METRIC"], properties).run();
  const Element& acceptance = root["ACCEPTANCE"];
  task.threshold = acceptance["THRESHOLD"].number(acceptance["THRESHOLD"].text);
  if (task.threshold <= 0) acceptance.fail("the threshold must be above 0, which every pair has");
  if (const Element* relation = acceptance.find("RELATION"))
    task.relation = relation_key(*relation, prefixes);
  if (acceptance.find("FILE") != nullptr || root.find("REVIEW") != nullptr)
    monitor.warn(
        acceptance.place +
        "the accepted links go to standard output, or to -o; no other file is written, and none for review");
  return task;
}

}  // namespace stoa::link
