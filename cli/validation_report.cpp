#include "cli/validation_report.h"

#include <fmt/core.h>

#include <algorithm>

#include "cli/reports.h"

namespace stoa::cli {
namespace {

const std::string kShacl = "http://www.w3.org/ns/shacl#";

std::string results_of(const std::string& severity, uint64_t count) {
  if (severity == kShacl + "Violation") return counted(count, "violation");
  if (severity == kShacl + "Warning") return counted(count, "warning");
  if (severity == kShacl + "Info") return grouped(count) + " for information";
  return fmt::format("{} of the severity <{}>", grouped(count), printable_text(severity));
}

}  // namespace

std::string as_text(const ValidationSummary& summary) {
  std::string verdict = summary.conforms ? "yes" : "no";
  for (const auto& [severity, count] : summary.results)
    verdict.append(verdict == "no" ? ": " : ", ").append(results_of(severity, count));
  std::string checked =
      counted(summary.focus_nodes, "focus node") + " of " + counted(summary.shapes, "shape");
  if (summary.derived_facts != 0)
    checked += ", after their rules derived " + counted(summary.derived_facts, "fact");
  return line("checked", checked) + line("conforms", verdict) + time_line(summary.timing);
}

bool has_only_warnings(const ValidationSummary& summary) {
  return std::ranges::all_of(summary.results, [](const auto& entry) {
    return entry.first == kShacl + "Warning" || entry.first == kShacl + "Info";
  });
}

}  // namespace stoa::cli
