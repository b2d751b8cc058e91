#include "cli/program/heap.h"

#include <jemalloc/jemalloc.h>
#include <sys/mman.h>

#include <cstdlib>
#include <string>

// A sanitized program has no jemalloc.
#pragma weak mallctl

// Read by jemalloc. Each phase allocates about what the last one freed, so large blocks are kept for reuse
// like small ones. An arena reuses only what it has freed itself, so four threads share one.
const char* malloc_conf = "oversize_threshold:0,narenas_ratio:0.25";

namespace stoa::cli {
namespace {

extent_hooks_t usual_hooks;
extent_hooks_t huge_page_hooks;

void* map_in_huge_pages(extent_hooks_t* /*hooks*/, void* address, size_t bytes, size_t alignment, bool* zero,
                        bool* commit, unsigned arena) {
  void* memory = usual_hooks.alloc(&usual_hooks, address, bytes, alignment, zero, commit, arena);
  if (memory != nullptr) ::madvise(memory, bytes, MADV_HUGEPAGE);
  return memory;
}

template <class Value>
bool read_setting(const char* name, Value& value) {
  size_t size = sizeof(Value);  // NOLINT(bugprone-sizeof-expression): a setting may be a pointer
  return mallctl(name, &value, &size, nullptr, 0) == 0;
}

// jemalloc maps a small heap in many stretches, and never joins free blocks across them. This takes only
// addresses, and no memory.
void start_with_one_stretch() {
  constexpr size_t kBytes = size_t{256} << 20;
  void* volatile stretch = std::malloc(kBytes);  // or the compiler drops both calls
  std::free(stretch);
  mallctl("arena.0.purge", nullptr, nullptr, nullptr, 0);
}

}  // namespace

// Page faults are a large part of any command, and huge pages have 512 times fewer. jemalloc's own option
// for them also takes in its sparse tables, which then hold 6 MB or more.
void use_huge_pages() {
  unsigned arenas = 0;
  extent_hooks_t* hooks = nullptr;
  if (&mallctl == nullptr || !read_setting("opt.narenas", arenas) ||
      !read_setting("arena.0.extent_hooks", hooks))
    return;
  usual_hooks = huge_page_hooks = *hooks;
  huge_page_hooks.alloc = map_in_huge_pages;
  hooks = &huge_page_hooks;
  for (unsigned arena = 0; arena < arenas; ++arena) {
    const std::string name = "arena." + std::to_string(arena) + ".extent_hooks";
    mallctl(name.c_str(), nullptr, nullptr, &hooks, sizeof(extent_hooks_t*));
  }
  start_with_one_stretch();
}

}  // namespace stoa::cli
