#pragma once

#include <string>

#include "stoa/database.h"
#include "stoa/rules.h"

// Summaries for people. Each text ends with a line feed.
namespace stoa::cli {

// 1,234,567
std::string grouped(uint64_t number);
// The first `roots` are the root causes. It has no last line feed.
std::string unsatisfiable_text(const std::vector<std::string>& classes, uint64_t roots, size_t most_shown);
// 1.2 MB
std::string in_bytes(uint64_t bytes);
// 2 rules
std::string counted(uint64_t number, std::string_view noun);
std::string line(std::string_view label, std::string_view text);
std::string time_line(const Timing& timing);
// Each kind with its count, then its first axioms.
std::string axiom_lines(const std::map<std::string, uint64_t>& counts,
                        const std::map<std::string, std::vector<std::string>>& texts, size_t most_shown);

// A sentence on where no contradiction was looked for; empty if everywhere was. It has no line feed.
std::string unchecked_parts(const Statistics& database);

enum class ChangeKind { load, removal, replacement, drop, update };

std::string as_text(const ChangeSummary& summary, ChangeKind kind);
std::string as_text(const Statistics& statistics);
std::string as_text(const RunSummary& summary);
std::string as_profile(const Timing& timing);

}  // namespace stoa::cli
