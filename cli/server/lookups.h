#pragma once

#include "cli/server/message.h"
#include "stoa/database.h"

// The small questions that the page asks. They have workers of their own, so no query keeps them waiting.
namespace stoa::cli {

// Whether `name`, an address without its slash, is one.
bool is_lookup(std::string_view name);

// Returns JSON. The job has the request's parameters. Throws a Refusal.
std::string look_up(std::string_view name, const Fields& job, Database& database);

}  // namespace stoa::cli
