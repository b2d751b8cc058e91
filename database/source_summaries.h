#pragma once

#include "stoa/listings.h"
#include "storage/store.h"

namespace stoa {

// Files first, by name. The two sources without a record are left out if they state nothing.
std::vector<SourceSummary> summarise_sources(Store store);

}  // namespace stoa
