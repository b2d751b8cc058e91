#pragma once

#include <optional>
#include <string>
#include <vector>

#include "loaders/jsonld/context_processor.h"

// The Expansion Algorithm of "JSON-LD 1.1 Processing Algorithms and API", section 5.1.
namespace stoa::jsonld {

struct Item;
using Items = std::vector<Item>;

struct Property {
  std::string iri;
  const char* at;
  Items values;
};

// An expanded node, value or list. It points into the JSON that it is from.
struct Item {
  bool is_node() const { return value == nullptr && !list; }
  bool is_graph() const {
    return graph && types.empty() && properties.empty() && reverse.empty() && !included;
  }

  const char* at = nullptr;
  std::optional<std::string> id;  // empty if it expands to nothing
  std::vector<std::string> types;
  const Json* value = nullptr;
  std::shared_ptr<const Json> own_value;  // for one that is made from a key
  std::string language;
  bool has_direction = false;
  std::optional<Items> list;
  std::optional<Items> graph;
  bool is_graph_alone = false;  // as a whole document, it then has the default graph
  std::optional<Items> included;
  std::vector<Property> properties;  // an IRI may come several times
  std::vector<Property> reverse;
};

// The nodes that an element at the top of a document, or of its one graph, stands for.
Items expand_top(const Json& element, const ContextPtr& context, ContextProcessor& contexts,
                 Documents& documents);

}  // namespace stoa::jsonld
