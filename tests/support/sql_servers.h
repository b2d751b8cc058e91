#pragma once

#include "tests/support/trial.h"

namespace stoa::testing {

// A shell command's output. Throws if it fails.
std::string output_of(const std::string& command);

// A new relational database. The servers listen on a free port of 127.0.0.1, and end with the object.
class SqlDatabase {
 public:
  enum class Product { sqlite, postgresql, mariadb };
  static constexpr const char* kPassword = "s3cret/p@ss";

  explicit SqlDatabase(Product product = Product::sqlite);
  ~SqlDatabase();
  SqlDatabase(const SqlDatabase&) = delete;
  SqlDatabase& operator=(const SqlDatabase&) = delete;

  // Through the product's own client. From any thread.
  std::string run(const std::string& sql) const;
  std::string url(const std::string& password = kPassword) const;

  // R2RML and D2RQ in Turtle know rr:, d2rq:, xsd:, and `:` for <e:>.
  std::string mapping_file(const std::string& text) const;
  // The statements a line each, with <e:> as the base, and without namespaces, angle brackets and full stops.
  std::string map(const std::string& mapping, size_t threads = 2) const;

  Scratch scratch;

 private:
  Product product_;
  int port_ = 0;
  std::string client_;
  std::string stop_;
};

}  // namespace stoa::testing
