// Triplify's queries as triples maps. The first column makes the subject, and the others' names are
// properties.

#include <fmt/core.h>

#include "core/iri.h"
#include "core/unicode.h"
#include "core/vocabulary.h"
#include "loaders/mapping/php_settings.h"
#include "loaders/mapping/readers.h"

namespace stoa::mapping {
namespace {

constexpr size_t kLongestPostgresqlName = 63;

class TriplifyReader {
 public:
  TriplifyReader(std::map<std::string, PhpValue> settings, const sql::Address& source, std::string base,
                 OpenMapping& open)
      : settings_(std::move(settings)), source_(source), base_(std::move(base)), open_(open) {
    open_.prefixes = {{"rdf", std::string(rdf::kNamespace)},
                      {"rdfs", std::string(rdfs::kNamespace)},
                      {"owl", std::string(owl::kNamespace)},
                      {"xsd", std::string(xsd::kNamespace)},
                      {"vocabulary", base_}};
    for (const PhpValue& entry : settings_["namespaces"].items) open_.prefixes[entry.key] = entry.text;
  }

  void run() {
    for (const PhpValue& entry : settings_["queries"].items) {
      if (!entry.is_array) read_query(entry.key, entry);
      for (const PhpValue& query : entry.items) read_query(entry.key, query);
    }
  }

 private:
  const PhpValue* setting(const std::string& table, const std::string& key) {
    const std::vector<PhpValue>& items = settings_[table].items;
    const auto found = std::ranges::find(items, key, &PhpValue::key);
    return found == items.end() ? nullptr : &*found;
  }

  std::string key_of(const std::string& name) const {
    const size_t colon = name.find(':');
    const auto space = open_.prefixes.find(colon == std::string::npos ? "vocabulary" : name.substr(0, colon));
    if (space == open_.prefixes.end() && name.find("://") == std::string::npos)
      throw Fault(printable(fmt::format("the prefix of {} is not among the namespaces", name)));
    const std::string iri = space == open_.prefixes.end() ? name : space->second + name.substr(colon + 1);
    if (!is_absolute_iri(iri) || !is_clean_iri(iri))
      throw Fault(printable(fmt::format("{} is no name for an IRI; give the column an alias", name)));
    return iri_key(iri);
  }

  TermMap instance_of(const std::string& kind, const std::string& column) const {
    if (kind.empty()) return TermMap::of_column(source_.quote(column), TermType::iri);
    TermMap map = TermMap::of_column(source_.quote(column), TermType::iri);
    map.texts = {base_ + percent_encode(kind, "/") + '/', ""};
    return map;
  }

  PredicateObjectMap property_of(const std::string& alias) {
    if (source_.product == sql::Product::postgresql && alias.size() >= kLongestPostgresqlName)
      throw Fault(
          printable(fmt::format("PostgreSQL may have cut the alias {} short; use a shorter prefix", alias)));
    const size_t mark = std::min({alias.find("^^"), alias.find("->"), alias.find('@'), alias.size()});
    const std::string name = alias.substr(0, mark);
    const std::string suffix = alias.substr(mark);
    TermMap object = TermMap::of_column(source_.quote(alias), TermType::literal);
    object.datatype =
        suffix.starts_with("^^") ? std::string(iri_of(key_of(suffix.substr(2)))) : std::string(xsd::kString);
    if (suffix.starts_with('@')) object.language = suffix.substr(1);
    if (suffix.starts_with('@') && !is_language_tag(object.language))
      throw Fault(printable(fmt::format("{} has no language tag after the @", alias)));
    if (suffix.starts_with("->")) object = instance_of(suffix.substr(2), alias);
    if (const PhpValue* target = setting("objectProperties", name); target != nullptr && suffix.empty())
      object = instance_of(target->text, alias);
    open_.mapping.vocabulary.push_back(
        {key_of(name), std::string(rdf::kType), fmt::format("<{}Property>", rdf::kNamespace)});
    return {{TermMap::of_constant(key_of(name))}, {std::move(object)}};
  }

  void read_query(const std::string& kind, const PhpValue& query) {
    TriplesMap map;
    map.name = printable(fmt::format("{}: the query {}", to_string(query.place), kind));
    try {
      if (kind.empty() || query.is_array)
        throw Fault("expected 'name' => \"SELECT ...\", or a list of such queries");
      map.query = bare_query(query.text);
      const std::vector<std::string> columns = open_.connection->columns_of(map.query);
      map.subject = instance_of(kind, columns[0]);
      const PhpValue* type = setting("classMap", kind);
      map.classes.push_back(key_of(type != nullptr ? type->text : kind));
      open_.mapping.vocabulary.push_back(
          {map.classes[0], std::string(rdf::kType), fmt::format("<{}Class>", rdfs::kNamespace)});
      for (const std::string& alias : std::span(columns).subspan(1))
        map.properties.push_back(property_of(alias));
    } catch (const Fault& fault) {
      throw Fault(map.name + ": " + fault.what());
    }
    open_.mapping.maps.push_back(std::move(map));
  }

  std::map<std::string, PhpValue> settings_;
  const sql::Address& source_;
  std::string base_;
  OpenMapping& open_;
};

}  // namespace

void read_triplify(const std::string& text, const std::string& file, const sql::Address& source,
                   const std::string& base, OpenMapping& open) {
  std::map<std::string, PhpValue> settings = read_php_settings(
      text, file, "triplify", {"namespaces", "queries", "objectProperties", "classMap", "callbackFunctions"});
  if (const PhpValue& callbacks = settings["callbackFunctions"]; !callbacks.items.empty())
    throw Fault(callbacks.place, "callback functions are not supported; do their work in SQL");
  if (settings["queries"].items.empty()) throw Fault(Place{file}, "$triplify['queries'] has no query");
  if (base.empty())
    throw Fault(Place{file}, "Triplify's instances are named under a base IRI; give --base",
                FaultKind::usage);
  open.connection = sql::Connection::open(source, false);
  TriplifyReader(std::move(settings), source, base, open).run();
}

}  // namespace stoa::mapping
