#include "loaders/rdf/raptor_library.h"

#include <dlfcn.h>
#include <fmt/core.h>

#include "core/fault.h"

namespace stoa {
namespace {

void* require(void* found) {
  // NOLINTNEXTLINE(concurrency-mt-unsafe): glibc keeps the message for each thread
  if (found == nullptr)
    throw Fault(fmt::format("RDF/XML needs the Raptor library (Debian: libraptor2-0): {}", ::dlerror()));
  return found;
}

RaptorLibrary open_library() {
  void* handle = require(::dlopen("libraptor2.so.0", RTLD_LAZY | RTLD_LOCAL));
  RaptorLibrary library{};
#define STOA_FIND(name) \
  library.name = reinterpret_cast<decltype(library.name)>(require(::dlsym(handle, #name)));
  STOA_RAPTOR_FUNCTIONS(STOA_FIND)
#undef STOA_FIND
  return library;
}

}  // namespace

const RaptorLibrary& raptor_library() {
  static const RaptorLibrary library = open_library();
  return library;
}

}  // namespace stoa
