#include "core/work_meter.h"

#include <gtest/gtest.h>

#include <ctime>

#include "core/monitor.h"
#include "core/phase_meter.h"
#include "core/tasks.h"

namespace stoa {
namespace {

constexpr double kUnit = 0.002;

// Uses at least so much of its thread's CPU time, however busy the machine is. So the tests can rely on lower
// bounds, and on differences between figures.
void burn(int units) {
  const auto now = [] {
    timespec time{};
    ::clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
    return static_cast<double>(time.tv_sec) + 1e-9 * static_cast<double>(time.tv_nsec);
  };
  for (const double end = now() + units * kUnit; now() < end;) {
  }
}

Work work_of(size_t threads, absl::FunctionRef<void()> work) {
  Monitor monitor;
  PhaseMeter meter(monitor);
  monitor.begin("phase");
  with_threads(threads, work);
  monitor.finish();
  return meter.work("phase");
}

TEST(WorkMeter, FollowsNestedLoopsOnAnyNumberOfThreads) {
  for (const size_t threads : {1, 2, 7}) {
    const Work work = work_of(threads, [] {
      burn(1);
      for_each_task(3, [](size_t outer) {
        burn(2);
        for_each_task(4, [&](size_t inner) { burn(outer == 1 && inner == 2 ? 5 : 1); });
      });
    });
    EXPECT_GE(work.serial, kUnit);
    EXPECT_GE(work.longest_task, 5 * kUnit);
    EXPECT_GE(work.critical_path - work.serial, 7 * kUnit);
    EXPECT_GE(work.critical_path - work.serial - work.longest_task, 2 * kUnit);
    EXPECT_GE(work.total - work.critical_path, 15 * kUnit);
  }
}

TEST(WorkMeter, CountsALoopOnOneThreadAsSerial) {
  const Work work = work_of(2, [] {
    for_each_task(
        3, [](size_t) { burn(1); }, false);
    for_each_task(1, [](size_t) { burn(1); });
  });
  EXPECT_GE(work.serial, 4 * kUnit);
  EXPECT_EQ(work.serial, work.total);
  EXPECT_EQ(work.longest_task, 0);
}

TEST(WorkMeter, AddsUpSerialStagesButNotThoseOfPipelinesSideBySide) {
  const Work work = work_of(2, [] {
    for_each_task(2, [](size_t) {
      Fork fork;
      for (int piece = 0; piece < 3; ++piece) {
        fork.run(Fork::serial, [] { burn(1); });
        fork.run(Fork::parallel, [] { burn(2); });
      }
    });
  });
  EXPECT_GE(work.serial, 3 * kUnit);
  EXPECT_GE(work.total - work.serial, 15 * kUnit);
  EXPECT_GE(work.total - work.critical_path, 13 * kUnit);
}

TEST(WorkMeter, GoesOnAfterATaskFails) {
  const Work work = work_of(2, [] {
    EXPECT_THROW(for_each_task(4, [](size_t) { throw std::runtime_error("failed"); }), std::runtime_error);
    burn(2);
  });
  EXPECT_GE(work.serial, 2 * kUnit);
}

TEST(WorkMeter, ChargesEachPhaseOfItsOwnMonitor) {
  Monitor monitor;
  PhaseMeter meter(monitor);
  EXPECT_EQ(PhaseMeter::of(Monitor()), nullptr);
  for (const char* phase : {"twice", "once", "twice"}) {
    monitor.begin(phase);
    burn(1);
  }
  monitor.finish();
  EXPECT_GE(meter.work("once").total, kUnit);
  EXPECT_GE(meter.work("twice").total, 2 * kUnit);
}

}  // namespace
}  // namespace stoa
