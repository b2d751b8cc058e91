#pragma once

#include <string>

#include "stoa/validation.h"

namespace stoa::cli {

// It ends with a line feed.
std::string as_text(const ValidationSummary& summary);

// Whether each result's severity is sh:Warning or sh:Info.
bool has_only_warnings(const ValidationSummary& summary);

}  // namespace stoa::cli
