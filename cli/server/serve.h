#pragma once

#include "cli/arguments.h"
#include "cli/terminal.h"

namespace stoa::cli {

// `stoa serve`: returns at SIGINT or SIGTERM.
void serve_database(const Arguments& arguments, const Settings& settings, Terminal& terminal);

}  // namespace stoa::cli
