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
  // The paths that lead to values at once.
  virtual std::vector<std::string> fields() = 0;
  // A path is a table's column, or steps such as `ex:author/<http://e.org/name>[@lang = 'en']`, with \ for a
  // step backwards. The empty path gives the id. Its faults have no place.
  virtual Column column(const std::string& path) = 0;

  std::vector<std::string> ids;  // a table's cells, or IRIs in angle brackets. Several rows may have one id
};

// CSV or TSV with a header. The ids are in the column `id`, or in the first if its cells all differ, or else
// are the rows' numbers.
std::unique_ptr<Source> read_table_source(TextInput& input, Monitor& monitor);

struct Restriction {
  std::string variable = "entity";
  std::string pattern;  // SPARQL; empty for all IRIs that have a literal, but classes and properties
  Prefixes prefixes;
  std::string place;  // the start of an error's message
};

// `store` must outlive it.
std::unique_ptr<Source> graph_source(Store& store, const Restriction& restriction);

}  // namespace stoa::link
