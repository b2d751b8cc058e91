#pragma once

#include <cstdint>
#include <functional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace stoa {

// What every function of this interface throws. what() is a whole message, with file and line if there are
// any.
class Error : public std::runtime_error {
 public:
  // The values are the command line's exit statuses.
  enum class Kind { input = 1, usage = 2, contradiction = 3, limit = 4 };

  Error(Kind kind, const std::string& message) : std::runtime_error(message), kind_(kind) {}
  Kind kind() const { return kind_; }

 private:
  Kind kind_;
};

// The callbacks may be called on any thread, but one at a time.
struct Settings {
  size_t threads = 0;  // 0 for all cores that the process may use
  std::function<void(const std::string& message)> on_warning;
  // `total` is 0 if it is not known.
  std::function<void(const std::string& phase, uint64_t done, uint64_t total)> on_progress;
  bool profile = false;  // measure the work of each phase: see PhaseTime
  // Bytes that the whole process may have resident during a call; 0 for most of the cgroup's limit or of the
  // machine's memory. A load spills to disk to stay within them. Work that cannot throws a `limit`.
  uint64_t memory = 0;
};

// What 0 stands for in Settings.
size_t default_threads();
uint64_t default_memory();

// Where text goes: to `write` if that is set, else to the file at `path`, which is replaced only on success.
struct Output {
  std::string path = "-";  // standard output; a name that ends in .gz or .zst is compressed
  std::function<void(std::string_view)> write;
};

void write_text(std::string_view text, const Output& output);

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
