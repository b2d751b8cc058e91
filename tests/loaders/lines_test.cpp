#include "loaders/text/lines.h"

#include <gmock/gmock.h>

#include <chrono>
#include <condition_variable>
#include <map>
#include <random>

#include "core/tasks.h"
#include "tests/support/scratch.h"

namespace stoa::testing {
namespace {

// Each starts with its own number. Some are longer than several ranges, and the last has no line feed.
std::string numbered_lines(std::mt19937& random, size_t count) {
  std::string text;
  for (size_t line = 1; line <= count; ++line) {
    text += std::to_string(line) + std::string(random() % 10 == 0 ? random() % 700 : random() % 20, '.');
    if (line != count) text += '\n';
  }
  return text;
}

void parse_file(const std::string& path, size_t threads, size_t range_bytes,
                absl::FunctionRef<bool(const Chunk&)> parse) {
  TextInput input(path);
  with_threads(threads, [&] { parse_lines(input, parse, {.chunk_bytes = range_bytes}, false); });
}

TEST(Lines, EachComesOnceWithItsOffsetAndNumber) {
  const Scratch scratch;
  for (unsigned seed = 0; seed < 24; ++seed) {
    std::mt19937 random(seed);
    const std::string text = numbered_lines(random, 1 + random() % 300);
    const std::string path = scratch.write("t", (seed % 2 == 0 ? "" : "\xEF\xBB\xBF") + text);
    std::map<uint64_t, std::string> chunks;
    std::mutex mutex;
    parse_file(path, 1 + seed % 8, 2 + random() % 200, [&](const Chunk& chunk) {
      const std::string number = std::to_string(std::stoul(std::string(chunk.text)));
      EXPECT_THAT(chunk.describe(chunk.text.data(), "here"),
                  ::testing::StartsWith(path + ':' + number + ":1: here"));
      const std::lock_guard lock(mutex);
      EXPECT_TRUE(chunks.emplace(chunk.offset, chunk.text).second);
      return true;
    });
    std::string all;
    for (const auto& [offset, lines] : chunks) {
      EXPECT_EQ(offset, all.size());
      all += lines;
    }
    EXPECT_EQ(all, text + '\n') << "seed " << seed;
  }
}

// The first stretch stands still meanwhile, so the later fault is met first, and has unread lines before it.
TEST(Lines, TheFirstFaultInTheFileIsThrownEvenIfALaterOneIsMetSooner) {
  const Scratch scratch;
  std::mt19937 random(1);
  const std::string path = scratch.write("t", numbered_lines(random, 2000));
  std::mutex mutex;
  std::condition_variable met;
  std::string later;
  const auto parse = [&](const Chunk& chunk) {
    std::unique_lock lock(mutex);
    if (chunk.offset == 0) met.wait_for(lock, std::chrono::seconds(20), [&] { return !later.empty(); });
    const std::string lines = '\n' + std::string(chunk.text);
    if (const size_t at = lines.find("\n1900"); at != std::string::npos) {
      later = chunk.describe(&chunk.text[at], "later");
      met.notify_all();
      throw Fault(later);
    }
    if (chunk.offset != 0 && !later.empty()) throw Fault("earlier");
    return true;
  };
  EXPECT_THAT([&] { parse_file(path, 2, 64, parse); }, ::testing::ThrowsMessage<Fault>("earlier"));
  EXPECT_THAT(later, ::testing::StartsWith(path + ":1900:1: later"));
}

}  // namespace
}  // namespace stoa::testing
