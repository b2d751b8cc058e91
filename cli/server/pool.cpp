#include "cli/server/pool.h"

#include <absl/cleanup/cleanup.h>
#include <fmt/core.h>
#include <poll.h>
#include <spawn.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <cstring>

namespace stoa::cli {
namespace {

using Clock = std::chrono::steady_clock;

// Between two looks at the time and the client.
constexpr std::chrono::milliseconds kWatchInterval{50};

}  // namespace

class WorkerPool::Process {
 public:
  explicit Process(std::vector<std::string> arguments) {
    std::array<int, 2> ends{};
    if (::socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) != 0) fail(errno);
    std::vector<char*> words;
    for (std::string& argument : arguments) words.push_back(argument.data());
    words.push_back(nullptr);
    posix_spawn_file_actions_t actions;
    ::posix_spawn_file_actions_init(&actions);
    ::posix_spawn_file_actions_adddup2(&actions, ends[1], STDIN_FILENO);
    const int error = ::posix_spawn(&id_, "/proc/self/exe", &actions, nullptr, words.data(), environ);
    ::posix_spawn_file_actions_destroy(&actions);
    ::close(ends[1]);
    channel = Channel(ends[0]);
    if (error == 0) return;
    ::close(ends[0]);
    fail(error);
  }

  ~Process() {
    ::kill(id_, SIGKILL);
    ::close(channel.socket());
    while (::waitpid(id_, nullptr, 0) < 0 && errno == EINTR) {
    }
  }
  Process(const Process&) = delete;
  Process& operator=(const Process&) = delete;

  bool has_ended() const {
    pollfd end{channel.socket(), POLLRDHUP, 0};
    return ::poll(&end, 1, 0) > 0;
  }

  Channel channel{-1};
  Clock::time_point idle_since;

 private:
  [[noreturn]] static void fail(int error) {
    throw Refusal(503, fmt::format("cannot start a worker: {}", std::strerror(error)));
  }

  pid_t id_ = 0;
};

WorkerPool::WorkerPool(std::vector<std::string> arguments, size_t size)
    : arguments_(std::move(arguments)), free_turns_(size) {}

WorkerPool::~WorkerPool() = default;

void WorkerPool::end_idle_workers(std::chrono::seconds idle) {
  const std::lock_guard lock(mutex_);
  std::erase_if(idle_, [&](const std::unique_ptr<Process>& process) {
    return Clock::now() - process->idle_since > idle;
  });
}

WorkerPool::Job::Job(WorkerPool& pool, const Patience& patience) : pool_(pool), patience_(patience) {}

WorkerPool::Job::~Job() { release(false); }

void WorkerPool::Job::check(unsigned status_if_late, std::string_view activity) const {
  if (Clock::now() - patience_.start > patience_.limit) {
    throw Refusal(status_if_late,
                  fmt::format("the request was stopped after {} s {}; the server's --timeout sets that",
                              patience_.limit.count(), activity));
  }
  if (pool_.is_stopping_ && (patience_.client >= 0 || !has_turn_))
    throw Refusal(503, "the server is stopping");
  pollfd client{patience_.client, POLLRDHUP, 0};
  if (::poll(&client, 1, 0) > 0)
    throw Refusal(400, "the request was stopped, since its client has closed the connection");
}

void WorkerPool::Job::start(const Fields& fields) {
  {
    std::condition_variable turn;
    std::unique_lock lock(pool_.mutex_);
    const auto place = pool_.waiting_.insert(pool_.waiting_.end(), &turn);
    const absl::Cleanup leave = [&] {
      pool_.waiting_.erase(place);
      if (!pool_.waiting_.empty()) pool_.waiting_.front()->notify_one();
    };
    while (!turn.wait_for(lock, kWatchInterval,
                          [&] { return pool_.waiting_.front() == &turn && pool_.free_turns_ != 0; }))
      check(503, "of waiting for others to end");
    --pool_.free_turns_;
    has_turn_ = true;
    for (; !process_ && !pool_.idle_.empty(); pool_.idle_.pop_back()) {
      if (!pool_.idle_.back()->has_ended()) process_ = std::move(pool_.idle_.back());
    }
  }
  if (!process_) process_ = std::make_unique<Process>(pool_.arguments_);
  process_->channel.send_job(fields);  // next() reports a failure
}

std::optional<std::string> WorkerPool::Job::next() {
  while (process_) {
    check(500, "of work");
    pollfd reply{process_->channel.socket(), POLLIN, 0};
    if (::poll(&reply, 1, static_cast<int>(kWatchInterval.count())) <= 0) continue;
    std::optional<Frame> frame = process_->channel.receive();
    if (!frame) throw Refusal(500, "the process that worked on this request has died");
    if (frame->kind == Frame::Kind::data) return std::move(frame->text);
    if (frame->kind == Frame::Kind::type) media_type_ = frame->text;
    if (frame->kind == Frame::Kind::warning) warnings_.push_back(frame->text);
    if (frame->kind == Frame::Kind::created) has_created_ = true;
    if (frame->kind == Frame::Kind::last) is_last_ = true;
    if (frame->kind == Frame::Kind::end || frame->kind == Frame::Kind::refusal) release(!is_last_);
    if (frame->kind == Frame::Kind::refusal)
      throw Refusal(static_cast<unsigned>(std::stoul(frame->text.substr(0, 3))), frame->text.substr(3));
  }
  return std::nullopt;
}

void WorkerPool::Job::release(bool reusable) {
  if (!reusable) process_.reset();
  if (!std::exchange(has_turn_, false)) return;
  const std::lock_guard lock(pool_.mutex_);
  if (process_) {
    process_->idle_since = Clock::now();
    pool_.idle_.push_back(std::move(process_));
  }
  ++pool_.free_turns_;
  if (!pool_.waiting_.empty()) pool_.waiting_.front()->notify_one();
}

}  // namespace stoa::cli
