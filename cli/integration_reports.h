#pragma once

#include "stoa/link.h"
#include "stoa/mapping.h"

namespace stoa::cli {

std::string as_text(const MapSummary& summary);
std::string as_text(const LinkSummary& summary);
std::string as_text(const LinkQuality& quality);

}  // namespace stoa::cli
