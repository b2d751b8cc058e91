#pragma once

#include <string>
#include <vector>

#include "stoa/listings.h"

// Tables for people.
namespace stoa::cli {

std::string_view to_string(SourceSummary::Kind kind);
std::string_view to_string(SourceSummary::State state);

std::string as_text(const std::vector<SourceSummary>& sources);
std::string as_text(const std::vector<RuleSummary>& rules);
std::string as_text(const Contents& contents);

}  // namespace stoa::cli
