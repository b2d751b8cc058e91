#include "core/tasks.h"

#include <tbb/global_control.h>
#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>

#include <algorithm>
#include <optional>

namespace stoa {

void with_threads(size_t threads, absl::FunctionRef<void()> work) {
  // The stack size stays at oneTBB's default. Set above the calling thread's, it stops that thread stealing
  // work.
  std::optional<tbb::global_control> oversubscribe;
  if (threads > thread_count()) oversubscribe.emplace(tbb::global_control::max_allowed_parallelism, threads);
  tbb::task_arena arena(threads == 0 ? tbb::task_arena::automatic : static_cast<int>(threads));
  arena.execute(work);
}

size_t thread_count() { return static_cast<size_t>(tbb::this_task_arena::max_concurrency()); }

size_t thread_slot() {
  return static_cast<size_t>(std::max(tbb::this_task_arena::current_thread_index(), 0));
}

void for_each_task(size_t count, absl::FunctionRef<void(size_t)> task, bool parallel) {
  if (count <= 1 || !parallel) {
    for (size_t i = 0; i < count; ++i) task(i);
    return;
  }
  // A nested loop must finish or throw. Bound to its parent, it would return half done once a sibling
  // task had failed, and its caller would go on with the half.
  tbb::task_group_context context(tbb::task_group_context::isolated);
  tbb::parallel_for(size_t{0}, count, task, tbb::simple_partitioner(), context);
}

void for_each_range(size_t size, size_t grain, absl::FunctionRef<void(size_t, size_t)> task) {
  for_each_task((size + grain - 1) / grain,
                [&](size_t i) { task(i * grain, std::min(size, (i + 1) * grain)); });
}

}  // namespace stoa
