#include "loaders/jsonld/node_statements.h"

#include <fmt/core.h>

#include <cmath>

#include "core/iri.h"
#include "core/vocabulary.h"
#include "core/xsd/numeral.h"
#include "loaders/text/tokens.h"

namespace stoa::jsonld {
namespace {

constexpr std::string_view kJsonDatatype = "http://www.w3.org/1999/02/22-rdf-syntax-ns#JSON";

std::string key_of_number(const Json& value, std::string_view datatype) {
  constexpr double kLeastDouble = 1e21;
  const double number = number_of(value);
  if (datatype == xsd::kDouble || std::floor(number) != number || std::abs(number) >= kLeastDouble)
    return literal_key(xsd::canonical_floating(number, xsd::Type::float64),
                       datatype.empty() ? xsd::kDouble : datatype);
  // A double would lose the last digits of a long one.
  const bool is_plain = value.text.find_first_of(".eE") == std::string::npos;
  const std::string digits = number == 0 ? "0" : is_plain ? value.text : fmt::format("{:.0f}", number);
  return literal_key(digits, datatype.empty() ? xsd::kInteger : datatype);
}

// An empty key stands for a term that RDF does not allow. The statements with it are left out.
class NodeWriter {
 public:
  NodeWriter(uint64_t place, Reading& reading, Documents& documents, StatementBatch& batch)
      : place_(place), reading_(reading), documents_(documents), batch_(batch) {}

  // Returns its key.
  std::string add_node(const Item& node) {
    const std::string subject = node.id ? key_of_name(*node.id, node.at) : new_blank_node();
    for (const std::string& type : node.types) add(subject, rdf::kType, key_of_name(type, node.at));
    for (const Property& property : node.properties) {
      const std::string predicate = key_of_predicate(property);
      const Use use = subject.empty() || predicate.empty() ? Use::left_out : Use::stated;
      for (const Item& value : property.values) add(subject, predicate, add_object(value, use));
    }
    for (const Property& property : node.reverse) {
      const std::string predicate = key_of_predicate(property);
      for (const Item& value : property.values) add(add_node(value), predicate, subject);
    }
    if (node.included) add_nodes(*node.included);
    if (node.graph) {
      std::optional<std::string> outer = std::exchange(graph_, subject);
      add_nodes(*node.graph);
      graph_ = std::move(outer);
    }
    return subject;
  }

  void add_nodes(const Items& items) {
    for (const Item& item : items) {
      if (item.is_node()) {
        add_node(item);
      } else {
        documents_.note_left_out(item.at, "a graph holds nodes, so this value is left out");
      }
    }
  }

 private:
  enum class Use { stated, left_out };

  void add(std::string_view subject, std::string_view predicate, std::string_view object) {
    if (subject.empty() || predicate.empty() || object.empty() || (graph_ && graph_->empty())) return;
    batch_.add_copy(subject, predicate, object, graph_ ? std::string_view(*graph_) : "");
  }

  std::string new_blank_node() { return reading_.blank_key(fmt::format("@{}.{}", place_, unlabelled_++)); }

  std::string key_of_name(const std::string& name, const char* at) {
    // The labels that start with @ are our own.
    if (is_blank_identifier(name))
      return reading_.blank_key(name.starts_with("_:@") || name.starts_with("_:_:") ? name : name.substr(2));
    const bool is_clean = is_clean_iri(name);
    const bool is_well_formed = is_clean && name.find('#') == name.rfind('#');
    if (!is_absolute_iri(name) || (!is_well_formed && reading_.options().strict)) {
      documents_.note_left_out(
          at, "this has a name that is no absolute IRI, so the statements with that are left out");
      return "";
    }
    if (!is_clean) documents_.tolerate(at, why_unclean(name));
    return iri_key(name);
  }

  std::string key_of_predicate(const Property& property) {
    if (!is_blank_identifier(property.iri)) return key_of_name(property.iri, property.at);
    documents_.note_left_out(property.at, "a blank node cannot be a property in RDF, so this is left out");
    return "";
  }

  std::string add_object(const Item& item, Use use) {
    if (item.is_node()) return add_node(item);
    if (!item.list) return key_of_value(item);
    std::string rest(rdf::kNil);
    for (auto member = item.list->rbegin(); member != item.list->rend(); ++member) {
      const std::string cell = use == Use::stated ? new_blank_node() : "";
      add(cell, rdf::kFirst, add_object(*member, use));
      add(cell, rdf::kRest, rest);
      rest = cell;
    }
    return rest;
  }

  std::string key_of_value(const Item& item) {
    const Json& value = *item.value;
    const std::string_view datatype = item.types.empty() ? "" : std::string_view(item.types[0]);
    if (datatype == "@json") return literal_key(canonical_json(value), kJsonDatatype);
    if (!datatype.empty() && key_of_name(item.types[0], item.at).empty()) return "";
    if (item.has_direction)
      documents_.note_left_out(item.at, "RDF 1.1 has no base direction, so that is left out");
    if (language_tag_length(item.language) != item.language.size() || datatype == xsd::kLangString) {
      documents_.note_left_out(item.at, "this value has no valid language tag, so it is left out");
      return "";
    }
    if (!item.language.empty()) return language_key(value.text, item.language);
    std::string key = value.kind == Json::Kind::number         ? key_of_number(value, datatype)
                      : value.is_boolean() && datatype.empty() ? literal_key(value.text, xsd::kBoolean)
                                                               : literal_key(value.text, datatype);
    if (!datatype.empty()) documents_.check_literal(item.at, key);
    return key;
  }

  uint64_t place_;
  uint64_t unlabelled_ = 0;
  std::optional<std::string> graph_;  // none for the default one
  Reading& reading_;
  Documents& documents_;
  StatementBatch& batch_;
};

}  // namespace

void add_statements(const Items& nodes, uint64_t place, Reading& reading, Documents& documents,
                    StatementBatch& batch) {
  NodeWriter(place, reading, documents, batch).add_nodes(nodes);
}

}  // namespace stoa::jsonld
