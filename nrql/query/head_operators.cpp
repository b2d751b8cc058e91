#include "nrql/query/head_operators.h"

#include <absl/strings/ascii.h>
#include <fmt/core.h>

#include <algorithm>
#include <array>

namespace stoa::nrql {
namespace {

constexpr auto kAggregates =
    std::to_array<std::string_view>({"SUM", "SUM-DISTINCT", "SUBSTRACT", "SUBSTRACT-DISTINCT", "PROD",
                                     "PROD-DISTINCT", "DIV", "DIV-DISTINCT", "AVG", "MAX", "MIN"});

constexpr auto kOtherOperators = std::to_array<std::string_view>(
    {"ORDER", "ORDER-BY", "LAMBDA", "MINILISP", "DESCRIBE", "INDIVIDUAL-SYNONYMS", "CONCEPT-SYNONYMS"});

// Each also has a form that ends in -FLAT.
constexpr auto kTypeOperators = std::to_array<std::string_view>(
    {"TYPES", "ALL-TYPES", "DIRECT-TYPES", "MOST-SPECIFIC-TYPES", "INSTANTIATORS", "ALL-INSTANTIATORS",
     "DIRECT-INSTANTIATORS", "MOST-SPECIFIC-INSTANTIATORS"});

bool is_type_operator(std::string_view word) {
  constexpr std::string_view kFlat = "-FLAT";
  if (word.ends_with(kFlat)) word.remove_suffix(kFlat.size());
  return std::ranges::count(kTypeOperators, word) != 0;
}

// A declared attribute may have an operator's name.
bool names_property(const Form& entry, const std::function<bool(const std::string& key)>& is_property) {
  return entry.items.size() == 2 && !entry[0].is_list() && !entry[0].is_keyword() && !entry[1].is_list() &&
         is_property(entry[0].name_key("an attribute or a property"));
}

}  // namespace

std::optional<HeadEntry::Kind> projection_kind(std::string_view word) {
  if (word == "TOLD-VALUE-IF-EXISTS" || word == "EXISTING-TOLD-VALUES")
    return HeadEntry::Kind::existing_values;
  for (const std::string_view name :
       {"TOLD-VALUE", "DATATYPE-FILLER", "ANNOTATION", "ANNOTATION-DATATYPE-FILLER"}) {
    if (word.starts_with(name) && (word == name || word.substr(name.size()) == "S"))
      return HeadEntry::Kind::values;
  }
  return std::nullopt;
}

bool is_value_projection(const Form& form) { return projection_kind(form.head()).has_value(); }

void refuse_unsupported_operator(const Form& entry,
                                 const std::function<bool(const std::string& key)>& is_property) {
  // As in ((lambda (x) ...) ?x).
  const bool applies_function = !entry.items.empty() && entry[0].is_list();
  const std::string_view word = applies_function ? entry[0].head() : entry.head();
  const bool is_aggregate = std::ranges::count(kAggregates, word) != 0;
  if (!is_aggregate && !is_type_operator(word) && std::ranges::count(kOtherOperators, word) == 0) return;
  if (names_property(entry, is_property)) return;
  if (word == "LAMBDA" || word == "MINILISP")
    entry.fail(fmt::format("the head operator {} is not supported, since it is MiniLisp",
                           absl::AsciiStrToLower(std::string(word))));
  entry.fail(fmt::format("the {} {} is not supported", is_aggregate ? "aggregate" : "head operator",
                         absl::AsciiStrToLower(std::string(word))));
}

std::optional<Grouping> read_grouping(std::span<const Form> head,
                                      const std::function<bool(const std::string& key)>& is_property,
                                      const std::function<HeadEntry(const Form&)>& add_object) {
  using Kind = Grouping::Entry::Kind;
  const auto is_grouping = [&](const Form& entry) {
    return (entry.head() == "COUNT" || entry.head() == "COUNT-DISTINCT" || entry.head() == "GROUP-BY") &&
           !names_property(entry, is_property);
  };
  if (std::ranges::none_of(head, is_grouping)) return std::nullopt;
  const auto entry_of = [&](Kind kind, std::span<const Form> objects) {
    Grouping::Entry entry{kind, {}, {}};
    for (const Form& object : objects) {
      if (object.is_list()) {
        refuse_unsupported_operator(object, is_property);
        object.fail("a head that counts takes only variables and individuals");
      }
      const HeadEntry added = add_object(object);
      entry.columns.push_back(added.column);
      entry.label += (entry.label.empty() ? "" : " ") + added.label;
    }
    return entry;
  };
  Grouping grouping;
  for (const Form& form : head) {
    if (!is_grouping(form)) continue;
    form.require_arguments(1, Form::kMany);
    if (form.head() != "GROUP-BY") continue;
    if (!grouping.keys.empty()) form.fail("a head has only one group-by");
    grouping.keys = entry_of(Kind::key, form.from(1)).columns;
  }
  for (const Form& form : head) {
    if (!is_grouping(form)) {
      grouping.entries.push_back(entry_of(Kind::key, {&form, 1}));
      if (std::ranges::count(grouping.keys, grouping.entries.back().columns[0]) == 0)
        form.fail("beside an aggregate, this must be in a group-by");
    } else if (form.head() != "GROUP-BY") {
      Grouping::Entry entry =
          entry_of(form.head() == "COUNT" ? Kind::count : Kind::count_distinct, form.from(1));
      entry.label = fmt::format("(:{} {})", form.head(), entry.label);
      grouping.entries.push_back(std::move(entry));
    }
  }
  if (grouping.entries.empty()) head[0].fail("the head has nothing to show of each group");
  return grouping;
}

}  // namespace stoa::nrql
