#pragma once

#include <string>

#include "stoa/database.h"

// Summaries for programs: one JSON object each, and a line feed.
namespace stoa::cli {

std::string as_json(const Statistics& statistics);
// The database's statistics, and what the change did.
std::string as_json(const ChangeSummary& summary);

}  // namespace stoa::cli
