#include <gtest/gtest.h>

#include <atomic>

#include "core/memory.h"
#include "core/tasks.h"

namespace stoa::testing {
namespace {

TEST(MemoryShortage, NoTaskStartsUntilItHasBeenHandled) {
  with_threads(4, [] {
    std::atomic<size_t> started = 0;
    const auto loop = [&] { for_each_task(8, [&](size_t) { ++started; }); };
    std::exception_ptr on_its_way = std::make_exception_ptr(MemoryShortage(2U << 20, 1U << 20));
    EXPECT_THROW(loop(), MemoryShortage);
    EXPECT_EQ(started, 0U);
    on_its_way = nullptr;
    loop();
    EXPECT_EQ(started, 8U);
  });
}

}  // namespace
}  // namespace stoa::testing
