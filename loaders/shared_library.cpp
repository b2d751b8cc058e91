#include "loaders/shared_library.h"

#include <dlfcn.h>
#include <fmt/core.h>

#include "core/fault.h"

namespace stoa {

void* SharedLibrary::find(const char* function) const {
  void* library = ::dlopen(file, RTLD_LAZY | RTLD_LOCAL);
  void* found = library == nullptr ? nullptr : ::dlsym(library, function);
  if (found == nullptr)
    throw Fault(fmt::format("reading {} needs the library {}: {}", needed_for, file, ::dlerror()));
  return found;
}

}  // namespace stoa
