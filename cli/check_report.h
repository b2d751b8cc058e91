#pragma once

#include <string>

#include "stoa/check.h"

// What `stoa check` prints, for people and for programs. Each text ends with a line feed.
namespace stoa::cli {

std::string as_text(const CheckReport& report);
std::string as_json(const CheckReport& report);

}  // namespace stoa::cli
