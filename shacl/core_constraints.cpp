#include "shacl/core_constraints.h"

#include <absl/strings/ascii.h>
#include <absl/strings/numbers.h>
#include <fmt/format.h>

#include "core/sorted_sets.h"
#include "core/value/datatypes.h"
#include "core/vocabulary.h"
#include "core/xsd/regex.h"
#include "core/xsd/types.h"
#include "query/planner/forms.h"

namespace stoa::shacl {
namespace {

using Kind = Constraint::Kind;
using planner::call_of;
using planner::expression_of;

QueryExpression constant(std::string key) { return {.term = {std::move(key)}}; }
QueryExpression of_value(std::string_view function) { return call_of(function, {expression_of(kValue)}); }

class CoreReader {
 public:
  CoreReader(Shape& shape, const ShapesGraph& graph, ShapeNaming id_of)
      : shape_(shape), node_(shape.node), graph_(graph), id_of_(id_of) {}

  void read() {
    read_types();
    read_counts();
    read_ranges();
    read_strings();
    read_property_pairs();
    read_logic();
    read_qualified();
    read_enumerations();
    if (graph_.is_set(node_, "sh:closed")) read_closed();
  }

 private:
  // `word` is the parameter, after which its component is named.
  Constraint& add(Kind kind, std::string_view word, const std::string& message) {
    std::string component = fmt::format("{}ConstraintComponent", word);
    component[3] = absl::ascii_toupper(component[3]);
    Constraint& constraint = shape_.constraints.emplace_back(Constraint{kind, graph_.id(component)});
    constraint.messages = {literal_key(message)};
    return constraint;
  }

  void add_condition(std::string_view word, QueryExpression condition, const std::string& message) {
    add(Kind::condition, word, message).condition = std::move(condition);
  }

  Terms iris(std::string_view word) const {
    Terms all = graph_.objects(node_, word);
    for (const TermId term : all) {
      if (!is_iri(graph_.key(term)))
        graph_.fail(node_, fmt::format("{} takes an IRI, not {}", word, graph_.name(term)));
    }
    return all;
  }

  std::optional<uint64_t> number(std::string_view word) const {
    const std::optional<TermId> term = graph_.object(node_, word);
    if (!term) return std::nullopt;
    const std::string key = graph_.key(*term);
    uint64_t value = 0;
    const bool is_whole = is_literal(key) && datatype_within(split_literal(key).datatype, xsd::kInteger);
    if (!is_whole || !absl::SimpleAtoi(graph_.text(*term, node_), &value))
      graph_.fail(node_, fmt::format("{} takes an integer of 0 or more, not {}", word, graph_.name(*term)));
    return value;
  }

  std::string names(const Terms& terms) const {
    constexpr size_t kMostShown = 8;
    std::vector<std::string> shown;
    for (const TermId term : std::span(terms).first(std::min(terms.size(), kMostShown)))
      shown.push_back(graph_.name(term));
    return fmt::format("{}{}", fmt::join(shown, ", "), terms.size() > kMostShown ? ", ..." : "");
  }

  std::string shape_in_words(TermId shape) const {
    return is_blank(graph_.key(shape)) ? "the nested shape" : graph_.name(shape);
  }

  void read_types() {
    for (const TermId type : iris("sh:class"))
      add(Kind::instance, "sh:class", "The value is no instance of " + graph_.name(type)).terms = {type};
    for (const TermId datatype : iris("sh:datatype")) {
      const std::string key = graph_.key(datatype);
      QueryExpression condition = call_of("=", {of_value("DATATYPE"), constant(key)});
      if (iri_of(key) != xsd::kString) condition = call_of("&&", {condition, of_value(kWellTypedFunction)});
      add_condition("sh:datatype", std::move(condition), "The value is no valid " + graph_.name(datatype));
    }
    for (const TermId kind : iris("sh:nodeKind")) read_node_kind(kind);
  }

  void read_node_kind(TermId kind) {
    struct NodeKind {
      const char* word;
      const char* test;
      bool is_negated;
      const char* message;
    };
    for (const auto& [word, test, is_negated, message] :
         {NodeKind{"sh:IRI", "ISIRI", false, "The value is no IRI"},
          {"sh:BlankNode", "ISBLANK", false, "The value is no blank node"},
          {"sh:Literal", "ISLITERAL", false, "The value is no literal"},
          {"sh:BlankNodeOrIRI", "ISLITERAL", true, "The value is a literal"},
          {"sh:BlankNodeOrLiteral", "ISIRI", true, "The value is an IRI"},
          {"sh:IRIOrLiteral", "ISBLANK", true, "The value is a blank node"}}) {
      if (kind == graph_.id(word))
        return add_condition("sh:nodeKind", is_negated ? call_of("!", {of_value(test)}) : of_value(test),
                             message);
    }
    graph_.fail(node_, fmt::format("{} is no kind of node", graph_.name(kind)));
  }

  void read_counts() {
    if (const std::optional<uint64_t> least = number("sh:minCount"); least.value_or(0) != 0) {
      const std::string message =
          *least == 1 ? "There is no value" : fmt::format("There are fewer than {} values", *least);
      add(Kind::min_count, "sh:minCount", message).count = *least;
    }
    if (const std::optional<uint64_t> most = number("sh:maxCount")) {
      const std::string message = *most == 0   ? "There may be no value"
                                  : *most == 1 ? "There is more than one value"
                                               : fmt::format("There are more than {} values", *most);
      add(Kind::max_count, "sh:maxCount", message).count = *most;
    }
  }

  void read_ranges() {
    for (const auto& [word, comparison] : {std::pair{"sh:minExclusive", ">"},
                                           {"sh:minInclusive", ">="},
                                           {"sh:maxExclusive", "<"},
                                           {"sh:maxInclusive", "<="}}) {
      for (const TermId bound : graph_.objects(node_, word)) {
        const std::string key = graph_.key(bound);
        if (!is_literal(key))
          graph_.fail(node_, fmt::format("{} takes a literal, not {}", word, graph_.name(bound)));
        std::vector sides{expression_of(kValue), constant(key)};
        if (xsd::type_of(split_literal(key).datatype) == xsd::Type::date_time)
          sides = {call_of(kSchemaOrderFunction, sides), constant(literal_key("0", xsd::kInteger))};
        add_condition(word, call_of(comparison, sides),
                      fmt::format("The value is not {} {}", comparison, graph_.name(bound)));
      }
    }
  }

  void read_strings() {
    for (const auto& [word, comparison, outcome] :
         {std::tuple{"sh:minLength", ">=", "fewer"}, {"sh:maxLength", "<=", "more"}}) {
      const std::optional<uint64_t> length = number(word);
      if (!length) continue;
      const QueryExpression bound = constant(literal_key(std::to_string(*length), xsd::kInteger));
      add_condition(word, call_of(comparison, {call_of("STRLEN", {of_value("STR")}), bound}),
                    fmt::format("The value has {} than {} characters", outcome, *length));
    }
    for (const TermId pattern : graph_.objects(node_, "sh:pattern")) read_pattern(pattern);
    for (const TermId list : graph_.objects(node_, "sh:languageIn")) {
      const Terms ranges = graph_.list(list, node_);
      std::vector tests{constant(literal_key("false", xsd::kBoolean))};
      for (const TermId range : ranges)
        tests.push_back(
            call_of("LANGMATCHES", {of_value("LANG"), constant(literal_key(graph_.text(range, node_)))}));
      add_condition("sh:languageIn", call_of("||", tests),
                    "The value's language is none of " + names(ranges));
    }
    if (graph_.is_set(node_, "sh:uniqueLang"))
      add(Kind::unique_languages, "sh:uniqueLang", "Several values have the language {?language}");
  }

  void read_pattern(TermId literal) {
    const std::string pattern = graph_.text(literal, node_);
    const std::optional<TermId> stated = graph_.object(node_, "sh:flags");
    const std::string flags = stated ? graph_.text(*stated, node_) : "";
    if (const xsd::Regex regex(pattern, flags); !regex.ok())
      graph_.fail(node_,
                  fmt::format("the pattern {} cannot be used: {}", graph_.name(literal), regex.problem()));
    std::vector arguments{of_value("STR"), constant(literal_key(pattern))};
    if (!flags.empty()) arguments.push_back(constant(literal_key(flags)));
    add_condition("sh:pattern", call_of("REGEX", arguments),
                  "The value does not match " + graph_.name(literal));
  }

  void read_property_pairs() {
    for (const TermId other : iris("sh:equals"))
      add(Kind::equals, "sh:equals", "The values differ from those of " + graph_.name(other)).terms = {other};
    for (const TermId other : iris("sh:disjoint"))
      add(Kind::disjoint, "sh:disjoint", "The value is also one of " + graph_.name(other)).terms = {other};
    for (const auto& [word, comparison] : {std::pair{"sh:lessThan", "<"}, {"sh:lessThanOrEquals", "<="}}) {
      for (const TermId other : iris(word)) {
        Constraint& constraint = add(Kind::compared, word,
                                     fmt::format("The value is not {} {{?other}}, which is a value of {}",
                                                 comparison, graph_.name(other)));
        constraint.terms = {other};
        constraint.condition = call_of(comparison, {expression_of(kValue), expression_of(kOther)});
      }
    }
  }

  std::vector<ShapeId> ids_of(const Terms& shapes) const {
    std::vector<ShapeId> ids;
    for (const TermId shape : shapes) {
      if (is_literal(graph_.key(shape)))
        graph_.fail(node_, fmt::format("{} is no shape", graph_.name(shape)));
      ids.push_back(id_of_(shape));
    }
    return ids;
  }

  void read_logic() {
    for (const auto& [word, kind, message] :
         {std::tuple{"sh:and", Kind::all, "The value does not conform to all shapes of sh:and"},
          {"sh:or", Kind::any, "The value conforms to no shape of sh:or"},
          {"sh:xone", Kind::one, "The value does not conform to just one shape of sh:xone"}}) {
      for (const TermId list : graph_.objects(node_, word))
        add(kind, word, message).shapes = ids_of(graph_.list(list, node_));
    }
    for (const auto& [word, kind, message] :
         {std::tuple{"sh:not", Kind::none, "The value conforms to "},
          {"sh:node", Kind::all, "The value does not conform to "},
          {"sh:property", Kind::property, "The value does not conform to "}}) {
      for (const TermId shape : graph_.objects(node_, word)) {
        if (kind == Kind::property && graph_.objects(shape, "sh:path").empty() &&
            !graph_.is_set(shape, "sh:deactivated"))
          graph_.fail(shape, "a value of sh:property needs a sh:path");
        add(kind, word, message + shape_in_words(shape)).shapes = ids_of({shape});
      }
    }
  }

  Terms siblings_of(TermId own) const {
    Terms siblings;
    for (const TermId parent : graph_.subjects("sh:property", node_)) {
      for (const TermId property : graph_.objects(parent, "sh:property"))
        append(siblings, graph_.objects(property, "sh:qualifiedValueShape"));
    }
    std::erase(siblings, own);
    return siblings;
  }

  void read_qualified() {
    const std::optional<TermId> qualifier = graph_.object(node_, "sh:qualifiedValueShape");
    if (!qualifier) return;
    Terms shapes{*qualifier};
    if (graph_.is_set(node_, "sh:qualifiedValueShapesDisjoint")) append(shapes, siblings_of(*qualifier));
    for (const auto& [word, kind, outcome] : {std::tuple{"sh:qualifiedMinCount", Kind::min_count, "Fewer"},
                                              {"sh:qualifiedMaxCount", Kind::max_count, "More"}}) {
      const std::optional<uint64_t> count = number(word);
      if (!count || (kind == Kind::min_count && *count == 0)) continue;
      Constraint& constraint =
          add(kind, word,
              fmt::format("{} than {} value(s) conform to {}", outcome, *count, shape_in_words(*qualifier)));
      constraint.count = *count;
      constraint.shapes = ids_of(shapes);
    }
  }

  void read_enumerations() {
    for (const TermId value : graph_.objects(node_, "sh:hasValue"))
      add(Kind::has_value, "sh:hasValue", "No value is " + graph_.name(value)).terms = {value};
    for (const TermId list : graph_.objects(node_, "sh:in")) {
      const Terms members = graph_.list(list, node_);
      add(Kind::member, "sh:in", "The value is none of " + names(members)).terms = members;
    }
  }

  void read_closed() {
    Terms allowed;
    for (const TermId property : graph_.objects(node_, "sh:property"))
      append(allowed, graph_.objects(property, "sh:path"));
    for (const TermId list : graph_.objects(node_, "sh:ignoredProperties"))
      append(allowed, graph_.list(list, node_));
    add(Kind::closed, "sh:closed", "The shape is closed, and does not have this property").terms = allowed;
  }

  Shape& shape_;
  TermId node_;
  const ShapesGraph& graph_;
  ShapeNaming id_of_;
};

}  // namespace

void add_core_constraints(Shape& shape, const ShapesGraph& graph, ShapeNaming id_of) {
  CoreReader(shape, graph, id_of).read();
}

}  // namespace stoa::shacl
