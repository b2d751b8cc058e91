#pragma once

#include <map>
#include <string>

namespace stoa::sql {

enum class Product { sqlite, postgresql, mysql };

// Where a relational database is: sqlite:FILE, or SCHEME://USER:PASSWORD@HOST:PORT/DATABASE?NAME=VALUE.
struct Address {
  // Its faults never repeat the text, which may have a password.
  static Address parse(std::string_view url);

  // Without the password and the parameters, so it may be shown and stored.
  std::string shown() const;
  // A name as a delimited identifier.
  std::string quote(std::string_view name) const;

  Product product = Product::sqlite;
  std::string user, password, host, port;
  std::string database;  // or the file
  std::map<std::string, std::string> parameters;
};

}  // namespace stoa::sql
