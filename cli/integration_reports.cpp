#include "cli/integration_reports.h"

#include <fmt/core.h>

#include "cli/reports.h"

namespace stoa::cli {

std::string as_text(const MapSummary& summary) {
  return line("mapped", fmt::format("{} to {}", counted(summary.rows, "row"),
                                    counted(summary.statements, "statement"))) +
         time_line(summary.timing);
}

std::string as_text(const LinkSummary& summary) {
  return summary.chosen_specification +
         line("entities", fmt::format("{} and {}, of which {} compared", grouped(summary.sources),
                                      grouped(summary.targets), counted(summary.compared, "pair"))) +
         line("links", grouped(summary.links)) + time_line(summary.timing);
}

std::string as_text(const LinkQuality& quality) {
  return line("quality", fmt::format("precision {:.3f}, recall {:.3f}, F1 {:.3f}: {} of {} found",
                                     quality.precision, quality.recall, quality.f1, grouped(quality.correct),
                                     counted(quality.expected, "right link")));
}

}  // namespace stoa::cli
