#pragma once

#include "stoa/browsing.h"
#include "storage/store.h"

namespace stoa {

ViolationList list_violations(Window window, Store& store);

}  // namespace stoa
