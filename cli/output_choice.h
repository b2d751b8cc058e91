#pragma once

#include "cli/arguments.h"

namespace stoa::cli {

// The format of a command's output: the one that --format or --json names, else the one that the output's
// extension says, else the default. Each function throws a usage Error if the extension says a format that
// does not fit, and names the `content` in it.
class OutputChoice {
 public:
  explicit OutputChoice(const Arguments& arguments) : a_(arguments) {}

  std::string among(std::string_view content, std::initializer_list<std::string_view> formats,
                    std::string_view fallback) const;
  // For content that has only one format.
  void require(std::string_view content, std::string_view format) const;

  bool is_json_report() const;
  // Fits every form of query, and takes no notice of the extension.
  std::string for_any_query() const;
  std::string for_solutions(std::string_view content) const;
  std::string for_graph() const;
  std::string for_validation() const;
  std::string for_proof() const;
  // The format of the proof, if `run` writes one.
  std::string for_run() const;

 private:
  const Arguments& a_;
};

}  // namespace stoa::cli
