#pragma once

namespace stoa::cli {

// Has the allocator put all that the program allocates from now on in huge pages. Call it before any thread
// starts. It does nothing without jemalloc.
void use_huge_pages();

}  // namespace stoa::cli
