#include "loaders/jsonld/expansion.h"

#include <algorithm>
#include <set>

#include "core/interruption.h"
#include "core/iri.h"

namespace stoa::jsonld {
namespace {

// The active property at the top, where what is no node is dropped.
constexpr std::string_view kTop = "@graph";

struct Expanded {
  enum class Form { nothing, single, array };

  static Expanded of(Item item) {
    Expanded expanded{Form::single};
    expanded.items.push_back(std::move(item));
    return expanded;
  }

  Form form = Form::nothing;
  Items items;
};

// An object while its members are expanded.
struct Draft {
  bool has(std::string_view keyword) const { return std::ranges::count(keywords, keyword) != 0; }
  size_t entries() const { return keywords.size() + item.properties.size() + (item.reverse.empty() ? 0 : 1); }

  Item item;
  std::string_view active_property;
  ContextPtr for_types;
  bool holds_json = false;
  bool has_array_of_types = false;
  std::vector<std::string> keywords;
  std::optional<Expanded> set;
};

void move_to(Items& to, Items& from) { std::ranges::move(from, std::back_inserter(to)); }

Item graph_of(Item content) {
  Item graph{.at = content.at, .graph = Items()};
  graph.graph->push_back(std::move(content));
  return graph;
}

bool stands_for(const Context& context, std::string_view key, std::string_view keyword) {
  if (key == keyword) return true;
  const TermDefinition* term = context.find(key);
  return term != nullptr && term->iri == keyword;
}

bool has_keyword(const Context& context, const Json& object, std::string_view keyword) {
  return std::ranges::any_of(object.items,
                             [&](const Json& member) { return stands_for(context, member.key, keyword); });
}

// Section 5.3.
Item expand_value(const Context& context, const TermDefinition* term, const Json& scalar) {
  Item item{.at = scalar.at};
  const std::string_view type = term != nullptr ? std::string_view(term->type) : "";
  if (scalar.is_string() && (type == "@id" || type == "@vocab")) {
    const RelativeTo relative_to = type == "@id" ? RelativeTo::base : RelativeTo::vocabulary_or_base;
    item.id = expand_iri(context, scalar.text, relative_to).value_or("");
    return item;
  }
  item.value = &scalar;
  if (!type.empty() && type != "@id" && type != "@vocab" && type != "@none") {
    item.types.emplace_back(type);
  } else if (scalar.is_string()) {
    item.language = term != nullptr && term->language ? *term->language : context.language;
    item.has_direction = !(term != nullptr && term->direction ? *term->direction : context.direction).empty();
  }
  return item;
}

class Expander {
 public:
  Expander(ContextProcessor& contexts, Documents& documents) : contexts_(contexts), documents_(documents) {}

  enum class Origin { plain, map };

  Expanded expand(const ContextPtr& context, std::string_view property, const Json& element,
                  Origin origin = Origin::plain) {
    if (element.is_null()) return {};
    if (element.is_object()) return expand_object(context, property, element, origin);
    if (element.is_array()) return expand_array(context, property, element, origin);
    if (property == kTop) return left_out(element);
    const ContextPtr scoped = contexts_.within_property(context, context->find(property));
    return Expanded::of(expand_value(*scoped, scoped->find(property), element));
  }

 private:
  Expanded left_out(const Json& element) {
    documents_.note_left_out(element.at, "this is the value of no property, so it is left out");
    return {};
  }

  Expanded expand_array(const ContextPtr& context, std::string_view property, const Json& array,
                        Origin origin) {
    const TermDefinition* term = context->find(property);
    Expanded all{Expanded::Form::array};
    for (const Json& element : array.items) {
      Expanded one = expand(context, property, element, origin);
      if (one.form == Expanded::Form::array && term != nullptr && term->containers.list) {
        all.items.push_back({.at = element.at, .list = std::move(one.items)});
      } else {
        move_to(all.items, one.items);
      }
    }
    return all;
  }

  Expanded expand_object(const ContextPtr& outer, std::string_view property, const Json& object,
                         Origin origin) {
    stop_if_interrupted();
    ContextPtr context = outer;
    if (outer->previous != nullptr && origin == Origin::plain) {
      const bool is_reference = object.items.size() == 1 && has_keyword(*outer, object, "@id");
      if (!is_reference && !has_keyword(*outer, object, "@value")) context = outer->previous;
    }
    context = contexts_.within_property(context, outer->find(property));
    if (const Json* local = object.find("@context")) context = contexts_.with_embedded(context, *local);

    Draft draft{.item = {.at = object.at}, .active_property = property, .for_types = context};
    for (const Json& member : object.items) {
      if (stands_for(*draft.for_types, member.key, "@type")) context = within_types(context, member, draft);
    }
    expand_members(context, object, draft);
    return finish(object, draft);
  }

  ContextPtr within_types(ContextPtr context, const Json& member, Draft& draft) {
    std::set<std::string_view> types;
    for (const Json& type : member.as_array()) {
      if (type.is_string()) types.insert(type.text);
    }
    for (const std::string_view type : types) {
      context = contexts_.within_type(context, draft.for_types->find(type));
      draft.holds_json = draft.holds_json || stands_for(*draft.for_types, type, "@json");
    }
    return context;
  }

  void expand_members(const ContextPtr& context, const Json& object, Draft& draft) {
    for (const Json& member : object.items) {
      if (member.key == "@context") continue;
      std::optional<std::string> iri = expand_iri(*context, member.key, RelativeTo::vocabulary);
      if (iri && is_keyword(*iri)) {
        expand_keyword(context, *iri, member, draft);
      } else if (iri && iri->find(':') != std::string::npos) {
        expand_property(context, std::move(*iri), member, draft.item);
      } else if (context->find(member.key) == nullptr) {
        documents_.note_left_out(member.at, "no context gives this key an IRI, so its value is left out");
      }
    }
  }

  static const std::string& string_of(const Json& member, std::string_view code) {
    if (!member.is_string()) fail(member, code, "expected a string");
    return member.text;
  }

  void expand_keyword(const ContextPtr& context, const std::string& keyword, const Json& member,
                      Draft& draft) {
    Item& item = draft.item;
    if (draft.active_property == "@reverse")
      fail(member, "invalid reverse property map", "@reverse holds only properties");
    if (keyword == "@nest") return expand_nested(context, member, draft);
    if (keyword == "@reverse") return expand_reverse(context, member, item);
    if (!draft.has(keyword)) {
      draft.keywords.push_back(keyword);
    } else if (keyword != "@type" && keyword != "@included") {
      fail(member, "colliding keywords", "another key stands for " + keyword + " too");
    }

    if (keyword == "@id") {
      item.id = expand_iri(*context, string_of(member, "invalid @id value"), RelativeTo::base).value_or("");
    } else if (keyword == "@type") {
      draft.has_array_of_types = draft.has_array_of_types || member.is_array() || !item.types.empty();
      for (const Json& type : member.as_array()) {
        const std::string& name = string_of(type, "invalid type value");
        item.types.push_back(expand_iri(*draft.for_types, name, RelativeTo::vocabulary_or_base).value_or(""));
      }
    } else if (keyword == "@graph") {
      item.graph = expand(context, kTop, member).items;
    } else if (keyword == "@included") {
      expand_included(context, member, item);
    } else if (keyword == "@value") {
      if (!draft.holds_json && !member.is_scalar() && !member.is_null())
        fail(member, "invalid value object value", "expected a string, a number, a boolean or null");
      item.value = &member;
    } else if (keyword == "@language") {
      item.language = string_of(member, "invalid language-tagged string");
    } else if (keyword == "@direction") {
      item.has_direction = !read_direction(member).empty();
    } else if (keyword == "@index") {
      string_of(member, "invalid @index value");
    } else if (keyword == "@list") {
      item.list =
          draft.active_property == kTop ? Items() : expand(context, draft.active_property, member).items;
    } else if (keyword == "@set") {
      draft.set = expand(context, draft.active_property, member);
    } else {
      draft.keywords.pop_back();
      documents_.note_left_out(member.at, "this keyword has no meaning here, so it is left out");
    }
  }

  void expand_included(const ContextPtr& context, const Json& member, Item& item) {
    Items nodes = expand(context, "@included", member).items;
    if (!std::ranges::all_of(nodes, &Item::is_node))
      fail(member, "invalid @included value", "expected nodes");
    if (!item.included) item.included.emplace();
    move_to(*item.included, nodes);
  }

  void expand_nested(const ContextPtr& outer, const Json& member, Draft& draft) {
    const ContextPtr context = contexts_.within_property(outer, outer->find(member.key));
    for (const Json& nested : member.as_array()) {
      if (!nested.is_object() || has_keyword(*context, nested, "@value"))
        fail(nested, "invalid @nest value", "expected an object with properties");
      expand_members(context, nested, draft);
    }
  }

  static void add_reverse(Property property, const Json& member, Item& item) {
    if (!std::ranges::all_of(property.values, &Item::is_node))
      fail(member, "invalid reverse property value", "a value or a list cannot be a subject");
    item.reverse.push_back(std::move(property));
  }

  void expand_reverse(const ContextPtr& context, const Json& member, Item& item) {
    if (!member.is_object()) fail(member, "invalid @reverse value", "expected an object");
    for (Item& map : expand(context, "@reverse", member).items) {
      std::ranges::move(map.reverse, std::back_inserter(item.properties));
      for (Property& property : map.properties) add_reverse(std::move(property), member, item);
    }
  }

  void expand_property(const ContextPtr& context, std::string iri, const Json& member, Item& item) {
    static const TermDefinition kPlain;
    const TermDefinition* found = context->find(member.key);
    const TermDefinition& term = found != nullptr ? *found : kPlain;
    const Containers& containers = term.containers;
    Expanded values;
    if (term.type == "@json") {
      values = Expanded::of({.at = member.at, .types = {"@json"}, .value = &member});
    } else if (containers.language && member.is_object()) {
      values = expand_language_map(*context, term, member);
    } else if ((containers.index || containers.type || containers.id) && member.is_object()) {
      values = expand_map(context, term, member);
    } else {
      values = expand(context, member.key, member);
    }
    if (values.form == Expanded::Form::nothing) return;

    const bool is_list = values.form == Expanded::Form::single && values.items[0].list;
    if (containers.list && !is_list)
      values = Expanded::of({.at = member.at, .list = std::move(values.items)});
    if (containers.graph && !containers.id && !containers.index) {
      for (Item& value : values.items) value = graph_of(std::move(value));
    }
    Property property{std::move(iri), member.at, std::move(values.items)};
    if (term.is_reverse) return add_reverse(std::move(property), member, item);
    item.properties.push_back(std::move(property));
  }

  static Expanded expand_language_map(const Context& context, const TermDefinition& term, const Json& map) {
    Expanded all{Expanded::Form::array};
    for (const Json& entry : map.items) {
      for (const Json& text : entry.as_array()) {
        if (text.is_null()) continue;
        string_of(text, "invalid language map value");
        all.items.push_back({.at = text.at,
                             .value = &text,
                             .language = stands_for(context, entry.key, "@none") ? "" : entry.key,
                             .has_direction = !term.direction.value_or(context.direction).empty()});
      }
    }
    return all;
  }

  // By index, by type or by identifier.
  Expanded expand_map(const ContextPtr& context, const TermDefinition& term, const Json& map) {
    const Containers& containers = term.containers;
    const bool goes_back = (containers.id || containers.type) && context->previous != nullptr;
    const ContextPtr& of_map = goes_back ? context->previous : context;
    Expanded all{Expanded::Form::array};
    for (const Json& entry : map.items) {
      const ContextPtr of_entry =
          containers.type ? contexts_.within_type(of_map, of_map->find(entry.key)) : of_map;
      for (Item& item : expand(of_entry, map.key, entry, Origin::map).items) {
        if (containers.graph && !item.is_graph()) item = graph_of(std::move(item));
        if (!stands_for(*context, entry.key, "@none")) add_key(*context, term, entry, item);
        all.items.push_back(std::move(item));
      }
    }
    return all;
  }

  static void add_key(const Context& context, const TermDefinition& term, const Json& entry, Item& item) {
    if (term.containers.index && term.index.empty()) return;
    if (!item.is_node())
      fail(entry, "invalid value object", "this map holds nodes, since its keys say something of them");
    if (term.containers.id) {
      if (!item.id) item.id = expand_iri(context, entry.key, RelativeTo::base).value_or("");
    } else if (term.containers.type) {
      item.types.push_back(expand_iri(context, entry.key, RelativeTo::vocabulary_or_base).value_or(""));
    } else {
      auto key =
          std::make_shared<const Json>(Json{.kind = Json::Kind::string, .at = entry.at, .text = entry.key});
      Item value = expand_value(context, context.find(term.index), *key);
      value.own_value = std::move(key);
      Property& property = item.properties.emplace_back(
          Property{expand_iri(context, term.index, RelativeTo::vocabulary).value_or(""), entry.at});
      property.values.push_back(std::move(value));
    }
  }

  static void check_value(const Json& object, const Draft& draft) {
    const Item& item = draft.item;
    const auto fits_a_value = [](const std::string& key) {
      return key == "@value" || key == "@type" || key == "@language" || key == "@direction" ||
             key == "@index";
    };
    if (draft.entries() != draft.keywords.size() || !std::ranges::all_of(draft.keywords, fits_a_value))
      fail(object, "invalid value object",
           "beside @value there can only be @type, @language, @direction and @index");
    if (draft.has("@type") && (draft.has("@language") || draft.has("@direction")))
      fail(object, "invalid value object", "a value with @type can have no language or direction");
    if (draft.holds_json || item.value->is_null()) return;
    if (draft.has("@language") && !item.value->is_string())
      fail(*item.value, "invalid language-tagged value", "only a string can have a language");
    if (draft.has("@type") &&
        (draft.has_array_of_types || !is_absolute_iri(item.types[0]) || !is_clean_iri(item.types[0])))
      fail(object, "invalid typed value", "a value's @type is one absolute IRI");
  }

  Expanded finish(const Json& object, Draft& draft) {
    Item& item = draft.item;
    if (item.value != nullptr) {
      check_value(object, draft);
      if (item.value->is_null() && !draft.holds_json) return {};
    } else if (item.list || draft.set) {
      if (draft.entries() > (draft.has("@index") ? 2 : 1))
        fail(object, "invalid set or list object", "beside @set or @list there can only be @index");
      if (draft.set) return std::move(*draft.set);
    } else if (draft.entries() == 1 && draft.has("@language")) {
      return {};
    }
    if (draft.active_property == kTop && !item.is_node()) return left_out(object);
    item.is_graph_alone = item.graph && draft.entries() == 1;
    return Expanded::of(std::move(item));
  }

  ContextProcessor& contexts_;
  Documents& documents_;
};

}  // namespace

Items expand_top(const Json& element, const ContextPtr& context, ContextProcessor& contexts,
                 Documents& documents) {
  return Expander(contexts, documents).expand(context, kTop, element).items;
}

}  // namespace stoa::jsonld
