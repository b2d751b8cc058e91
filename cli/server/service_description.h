#pragma once

#include <string>

#include "stoa/database.h"

namespace stoa::cli {

// A CONSTRUCT query whose answer is the SPARQL 1.1 Service Description. `endpoint` is an IRI.
std::string service_description_query(const std::string& endpoint, bool allows_updates,
                                      const Statistics& statistics);

}  // namespace stoa::cli
