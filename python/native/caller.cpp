#include "python/native/caller.h"

#include <pybind11/stl.h>

#include <future>
#include <utility>
#include <vector>

namespace stoa::python {

namespace py = pybind11;

namespace {

constexpr std::chrono::milliseconds kWaitBetweenSignals{40};

}  // namespace

// What the library's threads leave for Python's.
struct Caller::Messages {
  struct Progress {
    std::string phase;
    uint64_t done;
    uint64_t total;
  };

  std::mutex mutex;
  std::vector<std::string> warnings;
  std::optional<Progress> progress;
};

Caller::Caller(const py::dict& settings) : on_progress_(py::none()), messages_(std::make_shared<Messages>()) {
  take(settings, "threads", settings_.threads);
  take(settings, "memory", settings_.memory);
  take(settings, "timeout", timeout_);
  take(settings, "on_progress", on_progress_);
  settings_.on_warning = [messages = messages_](const std::string& warning) {
    const std::lock_guard lock(messages->mutex);
    messages->warnings.push_back(warning);
  };
  if (on_progress_.is_none()) return;
  settings_.on_progress = [messages = messages_](const std::string& phase, uint64_t done, uint64_t total) {
    const std::lock_guard lock(messages->mutex);
    messages->progress = {phase, done, total};
  };
}

void Caller::report_progress() {
  std::unique_lock lock(messages_->mutex);
  const std::optional<Messages::Progress> progress = std::exchange(messages_->progress, std::nullopt);
  lock.unlock();
  if (progress) on_progress_(progress->phase, progress->done, progress->total);
}

// Only Python's own thread can run its signal handlers, so the work goes to another.
void Caller::call(const std::function<void(const Cancellation&)>& work, Warnings warnings,
                  std::stop_source stop) {
  Cancellation cancellation{stop.get_token()};
  if (timeout_) {
    constexpr double kLongest = 1e9;
    const std::chrono::duration<double> allowed(std::min(*timeout_, kLongest));
    cancellation.deadline =
        std::chrono::steady_clock::now() + std::chrono::duration_cast<std::chrono::nanoseconds>(allowed);
  }
  std::vector<std::string> own_warnings;
  std::future<void> outcome = std::async(std::launch::async, [&] {
    std::unique_lock turn(turn_, std::defer_lock);
    while (!turn.try_lock_for(kWaitBetweenSignals)) {
      if (stop.stop_requested()) return;
    }
    std::exception_ptr failure;
    try {
      work(cancellation);
    } catch (...) {
      failure = std::current_exception();
    }
    const std::lock_guard lock(messages_->mutex);
    own_warnings.swap(messages_->warnings);
    if (failure) std::rethrow_exception(failure);
  });

  const auto has_ended = [&] {
    const py::gil_scoped_release without_gil;
    return outcome.wait_for(kWaitBetweenSignals) == std::future_status::ready;
  };
  try {
    while (!has_ended()) {
      if (PyErr_CheckSignals() != 0) throw py::error_already_set();
      report_progress();
    }
  } catch (const py::error_already_set&) {
    stop.request_stop();
    const py::gil_scoped_release without_gil;
    outcome.wait();
    throw;
  }
  if (warnings == Warnings::shown) {
    for (const std::string& warning : own_warnings)
      py::module_::import("stoa.errors").attr("warn")(as_text(warning));
  }
  outcome.get();
}

py::str as_text(std::string_view text) {
  PyObject* decoded = PyUnicode_DecodeUTF8(text.data(), std::ssize(text), "surrogateescape");
  if (decoded == nullptr) throw py::error_already_set();
  return py::reinterpret_steal<py::str>(decoded);
}

void raise_as_python_error(const Error& error) {
  constexpr std::array kReasons{"other", "locked", "damaged", "out_of_memory", "cancelled", "timed_out"};
  const auto reason = static_cast<size_t>(error.reason());
  const Error::Location place = error.location();
  const py::object raised =
      py::module_::import("stoa.errors")
          .attr("error_for")(static_cast<int>(error.kind()),
                             kReasons.at(reason < kReasons.size() ? reason : 0), as_text(error.what()),
                             as_text(place.file), place.line, place.column);
  PyErr_SetObject(py::type::of(raised).ptr(), raised.ptr());
}

}  // namespace stoa::python
