#include "cli/update_report.h"

#include <fmt/core.h>

#include "cli/reports.h"

namespace stoa::cli {

std::string as_update_text(const ChangeSummary& summary) {
  const std::string removal = as_text(summary, /*removal=*/true);
  return fmt::format("{:<12}{} inserted, {} deleted{}", "facts", grouped(summary.facts_added),
                     grouped(summary.facts_removed), removal.substr(removal.find('\n')));
}

}  // namespace stoa::cli
