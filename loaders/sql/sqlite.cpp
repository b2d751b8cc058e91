#include <absl/strings/ascii.h>
#include <sqlite3.h>

#include <algorithm>
#include <charconv>
#include <cmath>

#include "core/fault.h"
#include "core/unicode.h"
#include "core/xsd/numeral.h"
#include "loaders/shared_library.h"
#include "loaders/sql/connection.h"

#define SQLITE(function) STOA_FROM(kSqlite, sqlite3_##function)

namespace stoa::sql {
namespace {

constexpr SharedLibrary kSqlite{"libsqlite3.so.0", "SQLite"};
constexpr int kMillisecondsToWait = 10'000;

// SQLite keeps any value in any column. The declared type only says what a number or a text stands for.
Type declared_type(const char* declaration) {
  const std::string name = absl::AsciiStrToUpper(declaration == nullptr ? "" : declaration);
  if (name.starts_with("BOOL")) return Type::boolean;
  if (name.starts_with("DATETIME") || name.starts_with("TIMESTAMP")) return Type::timestamp;
  if (name.starts_with("DATE")) return Type::date;
  if (name.starts_with("TIME")) return Type::time;
  return name.starts_with("DEC") || name.starts_with("NUMERIC") ? Type::decimal : Type::text;
}

class Sqlite : public Connection {
 public:
  explicit Sqlite(Address address) : address_(std::move(address)) {
    sqlite3* opened = nullptr;
    // With ./ before it, no name is a URI or :memory:.
    const std::string path = (address_.database.starts_with('/') ? "" : "./") + address_.database;
    const int status =
        SQLITE(open_v2)(path.c_str(), &opened, SQLITE_OPEN_READONLY | SQLITE_OPEN_NOMUTEX, nullptr);
    database_.reset(opened);
    check(status);
    // Or a misspelt "column" would be a string.
    SQLITE(db_config)(opened, SQLITE_DBCONFIG_DQS_DML, 0, nullptr);
    SQLITE(busy_timeout)(opened, kMillisecondsToWait);
    check(SQLITE(exec)(opened, "BEGIN; SELECT 1 FROM sqlite_master LIMIT 1", nullptr, nullptr, nullptr));
  }

  std::unique_ptr<Connection> another() override { return std::make_unique<Sqlite>(address_); }

  std::vector<std::string> columns_of(const std::string& query) override {
    const Statement statement = prepare(query);
    std::vector<std::string> names;
    for (int i = 0; i < SQLITE(column_count)(statement.get()); ++i)
      names.emplace_back(SQLITE(column_name)(statement.get(), i));
    return names;
  }

  void select(const std::string& query, RowVisitor visit) override {
    const Statement statement = prepare(query);
    std::vector<Type> declared;
    for (int i = 0; i < SQLITE(column_count)(statement.get()); ++i)
      declared.push_back(declared_type(SQLITE(column_decltype)(statement.get(), i)));
    std::vector<Value> row(declared.size());
    std::vector<std::string> spare(declared.size());
    int status = 0;
    while ((status = SQLITE(step)(statement.get())) == SQLITE_ROW) {
      for (size_t i = 0; i < row.size(); ++i)
        row[i] = value_of(SQLITE(column_value)(statement.get(), static_cast<int>(i)), declared[i], spare[i]);
      if (!visit(row)) return;
    }
    check(status == SQLITE_DONE ? SQLITE_OK : status);
  }

  std::optional<std::string> range_key(const std::string& table) override {
    try {
      const Statement probe = prepare("SELECT _rowid_ FROM " + table);
      // Neither a view's nor a column that happens to have this name.
      const char* type = SQLITE(column_decltype)(probe.get(), 0);
      const bool is_own = std::ranges::count(columns_of("SELECT * FROM " + table), "_rowid_") == 0;
      return type != nullptr && is_own ? std::optional("_rowid_") : std::nullopt;
    } catch (const Fault&) {  // it is WITHOUT ROWID
      return std::nullopt;
    }
  }

  std::string row_identity(const TableSchema& /*table*/) override { return "_rowid_"; }

 private:
  struct Close {
    void operator()(sqlite3* database) const { SQLITE(close)(database); }
    void operator()(sqlite3_stmt* statement) const { SQLITE(finalize)(statement); }
  };
  using Statement = std::unique_ptr<sqlite3_stmt, Close>;

  CatalogQueries catalog_queries() const override {
    const std::string tables = "FROM sqlite_master AS t, ";
    const std::string own = " WHERE t.type = 'table' AND t.name NOT LIKE 'sqlite\\_%' ESCAPE '\\'";
    const std::string columns = "SELECT t.name, c.name " + tables + "pragma_table_xinfo(t.name) AS c" + own;
    return {columns + " AND c.hidden <> 1 ORDER BY t.name, c.cid",
            columns + " AND c.pk > 0 ORDER BY t.name, c.pk",
            "SELECT t.name, k.id, k.\"from\", p.name, k.\"to\" " + tables +
                "pragma_foreign_key_list(t.name) AS k, sqlite_master AS p" + own +
                " AND p.type = 'table' AND p.name = k.\"table\" COLLATE NOCASE ORDER BY t.name, k.id, k.seq"};
  }

  void check(int status) const {
    if (status != SQLITE_OK) throw Fault(printable(SQLITE(errmsg)(database_.get())));
  }

  Statement prepare(const std::string& query) const {
    sqlite3_stmt* prepared = nullptr;
    const char* rest = nullptr;
    check(SQLITE(prepare_v2)(database_.get(), query.c_str(), -1, &prepared, &rest));
    Statement statement(prepared);
    check(SQLITE(prepare_v2)(database_.get(), rest, -1, &prepared, nullptr));
    const Statement second(prepared);
    if (!statement || second || SQLITE(column_count)(statement.get()) == 0 ||
        SQLITE(stmt_readonly)(statement.get()) == 0)
      throw Fault("expected one statement that reads rows");
    return statement;
  }

  static Value value_of(sqlite3_value* value, Type declared, std::string& spare) {
    const int kind = SQLITE(value_type)(value);
    if (kind == SQLITE_NULL) return {};
    if (kind == SQLITE_INTEGER) {
      const int64_t number = SQLITE(value_int64)(value);
      if (declared == Type::boolean && (number == 0 || number == 1))
        return {declared, number == 0 ? "false" : "true"};
      spare.resize(20);
      const char* end = std::to_chars(spare.data(), spare.data() + spare.size(), number).ptr;
      return {declared == Type::decimal ? declared : Type::integer, {spare.data(), end}};
    }
    if (kind == SQLITE_FLOAT) {
      const double number = SQLITE(value_double)(value);
      const bool is_decimal = declared == Type::decimal && std::isfinite(number);
      spare = (is_decimal ? xsd::plain_floating : xsd::canonical_floating)(number, xsd::Type::float64);
      return {is_decimal ? declared : Type::real, spare};
    }
    const void* bytes = kind == SQLITE_BLOB ? SQLITE(value_blob)(value) : SQLITE(value_text)(value);
    return natural_value(kind == SQLITE_BLOB ? Type::binary : declared,
                         {static_cast<const char*>(bytes), static_cast<size_t>(SQLITE(value_bytes)(value))},
                         spare);
  }

  Address address_;
  std::unique_ptr<sqlite3, Close> database_;
};

}  // namespace

std::unique_ptr<Connection> open_sqlite(const Address& address) { return std::make_unique<Sqlite>(address); }

}  // namespace stoa::sql
