#pragma once

#include <absl/functional/function_ref.h>

#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "loaders/sql/address.h"
#include "loaders/sql/values.h"

namespace stoa::sql {

struct TableSchema {
  struct ForeignKey {
    std::vector<std::string> columns;
    std::string table;
    std::vector<std::string> targets;
  };

  std::string name;
  std::vector<std::string> columns;
  std::vector<std::string> primary_key;
  std::vector<ForeignKey> foreign_keys;
};

// One read-only transaction, for one thread at a time. A fault has the database's own words and no place.
class Connection {
 public:
  // The values last until it returns. False stops the query, and the connection is spent then.
  using RowVisitor = absl::FunctionRef<bool(std::span<const Value>)>;

  // With `standard_sql`, MySQL reads "a" as a name and || as concatenation, as the others do.
  static std::unique_ptr<Connection> open(const Address& address, bool standard_sql);
  virtual ~Connection() = default;

  // One more, which sees the same state where the database can arrange that.
  virtual std::unique_ptr<Connection> another() = 0;

  // Without running it. Fails unless it is one statement that gives rows.
  virtual std::vector<std::string> columns_of(const std::string& query) = 0;
  // Streams the rows.
  virtual void select(const std::string& query, RowVisitor visit) = 0;

  // An indexed column without NULLs by which the table, named in SQL, might be split. As SQL too.
  virtual std::optional<std::string> range_key(const std::string& table) = 0;
  // The tables of the current schema, in order of name.
  std::vector<TableSchema> tables();
  // An expression that differs between the rows of a table that has no primary key.
  virtual std::string row_identity(const TableSchema& table) = 0;

  // A small result, with NULL as the empty string.
  std::vector<std::vector<std::string>> fetch(const std::string& query);

 protected:
  // Each is in order of table, then of key, then of position.
  struct CatalogQueries {
    std::string columns;       // table, column
    std::string primary_keys;  // table, column
    std::string
        foreign_keys;  // table, key, column, target table, target column if it is not the primary key's
  };
  virtual CatalogQueries catalog_queries() const = 0;
};

std::unique_ptr<Connection> open_sqlite(const Address& address);
std::unique_ptr<Connection> open_postgresql(const Address& address);
std::unique_ptr<Connection> open_mysql(const Address& address, bool standard_sql);

}  // namespace stoa::sql
