#pragma once

#include <set>

#include "loaders/mapping/description.h"
#include "loaders/mapping/mapping.h"
#include "loaders/sql/address.h"

namespace stoa::mapping {

// The SQL query behind some maps of D2RQ, which name columns as table.column and leave the FROM clause
// implied.
class D2rqQuery {
 public:
  // For each table that stands for another, that one's name.
  using Renaming = std::map<std::string, std::string>;

  explicit D2rqQuery(const sql::Address& source) : source_(&source) {}

  // Takes in a map's joins, conditions and aliases. Returns its aliases, by the table that each stands for.
  Renaming restrict(const Description::Node& node, const Renaming& renaming = {});
  // The SQL for a column, or for an expression over columns.
  std::string column(std::string_view name, const Renaming& renaming, const Description::Node& node);
  std::string expression(std::string_view text, const Renaming& renaming);

  // The same for two queries with the same rows.
  std::string rows() const;
  // The one table, in SQL; empty if there are several or it has an alias.
  std::string only_table() const;

 private:
  std::string quoted(std::string_view dotted) const;

  const sql::Address* source_;
  std::set<std::string> tables_;
  std::map<std::string, std::string> originals_;  // by alias
  std::set<std::string> conditions_;
};

}  // namespace stoa::mapping
