#pragma once

#include <memory>

#include "core/monitor.h"
#include "core/prefixes.h"
#include "link/column.h"
#include "loaders/text/text_input.h"
#include "storage/store.h"

namespace stoa::link {

// The entities on one side of a linking task.
class Source {
 public:
  virtual ~Source() = default;

  size_t size() const { return ids.size(); }
  // The paths that lead to values, at once or through one other resource.
  virtual std::vector<std::string> fields() = 0;
  // The properties with which an entity has a literal of its own. None for a table.
  virtual std::vector<std::string> own_properties() { return {}; }
  // A path is a table's column, or steps such as `ex:author/<http://e.org/name>[@lang = 'en']`, with \ for a
  // step backwards. The empty path gives the id. Its faults have no place.
  virtual Column column(const std::string& path) = 0;

  std::vector<std::string> ids;  // a table's cells, or IRIs in angle brackets. Several rows may have one id
};

// CSV or TSV with a header. The ids are in the column `id`, or in the first if its cells all differ, or else
// are the rows' numbers.
struct TableOptions {
  std::vector<std::string> columns;  // if there are any, the table has no header
  bool skip_invalid = false;
};
std::unique_ptr<Source> read_table_source(TextInput& input, const TableOptions& options, Monitor& monitor);

struct Restriction {
  std::string variable = "entity";
  std::string pattern;  // SPARQL; empty for all IRIs that have a literal, but classes and properties
  Prefixes prefixes;
  std::string place;       // the start of an error's message
  std::string graph = {};  // the key of a named graph, to be read in place of the default one
};

// Its pattern, or the one that an empty pattern stands for.
std::string pattern_of(const Restriction& restriction);

// Of equal names, the entities are those that meet the restriction by loaded facts, or else one. `store` must
// outlive it.
std::unique_ptr<Source> graph_source(Store& store, const Restriction& restriction, Monitor& monitor);

}  // namespace stoa::link
