#pragma once

#include "nrql/session/workspace.h"
#include "nrql/syntax/reader.h"

namespace stoa::nrql {

// Reads forms and hands each to what carries it out. The forms for files and for starting anew are its own.
class Session {
 public:
  // `store` is what every knowledge base starts from. `base` is for the relative IRIs of OWL files.
  Session(Store store, std::string base, Modes standard, TextOutput& output);

  krss::Reader reader_of(krss::Source source) const { return {std::move(source), prefixes_}; }
  // After a fault, another call goes on behind the faulty form.
  void run(krss::Reader& reader, Monitor& monitor);
  void run_file(const std::string& path, Monitor& monitor);

 private:
  void run_form(const Form& form);
  bool run_file_form(const Form& form);
  bool run_naming_form(const Form& form);
  void start_named(const Form& form);

  Store start_;
  std::string base_;
  Workspace workspace_;
  Prefixes prefixes_;
  std::array<std::string, 2> names_;  // of the TBox and of the ABox, once a form has given them
  size_t open_files_ = 0;
};

}  // namespace stoa::nrql
