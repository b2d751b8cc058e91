#pragma once

#include <string>

#include "stoa/database.h"

// Summaries for programs: one JSON object each, and a line feed.
namespace stoa::cli {

std::string as_json(const Statistics& statistics);
std::string as_json(const Statistics& statistics, const Contents& contents);
std::string as_json(const std::vector<SourceSummary>& sources);
std::string as_json(const std::vector<RuleSummary>& rules);
// The database's statistics, and what the change did.
std::string as_json(const ChangeSummary& summary,
                    const std::optional<std::vector<std::string>>& warnings = {});
std::string as_json(const std::map<std::string, std::string>& texts);

}  // namespace stoa::cli
