#pragma once

#include <absl/functional/function_ref.h>

#include <atomic>
#include <chrono>
#include <cstdint>
#include <optional>
#include <stop_token>

#include <string>
#include "core/interruption.h"
#include "core/monitor.h"

namespace stoa {

// How long a thread that waits for something else may go without a look at its operation.
inline constexpr std::chrono::milliseconds kWaitBetweenChecks{10};

// What belongs to one call of the library: its threads, its memory budget, its cancellation and its progress.
// The thread that runs the call is bound to it, and so is any other while it runs one of the call's tasks. So
// most code never names it, and uses core/tasks.h, core/memory.h and core/interruption.h.
class OperationContext {
 public:
  struct Limits {
    size_t threads = 0;   // 0 for the default
    uint64_t memory = 0;  // likewise
    std::stop_token token;
    std::optional<std::chrono::steady_clock::time_point> deadline;
  };

  // What a task takes over from the thread that has started it.
  struct Binding {
    OperationContext* context = nullptr;
    int uninterruptible_sections = 0;
  };

  // Binds the thread while it lives.
  class Scope {
   public:
    explicit Scope(Binding binding);
    ~Scope();
    Scope(const Scope&) = delete;
    Scope& operator=(const Scope&) = delete;

   private:
    Binding before_;
  };

  explicit OperationContext(Limits limits, Monitor::WarningCallback on_warning = {},
                            Monitor::ProgressCallback on_progress = {});
  ~OperationContext();
  OperationContext(const OperationContext&) = delete;
  OperationContext& operator=(const OperationContext&) = delete;

  // Runs `work` in this context, on its threads.
  void run(absl::FunctionRef<void()> work);

  // These three are of the calling thread.
  static Binding& binding();
  static OperationContext* current() { return binding().context; }
  // False without a context, and where nothing may be thrown.
  static bool is_interruptible();

  const Limits& limits() const { return limits_; }
  Monitor& monitor() { return monitor_; }

  // A line for the message of the limit that is ending the operation: which of the user's rules has led to
  // it.
  void blame(std::string culprit) { culprit_ = std::move(culprit); }
  const std::string& culprit() const { return culprit_; }

  // Any thread may call the rest.
  std::optional<Cancelled::Cause> cancellation() const;
  // Requires that it is the current one.
  void throw_if_interrupted() const;
  void run_to_the_end() { runs_to_the_end_ = true; }

  void note_shortage(uint64_t needed) { shortage_ = needed; }
  void note_claim(uint64_t bytes) { claimed_ += bytes; }
  // Whether another operation that runs now has claimed more, or is giving up its memory after a shortage.
  bool has_hungrier_neighbour() const;

 private:
  Limits limits_;
  std::atomic<bool> runs_to_the_end_ = false;
  std::atomic<uint64_t> shortage_ = 0;  // the bytes that a refused claim needed
  Monitor monitor_;
  std::string culprit_;
  std::atomic<uint64_t> claimed_ = 0;  // in all, however much of it has been freed
};

}  // namespace stoa
