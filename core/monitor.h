#pragma once

#include <atomic>
#include <chrono>
#include <functional>
#include <mutex>
#include <string>
#include <vector>

namespace stoa {

class Stopwatch {
 public:
  double seconds() const { return std::chrono::duration<double>(Clock::now() - start_).count(); }

 private:
  using Clock = std::chrono::steady_clock;
  Clock::time_point start_ = Clock::now();
};

// Adds its life to a sum of seconds, also if an exception ends it. Several may share a sum.
class Timer {
 public:
  explicit Timer(double& seconds) : seconds_(seconds) {}
  ~Timer() { std::atomic_ref(seconds_) += watch_.seconds(); }
  Timer(const Timer&) = delete;
  Timer& operator=(const Timer&) = delete;

 private:
  double& seconds_;
  Stopwatch watch_;
};

// Where an operation reports to its user: warnings, progress, and the time of each phase.
// warn() and advance() may be called from any thread; the callbacks are never called concurrently.
// begin() and advance() stop an operation that is interrupted.
class Monitor {
 public:
  using WarningCallback = std::function<void(const std::string&)>;
  // `total` is 0 when it is not known.
  using ProgressCallback = std::function<void(const std::string& phase, uint64_t done, uint64_t total)>;

  struct Phase {
    std::string name;
    double seconds = 0;
    double cpu_seconds = 0;
  };

  explicit Monitor(WarningCallback on_warning = {}, ProgressCallback on_progress = {})
      : on_warning_(std::move(on_warning)), on_progress_(std::move(on_progress)) {}

  void warn(const std::string& message);

  // Ends the current phase and starts another.
  void begin(std::string phase, uint64_t total = 0);
  void advance(uint64_t amount);
  // Starts a phase whose progress is the number of rows that its joins read. See note_rows_read().
  void begin_counting_rows(std::string phase);
  bool counts_rows() const { return counts_rows_.load(std::memory_order_relaxed); }

  // Ends the current phase. Phases of one name are added up.
  const std::vector<Phase>& finish();

 private:
  WarningCallback on_warning_;
  ProgressCallback on_progress_;
  std::mutex mutex_;
  std::vector<Phase> phases_;
  std::string current_;
  Stopwatch watch_;
  double cpu_at_start_ = 0;
  double next_report_ = 0;
  uint64_t total_ = 0;
  std::atomic<uint64_t> done_ = 0;
  std::atomic<bool> counts_rows_ = false;
};

// Advances the monitor of the calling thread's operation, if that counts rows.
void note_rows_read(uint64_t rows);

}  // namespace stoa
