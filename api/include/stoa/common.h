#pragma once

#include <chrono>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <stdexcept>
#include <stop_token>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace stoa {

// What every function of this interface throws. what() is a whole message, with file and line if there are
// any.
class Error : public std::runtime_error {
 public:
  // The values are the command line's exit statuses.
  enum class Kind { input = 1, usage = 2, contradiction = 3, limit = 4 };

  // For the failures that a program may want to treat apart. More may be added.
  enum class Reason { other, locked, damaged, out_of_memory, cancelled, timed_out };

  // `file` is a file, a database's folder or the name of a text, and is empty if the error has no place.
  // Lines and columns count from 1; 0 means unknown.
  struct Location {
    std::string file;
    uint64_t line = 0;
    uint64_t column = 0;
  };

  Error(Kind kind, const std::string& message) : std::runtime_error(message), kind_(kind) {}
  Error(Kind kind, const std::string& message, Reason reason, Location location)
      : std::runtime_error(message),
        kind_(kind),
        reason_(reason),
        location_(std::make_shared<const Location>(std::move(location))) {}

  Kind kind() const { return kind_; }
  Reason reason() const { return reason_; }
  Location location() const { return location_ ? *location_ : Location(); }

 private:
  Kind kind_;
  Reason reason_ = Reason::other;
  std::shared_ptr<const Location> location_;  // so that a copy cannot throw
};

// Stops a call, which then throws a `limit` whose reason is `cancelled` or `timed_out`, and has changed
// nothing. A call that has begun to commit, or to give its output file its name, ends as usual.
struct Cancellation {
  std::stop_token token = {};  // from a std::stop_source, which any thread and any callback may trigger
  std::optional<std::chrono::steady_clock::time_point> deadline = {};
};

// The callbacks may be called on any thread, but one at a time.
struct Settings {
  size_t threads = 0;  // 0 for all cores that the process may use
  std::function<void(const std::string& message)> on_warning;
  // `total` is 0 if it is not known. In a query's phase "answer", `done` counts the rows that its joins have
  // read.
  std::function<void(const std::string& phase, uint64_t done, uint64_t total)> on_progress;
  bool profile = false;  // measure the work of each phase: see PhaseTime
  // Bytes that the whole process may have resident during a call; 0 for most of the cgroup's limit or of the
  // machine's memory. A load spills to disk to stay within them. Work that cannot throws a `limit`.
  // It binds this call alone: others that run at the same time have their own.
  uint64_t memory = 0;
  Cancellation cancellation = {};
};

// What 0 stands for in Settings.
size_t default_threads();
uint64_t default_memory();

// Where text goes: to `write` if that is set, else to the file at `path`, which is replaced only on success.
struct Output {
  std::string path = "-";  // standard output; a name that ends in .gz or .zst is compressed
  std::function<void(std::string_view)> write;
  // If set, it is called once, on any thread, before the first text leaves.
  std::function<void()> on_start{};
};

void write_text(std::string_view text, const Output& output);

// Safe for a terminal: control characters and stray bytes become visible marks.
std::string printable_text(std::string_view text);

enum class ChaseVariant { restricted, skolem };

struct PhaseTime {
  std::string name;
  double seconds = 0;
  double cpu_seconds = 0;

  // The rest is 0 without Settings::profile. All but the waiting is CPU time, without that of idle threads.
  size_t threads = 0;  // for which the work was cut into tasks
  double work_seconds = 0;
  double serial_seconds = 0;  // outside parallel loops, or in the serial stages of a pipeline
  double longest_task_seconds = 0;
  double critical_path_seconds = 0;  // what the phase would take on unlimited cores
  double waiting_seconds = 0;        // outside parallel loops: for the disk, or for a core
};

struct RuleTime {
  std::string rule;
  double seconds = 0;  // in its joins; those of several rules may overlap
};

struct Timing {
  std::vector<PhaseTime> phases;
  std::vector<RuleTime> rules;  // slowest first
  uint64_t rounds = 0;
};

struct Contradiction {
  std::string cause;                  // the constraint and its place, or the kind of clash
  uint64_t count = 0;                 // of ways in which it is violated
  std::vector<std::string> examples;  // the facts of the first few
};

// Several lines for each.
std::string describe(const std::vector<Contradiction>& contradictions);

}  // namespace stoa
