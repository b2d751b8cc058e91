#include <fmt/core.h>
#include <mysql.h>
#include <sys/socket.h>

#include <algorithm>
#include <cstdlib>

#include "core/fault.h"
#include "core/unicode.h"
#include "loaders/shared_library.h"
#include "loaders/sql/connection.h"

#define MARIADB(function) STOA_FROM(kMariadb, mysql_##function)

namespace stoa::sql {
namespace {

constexpr SharedLibrary kMariadb{"libmariadb.so.3", "MySQL and MariaDB"};
constexpr unsigned kBinaryCharset = 63;
constexpr unsigned kSecondsToConnect = 30;

Type type_of_field(const MYSQL_FIELD& field) {
  switch (field.type) {
    case MYSQL_TYPE_TINY:
      return field.length == 1 ? Type::boolean : Type::integer;  // BOOLEAN is TINYINT(1)
    case MYSQL_TYPE_SHORT:
    case MYSQL_TYPE_INT24:
    case MYSQL_TYPE_LONG:
    case MYSQL_TYPE_LONGLONG:
    case MYSQL_TYPE_YEAR:
      return Type::integer;
    case MYSQL_TYPE_DECIMAL:
    case MYSQL_TYPE_NEWDECIMAL:
      return Type::decimal;
    case MYSQL_TYPE_FLOAT:
    case MYSQL_TYPE_DOUBLE:
      return Type::real;
    case MYSQL_TYPE_DATE:
      return Type::date;
    case MYSQL_TYPE_TIME:
      return Type::time;
    case MYSQL_TYPE_DATETIME:
    case MYSQL_TYPE_TIMESTAMP:
      return Type::timestamp;
    case MYSQL_TYPE_JSON:
      return Type::text;
    default:
      return field.charsetnr == kBinaryCharset ? Type::binary : Type::text;
  }
}

class Mysql : public Connection {
 public:
  Mysql(Address address, bool standard_sql)
      : address_(std::move(address)), standard_sql_(standard_sql), connection_(MARIADB(init)(nullptr)) {
    if (!connection_) throw std::bad_alloc();
    const unsigned off = 0;
    set(MYSQL_OPT_LOCAL_INFILE, &off);  // or a server could ask for this machine's files
    set(MYSQL_OPT_CONNECT_TIMEOUT, &kSecondsToConnect);
    set(MYSQL_SET_CHARSET_NAME, "utf8mb4");
    const char* socket = nullptr;
    for (const auto& [name, value] : address_.parameters) {
      if (name == "socket") {
        socket = value.c_str();
      } else if (name == "ssl-ca") {
        const my_bool on = 1;
        set(MYSQL_OPT_SSL_CA, value.c_str());
        set(MYSQL_OPT_SSL_VERIFY_SERVER_CERT, &on);
      } else {
        throw Fault("the parameters for MySQL are user, password, socket and ssl-ca", FaultKind::usage);
      }
    }
    const auto or_null = [](const std::string& text) { return text.empty() ? nullptr : text.c_str(); };
    const char* password = address_.password.empty() ? std::getenv("MYSQL_PWD") : address_.password.c_str();
    const auto port = static_cast<unsigned>(std::stoul('0' + address_.port));
    if (MARIADB(real_connect)(connection_.get(), or_null(address_.host), or_null(address_.user), password,
                              or_null(address_.database), port, socket, 0) == nullptr)
      fail();
    // GROUP_CONCAT would cut its result short without an error, and the server would drop a slow reader.
    send("SET time_zone = '+00:00', group_concat_max_len = 1073741824, net_write_timeout = 3600");
    if (standard_sql)
      send("SET sql_mode = CONCAT_WS(',', NULLIF(@@sql_mode, ''), 'ANSI_QUOTES,PIPES_AS_CONCAT')");
    send("SET SESSION TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY");
    send("START TRANSACTION WITH CONSISTENT SNAPSHOT");
  }

  std::unique_ptr<Connection> another() override { return std::make_unique<Mysql>(address_, standard_sql_); }

  std::vector<std::string> columns_of(const std::string& query) override {
    const std::unique_ptr<MYSQL_STMT, Close> statement(MARIADB(stmt_init)(connection_.get()));
    if (!statement) fail();
    if (MARIADB(stmt_prepare)(statement.get(), query.data(), query.size()) != 0)
      throw Fault(printable(MARIADB(stmt_error)(statement.get())));
    const Result result(MARIADB(stmt_result_metadata)(statement.get()));
    if (!result) throw Fault("expected one statement that reads rows");
    std::vector<std::string> names;
    for (const MYSQL_FIELD& field : fields_of(result)) names.emplace_back(field.name, field.name_length);
    return names;
  }

  void select(const std::string& query, RowVisitor visit) override {
    send(query);
    const Result result(MARIADB(use_result)(connection_.get()));
    if (!result) fail();
    try {
      if (visit_rows(result, visit)) return;
    } catch (...) {
      hang_up();
      throw;
    }
    hang_up();
  }

  std::optional<std::string> range_key(const std::string& table) override {
    constexpr size_t kColumnName = 4;
    const auto rows = fetch("SHOW KEYS FROM " + table + " WHERE Key_name = 'PRIMARY' AND Seq_in_index = 1");
    return rows.empty() ? std::nullopt : std::optional(address_.quote(rows[0].at(kColumnName)));
  }

  std::string row_identity(const TableSchema& table) override {
    std::string columns;
    for (const std::string& name : table.columns)
      columns += (columns.empty() ? "BINARY " : ", BINARY ") + address_.quote(name);
    return fmt::format("ROW_NUMBER() OVER (ORDER BY {})", columns);
  }

 private:
  struct Close {
    void operator()(MYSQL* connection) const { MARIADB(close)(connection); }
    void operator()(MYSQL_RES* result) const { MARIADB(free_result)(result); }
    void operator()(MYSQL_STMT* statement) const { MARIADB(stmt_close)(statement); }
  };
  using Result = std::unique_ptr<MYSQL_RES, Close>;

  CatalogQueries catalog_queries() const override {
    const std::string keys = " FROM information_schema.key_column_usage WHERE table_schema = DATABASE() AND ";
    return {
        "SELECT table_name, column_name FROM information_schema.columns WHERE table_schema = DATABASE() AND "
        "table_name IN "
        "(SELECT table_name FROM information_schema.tables WHERE table_schema = DATABASE() AND table_type <> "
        "'VIEW') "
        "ORDER BY table_name, ordinal_position",
        "SELECT table_name, column_name" + keys +
            "constraint_name = 'PRIMARY' ORDER BY table_name, ordinal_position",
        "SELECT table_name, constraint_name, column_name, referenced_table_name, referenced_column_name" +
            keys +
            "referenced_table_schema = DATABASE() ORDER BY table_name, constraint_name, ordinal_position"};
  }

  static std::span<const MYSQL_FIELD> fields_of(const Result& result) {
    return {MARIADB(fetch_fields)(result.get()), MARIADB(num_fields)(result.get())};
  }

  // False if the visitor stopped it.
  bool visit_rows(const Result& result, RowVisitor visit) {
    std::vector<Type> types;
    std::ranges::transform(fields_of(result), std::back_inserter(types), type_of_field);
    std::vector<Value> row(types.size());
    std::vector<std::string> spare(types.size());
    while (MYSQL_ROW cells = MARIADB(fetch_row)(result.get())) {
      const auto* lengths = MARIADB(fetch_lengths)(result.get());
      for (size_t i = 0; i < row.size(); ++i) {
        row[i] = cells[i] == nullptr ? Value() : natural_value(types[i], {cells[i], lengths[i]}, spare[i]);
        if (types[i] == Type::boolean && row[i].type == Type::text) row[i].type = Type::integer;
      }
      if (!visit(row)) return false;
    }
    if (MARIADB(errno)(connection_.get()) != 0) fail();
    return true;
  }

  // Freeing a result would first read all its other rows.
  void hang_up() { ::shutdown(MARIADB(get_socket)(connection_.get()), SHUT_RDWR); }

  [[noreturn]] void fail() const { throw Fault(printable(MARIADB(error)(connection_.get()))); }

  void set(mysql_option option, const void* value) {
    if (MARIADB(options)(connection_.get(), option, value) != 0) fail();
  }

  void send(const std::string& statement) {
    if (MARIADB(real_query)(connection_.get(), statement.data(), statement.size()) != 0) fail();
  }

  Address address_;
  bool standard_sql_;
  std::unique_ptr<MYSQL, Close> connection_;
};

}  // namespace

std::unique_ptr<Connection> open_mysql(const Address& address, bool standard_sql) {
  return std::make_unique<Mysql>(address, standard_sql);
}

}  // namespace stoa::sql
