#pragma once

#include <memory>

#include "stoa/common.h"

namespace stoa {

struct NrqlOptions {
  // A database whose facts every knowledge base starts with. It is only read. Empty for none.
  std::string database;
  std::string base;  // for the relative IRIs of OWL files
  // As in Racer 2: `?x` variables may have the same value, and `$?x` variables may not.
  bool racer2_variables = false;
};

// Racer's KRSS and nRQL forms, as docs/nrql.md lists them. Each query form writes one line. An object is for
// one thread at a time.
class NrqlSession {
 public:
  // Where a text starts, for errors.
  struct Origin {
    std::string name = "forms";
    uint64_t line = 1;
  };
  using ErrorHandler = std::function<void(const Error&)>;

  explicit NrqlSession(const Output& output, const NrqlOptions& options = {}, Settings settings = {});
  NrqlSession(NrqlSession&&) noexcept;
  NrqlSession& operator=(NrqlSession&&) noexcept;
  ~NrqlSession();

  // Throws at the first faulty form, once those before it have been carried out. "-" is standard input.
  Timing run_file(const std::string& path);
  // Likewise; but with `on_error`, it reports each faulty form there and goes on. A cancellation is
  // thrown all the same, and ends the session.
  void run(std::string_view text, const Origin& origin, const ErrorHandler& on_error = {});
  void run(std::string_view text) { run(text, Origin()); }

  // An output file takes its name only now. Nothing may be run afterwards.
  void close();

  // The length of the longest start of `text` that leaves no form open.
  static size_t whole_forms_length(std::string_view text);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace stoa
