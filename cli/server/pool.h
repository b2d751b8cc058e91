#pragma once

#include <atomic>
#include <chrono>
#include <condition_variable>
#include <list>
#include <memory>
#include <mutex>

#include "cli/server/channel.h"

namespace stoa::cli {

// How long a request may take, and whom it is for.
struct Patience {
  std::chrono::steady_clock::time_point start;
  std::chrono::seconds limit;
  int client = -1;  // its socket; -1 for work that goes on if the client leaves or the server stops
};

// Processes that do the requests' work. Unlike a thread, a process can be stopped at any moment, has a memory
// budget of its own, and gives all of it back.
class WorkerPool {
  class Process;

 public:
  // One job in progress. Dropping it before its end kills the worker.
  class Job {
   public:
    Job(WorkerPool& pool, const Patience& patience);
    ~Job();
    Job(const Job&) = delete;
    Job& operator=(const Job&) = delete;

    void start(const Fields& fields);
    // The next piece of the answer, or nothing at its end. Throws a Refusal.
    std::optional<std::string> next();
    const std::string& media_type() const { return media_type_; }
    const std::vector<std::string>& warnings() const { return warnings_; }
    bool has_created() const { return has_created_; }

   private:
    // Throws if the request should stop.
    void check(unsigned status_if_late, std::string_view activity) const;
    void release(bool reusable);

    WorkerPool& pool_;
    Patience patience_;
    bool has_turn_ = false;
    std::unique_ptr<Process> process_;
    std::string media_type_;
    std::vector<std::string> warnings_;
    bool has_created_ = false;
    bool is_last_ = false;
  };

  // `arguments` make this program a worker.
  WorkerPool(std::vector<std::string> arguments, size_t size);
  ~WorkerPool();

  // An idle worker keeps files open that a writer has deleted.
  void end_idle_workers(std::chrono::seconds idle);
  void stop() { is_stopping_ = true; }

 private:
  std::vector<std::string> arguments_;
  std::atomic<bool> is_stopping_ = false;
  std::mutex mutex_;
  size_t free_turns_;
  std::list<std::condition_variable*> waiting_;  // first come, first served
  std::vector<std::unique_ptr<Process>> idle_;
};

}  // namespace stoa::cli
