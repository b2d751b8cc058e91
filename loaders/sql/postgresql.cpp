#include <absl/strings/ascii.h>
#include <libpq-fe.h>

#include <array>

#include "core/fault.h"
#include "core/unicode.h"
#include "loaders/shared_library.h"
#include "loaders/sql/connection.h"

#define LIBPQ(function) STOA_FROM(kLibpq, PQ##function)

namespace stoa::sql {
namespace {

constexpr SharedLibrary kLibpq{"libpq.so.5", "PostgreSQL"};

// By the fixed ids of the built-in types. The server gives a domain that of its base type.
Type type_with_oid(Oid id) {
  switch (id) {
    case 16:
      return Type::boolean;
    case 17:
      return Type::binary;
    case 20:
    case 21:
    case 23:
      return Type::integer;
    case 700:
    case 701:
      return Type::real;
    case 1082:
      return Type::date;
    case 1083:
    case 1266:
      return Type::time;
    case 1114:
    case 1184:
      return Type::timestamp;
    case 1700:
      return Type::decimal;
    default:
      return Type::text;
  }
}

class Postgresql : public Connection {
 public:
  Postgresql(Address address, const std::string& snapshot) : address_(std::move(address)) {
    std::map<std::string, std::string> settings = address_.parameters;
    settings.insert({{"host", address_.host},
                     {"port", address_.port},
                     {"user", address_.user},
                     {"password", address_.password},
                     {"dbname", address_.database},
                     {"fallback_application_name", "stoa"},
                     {"connect_timeout", "30"}});
    settings["client_encoding"] = "UTF8";
    std::array<std::vector<const char*>, 2> lists;
    for (const auto& [name, value] : settings) {
      lists[0].push_back(name.c_str());
      lists[1].push_back(value.c_str());
    }
    for (std::vector<const char*>& list : lists) list.push_back(nullptr);
    connection_.reset(LIBPQ(connectdbParams)(lists[0].data(), lists[1].data(), 0));
    if (LIBPQ(status)(connection_.get()) != CONNECTION_OK) fail(nullptr);
    LIBPQ(setNoticeProcessor)
    (
        connection_.get(), [](void*, const char*) {}, nullptr);
    std::string start = "BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY;";
    if (!snapshot.empty()) start += "SET TRANSACTION SNAPSHOT " + literal(snapshot) + ';';
    start +=
        "SET LOCAL DateStyle = ISO; SET LOCAL TimeZone = 'UTC'; SET LOCAL extra_float_digits = 3; SET LOCAL "
        "bytea_output = hex";
    checked(LIBPQ(exec)(connection_.get(), start.c_str()));
  }

  std::unique_ptr<Connection> another() override {
    if (snapshot_.empty()) snapshot_ = fetch("SELECT pg_export_snapshot()").at(0).at(0);
    return std::make_unique<Postgresql>(address_, snapshot_);
  }

  std::vector<std::string> columns_of(const std::string& query) override {
    checked(LIBPQ(prepare)(connection_.get(), "", query.c_str(), 0, nullptr));
    const Result described = checked(LIBPQ(describePrepared)(connection_.get(), ""));
    std::vector<std::string> names;
    for (int i = 0; i < LIBPQ(nfields)(described.get()); ++i)
      names.emplace_back(LIBPQ(fname)(described.get(), i));
    if (names.empty()) throw Fault("expected one statement that reads rows");
    return names;
  }

  void select(const std::string& query, RowVisitor visit) override {
    PGconn* connection = connection_.get();
    if (LIBPQ(sendQueryParams)(connection, query.c_str(), 0, nullptr, nullptr, nullptr, nullptr, 0) == 0 ||
        LIBPQ(setSingleRowMode)(connection) == 0)
      fail(nullptr);
    std::vector<Value> row;
    std::vector<std::string> spare;
    while (PGresult* next = LIBPQ(getResult)(connection)) {
      const Result result = checked(next);
      if (LIBPQ(ntuples)(next) == 0) continue;
      row.resize(static_cast<size_t>(LIBPQ(nfields)(next)));
      spare.resize(row.size());
      for (size_t i = 0; i < row.size(); ++i) row[i] = value_of(next, static_cast<int>(i), spare[i]);
      if (!visit(row)) return;
    }
  }

  std::optional<std::string> range_key(const std::string& table) override {
    const auto rows = fetch(
        "SELECT a.attname FROM pg_index i JOIN pg_attribute a ON a.attrelid = i.indrelid AND a.attnum = "
        "i.indkey[0] "
        "WHERE i.indisprimary AND a.atttypid IN (20, 21, 23) AND i.indrelid = to_regclass(" +
        literal(table) + ')');
    return rows.empty() ? std::nullopt : std::optional(address_.quote(rows[0][0]));
  }

  std::string row_identity(const TableSchema& /*table*/) override { return "tableoid::text || ctid::text"; }

 private:
  struct Close {
    void operator()(PGconn* connection) const { LIBPQ(finish)(connection); }
    void operator()(PGresult* result) const { LIBPQ(clear)(result); }
    void operator()(char* text) const { LIBPQ(freemem)(text); }
  };
  using Result = std::unique_ptr<PGresult, Close>;

  CatalogQueries catalog_queries() const override {
    const std::string tables =
        " FROM pg_class t JOIN pg_namespace s ON s.oid = t.relnamespace AND s.nspname = current_schema() "
        "AND t.relkind IN ('r', 'p') AND NOT t.relispartition ";
    const std::string keys = tables +
                             "JOIN pg_constraint k ON k.conrelid = t.oid CROSS JOIN LATERAL unnest(k.conkey) "
                             "WITH ORDINALITY u(n, i) "
                             "JOIN pg_attribute a ON a.attrelid = t.oid AND a.attnum = u.n ";
    return {"SELECT t.relname, a.attname" + tables +
                "JOIN pg_attribute a ON a.attrelid = t.oid WHERE a.attnum > 0 AND NOT a.attisdropped ORDER "
                "BY 1, a.attnum",
            "SELECT t.relname, a.attname" + keys + "WHERE k.contype = 'p' ORDER BY 1, u.i",
            "SELECT t.relname, k.conname, a.attname, p.relname, b.attname" + keys +
                "JOIN pg_class p ON p.oid = k.confrelid AND p.relnamespace = s.oid JOIN pg_attribute b ON "
                "b.attrelid = p.oid AND "
                "b.attnum = k.confkey[u.i] WHERE k.contype = 'f' ORDER BY 1, 2, u.i"};
  }

  [[noreturn]] void fail(const PGresult* result) const {
    const char* primary =
        result == nullptr ? nullptr : LIBPQ(resultErrorField)(result, PG_DIAG_MESSAGE_PRIMARY);
    const std::string_view message = primary != nullptr ? primary : LIBPQ(errorMessage)(connection_.get());
    throw Fault(printable(message.substr(0, message.find('\n'))));
  }

  Result checked(PGresult* result) const {
    Result owned(result);
    const ExecStatusType status = LIBPQ(resultStatus)(result);
    if (status != PGRES_COMMAND_OK && status != PGRES_TUPLES_OK && status != PGRES_SINGLE_TUPLE) fail(result);
    return owned;
  }

  std::string literal(const std::string& text) const {
    const std::unique_ptr<char, Close> escaped(
        LIBPQ(escapeLiteral)(connection_.get(), text.data(), text.size()));
    if (!escaped) fail(nullptr);
    return escaped.get();
  }

  static Value value_of(const PGresult* result, int column, std::string& spare) {
    if (LIBPQ(getisnull)(result, 0, column) != 0) return {};
    const std::string_view raw(LIBPQ(getvalue)(result, 0, column),
                               static_cast<size_t>(LIBPQ(getlength)(result, 0, column)));
    const Type type = type_with_oid(LIBPQ(ftype)(result, column));
    if (type != Type::binary) return natural_value(type, raw, spare);
    spare = raw.substr(2);  // after \x
    absl::AsciiStrToUpper(&spare);
    return {type, spare};
  }

  Address address_;
  std::unique_ptr<PGconn, Close> connection_;
  std::string snapshot_;  // once it has been exported
};

}  // namespace

std::unique_ptr<Connection> open_postgresql(const Address& address) {
  return std::make_unique<Postgresql>(address, "");
}

}  // namespace stoa::sql
