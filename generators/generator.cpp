#include "generators/generator.h"

#include <tbb/parallel_pipeline.h>

#include <algorithm>

#include "core/tasks.h"

namespace stoa {

std::vector<size_t> Random::sample(size_t count, size_t bound) {
  std::vector<size_t> chosen;
  while (chosen.size() < std::min(count, bound)) {
    const size_t number = below(bound);
    if (std::ranges::count(chosen, number) == 0) chosen.push_back(number);
  }
  return chosen;
}

void write_pieces(size_t count, absl::FunctionRef<std::string(size_t)> make, TextOutput& output) {
  using tbb::filter_mode;
  size_t next = 0;
  const auto claim = [&](tbb::flow_control& flow) {
    if (next == count) flow.stop();
    return next++;
  };
  with_workers([&] {
    tbb::parallel_pipeline(
        2 * thread_count(),
        tbb::make_filter<void, size_t>(filter_mode::serial_in_order, claim) &
            tbb::make_filter<size_t, std::string>(filter_mode::parallel, [&](size_t i) { return make(i); }) &
            tbb::make_filter<std::string, void>(filter_mode::serial_in_order,
                                                [&](const std::string& text) { output.write(text); }));
  });
}

}  // namespace stoa
