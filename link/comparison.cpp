#include "link/comparison.h"

#include <absl/strings/numbers.h>
#include <fmt/core.h>

#include <cmath>

#include "core/unicode.h"
#include "link/measures/tf_idf.h"
#include "link/transformations.h"

namespace stoa::link {
namespace {

struct Measure {
  // A total one has a distance for entities without values too.
  enum Traits : unsigned { plain = 0, of_entities = 1, unbounded = 2, total = 4 };

  std::function<MetricPtr(const Columns2&, const Rule&)> make;
  unsigned traits = plain;
  // Silk has some only to tune its own index, or has one value for them.
  std::vector<std::string_view> parameters;
};

[[noreturn]] void refuse_rule(const Rule& rule, std::string_view cause) {
  throw Fault(rule.place + printable(cause));
}

size_t whole_parameter(const Rule& rule, const std::string& name, size_t usual, size_t least) {
  constexpr size_t kMost = 100;
  size_t number = usual;
  if (rule.parameters.contains(name) &&
      (!absl::SimpleAtoi(rule.parameters.at(name), &number) || number < least || number > kMost))
    refuse_rule(rule, fmt::format("{} is a whole number from {} to {}", name, least, kMost));
  return number;
}

bool is_on(const Rule& rule, const std::string& name) {
  const std::string value = rule.parameters.contains(name) ? rule.parameters.at(name) : "false";
  if (value != "true" && value != "false") refuse_rule(rule, name + " is true or false");
  return value == "true";
}

MetricPtr geographic(const Columns2& columns, const Rule& rule) {
  const std::string unit = rule.parameters.contains("unit") ? rule.parameters.at("unit") : "km";
  if (unit != "km" && unit != "kilometer" && unit != "m" && unit != "meter")
    refuse_rule(rule, "the unit is km, kilometer, m or meter");
  return geographic_metric(
      columns, unit.starts_with('k') ? 1 : 1000,
      is_on(rule, "longitudeFirst") ? FirstCoordinate::longitude : FirstCoordinate::latitude);
}

MetricPtr days_apart(const Columns2& columns, const Rule& rule) {
  return difference_metric(columns,
                           is_on(rule, "requireMonthAndDay") ? Quantity::whole_days : Quantity::days);
}

template <auto kMake, auto... kArguments>
MetricPtr fixed(const Columns2& columns, const Rule& /*rule*/) {
  return kMake(columns, kArguments...);
}

const Measure& measure_of(const Rule& rule) {
  using Measures = std::map<std::string, Measure>;
  static const std::vector<std::string_view> kIndexing{"minChar", "maxChar", "qGramsSize"};
  static const Measure kEquality{fixed<set_metric, Tokens::whole, Overlap::jaccard>};
  static const Measure kGeographic{geographic, Measure::unbounded, {"unit", "curveStyle", "longitudeFirst"}};
  static const Measure kTrigrams{fixed<set_metric, Tokens::padded_trigrams, Overlap::jaccard>};
  static const Measures kSilk{
      {"levenshteinDistance", {fixed<edit_metric, false>, Measure::unbounded, kIndexing}},
      {"levenshtein", {fixed<edit_metric, true>, Measure::plain, kIndexing}},
      {"jaro", {fixed<jaro_metric, false>}},
      {"jaroWinkler", {fixed<jaro_metric, true>}},
      {"equality", kEquality},
      {"inequality", {fixed<inequality_metric>}},
      {"jaccard", {fixed<set_metric, Tokens::values, Overlap::jaccard>, Measure::of_entities}},
      {"dice", {fixed<set_metric, Tokens::values, Overlap::dice>, Measure::of_entities}},
      {"softjaccard",
       {[](const Columns2& columns, const Rule& of) {
          return soft_jaccard_metric(columns, whole_parameter(of, "maxDistance", 1, 0));
        },
        Measure::of_entities,
        {"maxDistance"}}},
      {"qGrams",
       {[](const Columns2& columns, const Rule& of) {
          return q_gram_metric(columns, whole_parameter(of, "q", 2, 1));
        },
        Measure::plain,
        {"q", "minChar", "maxChar"}}},
      {"tfidf",
       {[](const Columns2& columns, const Rule&) { return std::make_unique<TfIdfMetric>(columns); },
        Measure::of_entities | Measure::total}},
      {"num", {fixed<difference_metric, Quantity::number>, Measure::unbounded, {"minValue", "maxValue"}}},
      {"date", {days_apart, Measure::unbounded, {"requireMonthAndDay"}}},
      {"dateTime", {fixed<difference_metric, Quantity::seconds>, Measure::unbounded}},
      {"wgs84", kGeographic}};
  static const Measures kLimes{
      {"levenshtein", {fixed<edit_metric, true>}},
      {"jaro", {fixed<jaro_metric, false>}},
      {"jarowinkler", {fixed<jaro_metric, true>}},
      {"exactmatch", kEquality},
      {"less_than", {fixed<less_than_metric>}},
      {"jaccard", {fixed<set_metric, Tokens::words, Overlap::jaccard>}},
      {"overlap", {fixed<set_metric, Tokens::words, Overlap::smaller>}},
      {"cosine", {fixed<set_metric, Tokens::words, Overlap::cosine>}},
      {"trigram", kTrigrams},
      {"trigrams", kTrigrams},
      {"qgrams", kTrigrams},
      {"euclidean", {fixed<difference_metric, Quantity::number>, Measure::unbounded}},
      {"wgs84", kGeographic},
      {"geo_orthodromic", kGeographic}};
  const Measures& measures = rule.threshold ? kSilk : kLimes;
  const auto found = measures.find(rule.measure);
  if (found == measures.end()) {
    std::string names;
    for (const auto& [name, measure] : measures) names += (names.empty() ? "" : ", ") + name;
    refuse_rule(rule, fmt::format("the measure {} is not supported; there are {}", rule.measure, names));
  }
  for (const auto& [name, value] : rule.parameters) {
    if (std::ranges::count(found->second.parameters, name) == 0)
      refuse_rule(rule, fmt::format("the parameter {} of {} is not supported", name, rule.measure));
  }
  return found->second;
}

}  // namespace

Column Sides::column(size_t side, const Input& input, bool keeps_original) const {
  if (!input.function.empty()) {
    std::vector<Column> arguments;
    for (const Input& inner : input.inputs) arguments.push_back(column(side, inner, keeps_original));
    return transform(input, arguments);
  }
  try {
    Column values = sources[side]->column(input.path);
    return thesaurus.empty() ? std::move(values) : thesaurus.rewrite(values, keeps_original);
  } catch (const Fault& fault) {
    throw Fault(input.place + fault.what(), fault.kind());
  }
}

Comparison::Comparison(const Rule& rule, const Sides& sides, Monitor& monitor) : threshold_(rule.threshold) {
  const Measure& measure = measure_of(rule);
  const bool of_entities = (measure.traits & Measure::of_entities) != 0;
  is_normalised_ = (measure.traits & Measure::unbounded) == 0;
  const bool keeps_original = !of_entities && rule.measure != "inequality";
  const Columns2 columns{sides.column(0, rule.inputs[0], keeps_original),
                         sides.column(1, rule.inputs[1], keeps_original)};
  metric_ = measure.make(columns, rule);
  for (const size_t side : {0U, 1U}) {
    if (columns[side].values() == 0)
      monitor.warn(fmt::format("{}no entity of the {} has a value here", rule.inputs[side].place,
                               side == 0 ? "source" : "target"));
    firsts_[side].push_back(0);
    for (Item entity = 0; entity < columns[side].entities(); ++entity) {
      const auto values = static_cast<Item>(columns[side].items_of(entity).size());
      has_values_[side].push_back(values != 0 || (measure.traits & Measure::total) != 0);
      firsts_[side].push_back(firsts_[side].back() + (of_entities ? 1 : values));
      if (side == 1) owners_.resize(firsts_[side].back(), entity);
    }
  }
}

std::optional<double> Comparison::score(Item source, Item target) const {
  if (!has_values_[0][source] || !has_values_[1][target]) return std::nullopt;
  double distance = INFINITY;
  for (Item own = firsts_[0][source]; own < firsts_[0][source + 1]; ++own) {
    for (Item other = firsts_[1][target]; other < firsts_[1][target + 1]; ++other)
      distance = std::min(distance, metric_->distance(own, other));
  }
  if (!threshold_) return is_normalised_ ? 1 - distance : 1 / (1 + distance);
  return distance == 0 ? 1 : std::max(-1.0, 1 - distance / *threshold_);
}

Metric::Probe Comparison::index(double least_score) const {
  if (least_score <= (threshold_ ? -1 : 0)) return every_target(has_values_[1].size());
  if (least_score > 1) return every_target(0);
  const double limit = threshold_       ? *threshold_ * (1 - least_score)
                       : is_normalised_ ? 1 - least_score
                                        : 1 / least_score - 1;
  return [this, near = metric_->index(limit)](Item source, std::vector<Item>& out) {
    const size_t first = out.size();
    for (Item own = firsts_[0][source]; own < firsts_[0][source + 1]; ++own) near(own, out);
    for (Item& found : std::span(out).subspan(first)) found = owners_[found];
  };
}

}  // namespace stoa::link
