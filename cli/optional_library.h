#pragma once

#include <dlfcn.h>

#include <initializer_list>

namespace stoa::cli {

// A library that one command opens for itself. Linked, it would add to the start of every query.
class OptionalLibrary {
 public:
  explicit OptionalLibrary(std::initializer_list<const char*> files) {
    for (const char* file : files) handle_ = handle_ != nullptr ? handle_ : ::dlopen(file, RTLD_NOW);
  }

  bool is_installed() const { return handle_ != nullptr; }
  void* find(const char* function) const { return ::dlsym(handle_, function); }

 private:
  void* handle_ = nullptr;
};

}  // namespace stoa::cli

// A function of an installed library, with the type that its header declares.
#define STOA_CALL(library, function) reinterpret_cast<decltype(&::function)>((library).find(#function))
