#include "loaders/jsonld/term_definitions.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "core/interruption.h"
#include "core/iri.h"
#include "core/limits.h"

namespace stoa::jsonld {
namespace {

constexpr auto kContextKeys = std::to_array<std::string_view>(
    {"@base", "@direction", "@import", "@language", "@propagate", "@protected", "@version", "@vocab"});
constexpr auto kDefinitionKeys =
    std::to_array<std::string_view>({"@id", "@reverse", "@container", "@context", "@direction", "@index",
                                     "@language", "@nest", "@prefix", "@protected", "@type"});

bool names_a_node(const std::optional<std::string>& iri) {
  return iri && (is_absolute_iri(*iri) || is_blank_identifier(*iri));
}

bool has_colon_or_slash(std::string_view term) { return term.find_first_of(":/") != std::string_view::npos; }

bool read_flag(const Json& flag) {
  if (!flag.is_boolean()) fail(flag, fmt::format("invalid {} value", flag.key), "expected true or false");
  return flag.is_true();
}

Containers read_containers(const Json& entry) {
  static constexpr auto kNames =
      std::to_array<std::pair<std::string_view, bool Containers::*>>({{"@graph", &Containers::graph},
                                                                      {"@id", &Containers::id},
                                                                      {"@index", &Containers::index},
                                                                      {"@language", &Containers::language},
                                                                      {"@list", &Containers::list},
                                                                      {"@set", &Containers::set},
                                                                      {"@type", &Containers::type}});
  Containers containers;
  for (const Json& name : entry.as_array()) {
    const auto* found = std::ranges::find(kNames, name.text, [](const auto& known) { return known.first; });
    if (found == kNames.end())
      fail(name, "invalid container mapping",
           "expected @set, @list, @language, @index, @id, @type or @graph");
    containers.*found->second = true;
  }
  const size_t beside_set = entry.as_array().size() - (containers.set ? 1 : 0);
  const bool is_graph_map = containers.graph && containers.id != containers.index;
  if (entry.as_array().empty() || (containers.list && containers.set) || beside_set > (is_graph_map ? 2 : 1))
    fail(entry, "invalid container mapping", "these containers do not go together");
  return containers;
}

class Definer {
 public:
  Definer(Context& context, const Json& local, const Documents::Document& document, Protection protection,
          ScopedContextCheck check)
      : context_(context), local_(local), document_(document), protection_(protection), check_(check) {
    if (const Json* flag = local.find("@protected")) protects_all_ = read_flag(*flag);
  }

  // Does nothing unless the local context has the term, and it is not defined yet.
  void define(std::string_view term) {
    const Json* entry = local_.find(term);
    if (entry == nullptr || std::ranges::count(kContextKeys, term) != 0) return;
    const auto [state, is_new] = states_.try_emplace(entry, State::under_way);
    if (!is_new && state->second == State::under_way)
      fail(*entry, "cyclic IRI mapping", "this term's definition depends on itself");
    if (!is_new) return;
    stop_if_interrupted();
    if (++depth_ > limits::kNesting) throw TooDeep{entry->at};
    redefine(*entry);
    --depth_;
    states_[entry] = State::done;
  }

 private:
  enum class State { under_way, done };

  std::optional<std::string> expand(std::string_view value) {
    return expand_iri(context_, value, RelativeTo::vocabulary,
                      [this](std::string_view term) { define(term); });
  }

  static void check_keyword(const Json& entry) {
    const auto is_allowed = [](const Json& member) {
      return member.key == "@protected" || (member.key == "@container" && member.text == "@set");
    };
    const bool is_set_of_types = entry.key == "@type" && entry.is_object() && !entry.items.empty() &&
                                 std::ranges::all_of(entry.items, is_allowed);
    if (!is_set_of_types) fail(entry, "keyword redefinition", "a keyword cannot be defined as a term");
  }

  void redefine(const Json& entry) {
    const std::string& term = entry.key;
    if (term.empty()) fail(entry, "invalid term definition", "a term cannot be empty");
    if (is_keyword(term)) {
      check_keyword(entry);
    } else if (looks_like_keyword(term)) {
      return;
    }
    const TermDefinition* found = context_.find(term);
    const std::optional<TermDefinition> previous = found != nullptr ? std::optional(*found) : std::nullopt;
    context_.terms[term] = nullptr;
    std::optional<TermDefinition> definition = read(entry);
    if (previous && previous->is_protected && protection_ == Protection::enforced) {
      if (!definition || !definition->means_the_same_as(*previous))
        fail(entry, "protected term redefinition", "an earlier context protects this term");
      definition = previous;
    }
    if (definition) context_.terms[term] = std::make_shared<const TermDefinition>(std::move(*definition));
  }

  // None for a term that stands for what looks like a keyword.
  std::optional<TermDefinition> read(const Json& entry) {
    if (!entry.is_object() && !entry.is_string() && !entry.is_null())
      fail(entry, "invalid term definition", "expected an IRI, an object or null");
    for (const Json& member : entry.items) {
      if (std::ranges::count(kDefinitionKeys, member.key) == 0)
        fail(member, "invalid term definition", "a term's definition cannot have this key");
    }
    TermDefinition definition{.is_protected = protects_all_};
    if (const Json* flag = entry.find("@protected")) definition.is_protected = read_flag(*flag);
    if (const Json* type = entry.find("@type")) definition.type = read_type(*type);

    const Json* reverse = entry.find("@reverse");
    const Json* id = reverse != nullptr ? reverse : entry.is_object() ? entry.find("@id") : &entry;
    if (reverse != nullptr && (entry.find("@id") != nullptr || entry.find("@nest") != nullptr))
      fail(*reverse, "invalid reverse property", "@reverse excludes @id and @nest");
    if (id != nullptr && id->is_string() && !is_keyword(id->text) && looks_like_keyword(id->text))
      return std::nullopt;
    if (reverse != nullptr) {
      read_reverse(*reverse, definition);
    } else if (id != nullptr && !(id->is_string() && id->text == entry.key)) {
      read_id(entry, *id, definition);
    } else {
      definition.iri = implied_iri(entry);
    }
    read_container(entry, definition);
    read_options(entry, definition);
    return definition;
  }

  std::string read_type(const Json& type) {
    const std::string iri = type.is_string() ? expand(type.text).value_or("") : "";
    if (iri != "@id" && iri != "@json" && iri != "@none" && iri != "@vocab" && !is_absolute_iri(iri))
      fail(type, "invalid type mapping", "expected an absolute IRI, @id, @vocab, @json or @none");
    return iri;
  }

  void read_reverse(const Json& reverse, TermDefinition& definition) {
    if (reverse.is_string()) definition.iri = expand(reverse.text);
    if (!names_a_node(definition.iri)) fail(reverse, "invalid IRI mapping", "expected an absolute IRI");
    definition.is_reverse = true;
  }

  void read_id(const Json& entry, const Json& id, TermDefinition& definition) {
    if (id.is_null()) return;
    const std::string& term = entry.key;
    const std::string iri = id.is_string() ? expand(id.text).value_or("") : "";
    if (!is_keyword(iri) && !names_a_node(iri))
      fail(id, "invalid IRI mapping", "expected an absolute IRI or a keyword");
    if (iri == "@context") fail(id, "invalid keyword alias", "@context can have no other name");
    definition.iri = iri;
    if (term.find(':', 1) < term.size() - 1 || term.find('/') != std::string::npos) {
      states_[&entry] = State::done;
      if (expand(term) != iri)
        fail(entry, "invalid IRI mapping", "a term that is an IRI cannot stand for another");
    }
    constexpr std::string_view kDelimiters = ":/?#[]@";
    definition.is_prefix =
        entry.is_string() && !has_colon_or_slash(term) &&
        (is_blank_identifier(iri) || kDelimiters.find(iri.back()) != std::string_view::npos);
  }

  std::string implied_iri(const Json& entry) {
    const std::string& term = entry.key;
    if (const size_t colon = term.find(':', 1); colon != std::string::npos) {
      const std::string prefix = term.substr(0, colon);
      if (prefix == "_" || term.compare(colon + 1, 2, "//") == 0) return term;
      define(prefix);
      const TermDefinition* known = context_.find(prefix);
      return known != nullptr && known->iri ? *known->iri + term.substr(colon + 1) : term;
    }
    if (term == "@type") return term;
    if (!context_.vocabulary)
      fail(entry, "invalid IRI mapping", "the term has no @id, and there is no @vocab");
    return *context_.vocabulary + term;
  }

  static void read_container(const Json& entry, TermDefinition& definition) {
    const Json* container = entry.find("@container");
    if (container == nullptr || (container->is_null() && definition.is_reverse)) return;
    if (definition.is_reverse && container->text != "@set" && container->text != "@index")
      fail(*container, "invalid reverse property", "its container can only be @set or @index");
    definition.containers = read_containers(*container);
    if (!definition.containers.type) return;
    if (definition.type.empty()) definition.type = "@id";
    if (definition.type != "@id" && definition.type != "@vocab")
      fail(*container, "invalid type mapping", "a map of types holds nodes, so @type is @id or @vocab");
  }

  void read_options(const Json& entry, TermDefinition& definition) {
    if (const Json* index = entry.find("@index")) {
      if (!definition.containers.index || !index->is_string() ||
          !is_absolute_iri(expand(index->text).value_or("")))
        fail(*index, "invalid term definition", "@index names a property, and needs the container @index");
      definition.index = index->text;
    }
    if (const Json* scoped = entry.find("@context")) {
      check_(*scoped);
      definition.context = std::make_shared<const Json>(*scoped);
      definition.document = &document_;
    }
    if (const Json* language = entry.find("@language"); language != nullptr && entry.find("@type") == nullptr)
      definition.language = read_language(*language, "invalid language mapping");
    if (const Json* direction = entry.find("@direction");
        direction != nullptr && entry.find("@type") == nullptr)
      definition.direction = read_direction(*direction);
    if (const Json* nest = entry.find("@nest")) {
      if (!nest->is_string() || (is_keyword(nest->text) && nest->text != "@nest"))
        fail(*nest, "invalid @nest value", "expected @nest or a term");
      definition.nest = nest->text;
    }
    if (const Json* prefix = entry.find("@prefix")) {
      if (has_colon_or_slash(entry.key))
        fail(*prefix, "invalid term definition", "an IRI cannot be a prefix");
      definition.is_prefix = read_flag(*prefix);
      if (definition.is_prefix && is_keyword(definition.iri.value_or("")))
        fail(*prefix, "invalid term definition", "a keyword cannot be a prefix");
    }
  }

  Context& context_;
  const Json& local_;
  const Documents::Document& document_;
  Protection protection_;
  ScopedContextCheck check_;
  bool protects_all_ = false;
  HashMap<const Json*, State> states_;
  size_t depth_ = 0;
};

}  // namespace

std::string read_language(const Json& language, std::string_view code) {
  if (!language.is_string() && !language.is_null()) fail(language, code, "expected a language tag or null");
  return language.is_null() ? "" : language.text;
}

std::string read_direction(const Json& direction) {
  if (direction.is_null()) return "";
  if (direction.text != "ltr" && direction.text != "rtl")
    fail(direction, "invalid base direction", "expected ltr or rtl");
  return direction.text;
}

void define_terms(Context& context, const Json& local, const Documents::Document& document,
                  Protection protection, ScopedContextCheck check) {
  Definer definer(context, local, document, protection, check);
  for (const Json& entry : local.items) definer.define(entry.key);
}

}  // namespace stoa::jsonld
