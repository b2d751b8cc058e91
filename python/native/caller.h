#pragma once

#include <pybind11/pybind11.h>

#include <functional>
#include <memory>
#include <mutex>

#include "stoa/common.h"

namespace stoa::python {

// Makes calls of the library for Python: one at a time, without the GIL, and stopped by Ctrl-C. Their
// warnings and errors become Python's.
class Caller {
 public:
  // `settings` may have threads, memory, timeout and on_progress.
  explicit Caller(const pybind11::dict& settings);

  // Without a cancellation.
  const Settings& settings() const { return settings_; }

  enum class Warnings { shown, dropped };
  // Requires the GIL. `work` must not touch Python's objects. It can be stopped through `stop` too.
  void call(const std::function<void(const Cancellation&)>& work, Warnings warnings = Warnings::shown,
            std::stop_source stop = {});

 private:
  struct Messages;

  void report_progress();

  Settings settings_;
  std::optional<double> timeout_;
  pybind11::object on_progress_;
  std::shared_ptr<Messages> messages_;
  std::timed_mutex turn_;
};

// Text from the library, which may hold stray bytes of a file's name.
pybind11::str as_text(std::string_view text);

// Sets `field` if the options have the name, and not as None.
template <class Field>
void take(const pybind11::dict& options, const char* name, Field& field) {
  if (options.contains(name) && !options[name].is_none()) field = options[name].cast<Field>();
}

void raise_as_python_error(const Error& error);

}  // namespace stoa::python
