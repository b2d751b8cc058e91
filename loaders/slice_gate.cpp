#include "loaders/slice_gate.h"

#include <tbb/collaborative_call_once.h>

#include <thread>

#include "core/tasks.h"

namespace stoa {

struct SliceGate::Pause {
  tbb::collaborative_once_flag over;
  std::exception_ptr fault;
};

SliceGate::SliceGate(std::function<bool(uint64_t)> is_due, std::function<void()> end_slice)
    : is_due_(std::move(is_due)), end_slice_(std::move(end_slice)) {}

SliceGate::Pass::Pass(SliceGate* gate) : gate_(gate) {
  if (gate_ != nullptr) gate_->enter();
}

SliceGate::Pass::~Pass() {
  if (gate_ != nullptr) --gate_->passes_;
}

SliceGate::Hold::Hold(SliceGate* gate) : gate_(gate) {
  const Pass pass(gate_);
  if (gate_ != nullptr) ++gate_->holds_;
}

SliceGate::Hold::~Hold() {
  if (gate_ != nullptr) --gate_->holds_;
}

void SliceGate::enter() {
  for (++passes_; closed_; ++passes_) {
    --passes_;
    wait();
  }
  // This batch still belongs to the slice, so none is empty.
  try {
    if (holds_ == 0 && is_due_(++batches_)) close();
  } catch (...) {
    --passes_;
    throw;
  }
}

void SliceGate::close() {
  const std::lock_guard lock(mutex_);
  if (!pause_) pause_ = std::make_shared<Pause>();
  closed_ = true;
}

// The call is isolated, so a thread that works on the slice takes up no parser's task, which would wait here.
void SliceGate::wait() {
  std::unique_lock lock(mutex_);
  const std::shared_ptr<Pause> pause = pause_;
  lock.unlock();
  if (!pause) return;
  const auto end_slice = [&] {
    while (passes_ != 0) std::this_thread::yield();
    try {
      if (holds_ == 0) end_slice_();
    } catch (...) {
      pause->fault = std::current_exception();  // the gate stays closed, since the store is spoilt
      return;
    }
    batches_ = 0;
    const std::lock_guard reopening(mutex_);
    pause_.reset();
    closed_ = false;
  };
  with_workers([&] { tbb::collaborative_call_once(pause->over, end_slice); });
  if (pause->fault) std::rethrow_exception(pause->fault);
}

}  // namespace stoa
