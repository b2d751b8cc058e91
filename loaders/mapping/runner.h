#pragma once

#include "loaders/mapping/readers.h"

namespace stoa::mapping {

// Where one thread's statements go. Terms are keys, which last only during the call.
class StatementWriter {
 public:
  virtual ~StatementWriter() = default;
  // An empty graph is the default one.
  virtual void add(std::string_view subject, std::string_view predicate, std::string_view object,
                   std::string_view graph) = 0;
  virtual void flush() = 0;
};

using WriterFactory = std::function<std::unique_ptr<StatementWriter>()>;

// Runs all triples maps, in parallel, and returns the number of rows read. A fault names its map.
uint64_t run_mapping(OpenMapping& open, const sql::Address& source, const std::string& base,
                     const WriterFactory& new_writer, const Tuning& tuning, Monitor& monitor);

}  // namespace stoa::mapping
