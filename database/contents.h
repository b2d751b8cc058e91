#pragma once

#include "stoa/listings.h"
#include "storage/store.h"

namespace stoa {

Contents contents_of(Store& store);

}  // namespace stoa
