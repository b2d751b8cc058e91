#pragma once

#include <atomic>
#include <exception>
#include <functional>
#include <memory>
#include <mutex>

namespace stoa {

// Stops all parsers now and then, wherever they are, so that what they have read can be moved out of memory.
// A parser touches the dictionary and the facts only while it has a Pass or a Hold.
class SliceGate {
 public:
  // `is_due` is asked on any thread, with the number of batches since the last slice. `end_slice` runs while
  // nobody has a pass, and the threads that wait for one help with its tasks.
  SliceGate(std::function<bool(uint64_t)> is_due, std::function<void()> end_slice);

  // For one batch. Its holder must start no parallel work. Throws what any `end_slice` has thrown.
  class Pass {
   public:
    explicit Pass(SliceGate* gate);  // null for no gate
    ~Pass();
    Pass(const Pass&) = delete;
    Pass& operator=(const Pass&) = delete;

   private:
    SliceGate* gate_;
  };

  // For work of any length. No slice ends meanwhile.
  class Hold {
   public:
    explicit Hold(SliceGate* gate);
    ~Hold();
    Hold(const Hold&) = delete;
    Hold& operator=(const Hold&) = delete;

   private:
    SliceGate* gate_;
  };

 private:
  struct Pause;

  void enter();
  void close();
  void wait();

  std::function<bool(uint64_t)> is_due_;
  std::function<void()> end_slice_;
  std::atomic<uint64_t> batches_ = 0;
  std::atomic<size_t> passes_ = 0;
  std::atomic<size_t> holds_ = 0;
  std::atomic<bool> closed_ = false;
  std::mutex mutex_;
  std::shared_ptr<Pause> pause_;  // while closed
};

}  // namespace stoa
