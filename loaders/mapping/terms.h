#pragma once

#include <absl/functional/function_ref.h>

#include <span>

#include "loaders/mapping/mapping.h"
#include "loaders/sql/values.h"

namespace stoa::mapping {

void append_encoded(std::string& out, std::string_view value, Encoding encoding);

// A term map whose columns are positions in a query's rows. For one thread.
class TermMaker {
 public:
  // `map` and `base` must outlive it.
  TermMaker(const TermMap& map, absl::FunctionRef<size_t(const std::string& column)> position_of,
            const std::string& base);

  // The row's term as a key, which lasts until the next call; empty if there is none. A blank node's key is
  // _: and any text. Fails for a data error.
  std::string_view make(std::span<const sql::Value> row);

 private:
  void finish_iri();
  void finish_literal(std::string_view natural_type);

  const TermMap* map_;
  const std::string* base_;
  std::vector<size_t> positions_;
  std::string suffix_;  // of a literal with a language or a datatype
  bool is_surely_iri_;  // a template that gives an absolute IRI, whatever the values
  std::string key_;
};

}  // namespace stoa::mapping
