#include "cli/output_choice.h"

#include <unistd.h>

#include "cli/extensions.h"

namespace stoa::cli {

std::string OutputChoice::among(std::string_view content, std::initializer_list<std::string_view> formats,
                                std::string_view fallback) const {
  return a_.format.empty() ? format_for(a_.output, content, formats, fallback) : a_.format;
}

void OutputChoice::require(std::string_view content, std::string_view format) const {
  format_for(a_.output, content, {format}, format);
}

// Where there is a report, --format is that of the input.
bool OutputChoice::is_json_report() const {
  return a_.json || format_for(a_.output, "a report", {"json", "text"}, "text") == "json";
}

std::string OutputChoice::for_any_query() const {
  if (!a_.format.empty()) return a_.format;
  return a_.output == "-" && ::isatty(STDOUT_FILENO) != 0 ? "table" : "tsv";
}

std::string OutputChoice::for_solutions(std::string_view content) const {
  return among(content, {"tsv", "csv", "json", "xml"}, for_any_query());
}

std::string OutputChoice::for_graph() const {
  return among("a graph", {"nt", "nq", "ttl", "trig", "rdfxml", "jsonld"}, "nt");
}

std::string OutputChoice::for_validation() const {
  return among("a validation report",
               {"ttl", "nt", "nq", "trig", "rdfxml", "jsonld", "tsv", "csv", "json", "xml"},
               for_any_query() == "table" ? "table" : "ttl");
}

std::string OutputChoice::for_proof() const {
  return a_.json ? "json" : among("a proof", {"json", "dot", "text"}, "text");
}

// Facts and counts are tab-separated, and a proof follows them.
std::string OutputChoice::for_run() const {
  if (!a_.text) {
    require("facts", "tsv");
    return "text";
  }
  const bool prints_facts = a_.count || !a_.print.empty();
  return prints_facts ? among("facts with a proof", {"text"}, "text") : for_proof();
}

}  // namespace stoa::cli
