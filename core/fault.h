#pragma once

#include <cstdint>
#include <stdexcept>
#include <string>
#include <string_view>

namespace stoa {

// A position in a user's file. Lines and columns count from 1; 0 means unknown.
struct Place {
  std::string file;
  uint64_t line = 0;
  uint64_t column = 0;
};

std::string to_string(const Place& place);

// The values are the exit statuses of the command line.
enum class FaultKind { input = 1, usage = 2, contradiction = 3, limit = 4 };

// Every failure that a user can cause or must hear of. The message is complete and ready to print.
class Fault : public std::runtime_error {
 public:
  explicit Fault(const std::string& message, FaultKind kind = FaultKind::input)
      : std::runtime_error(message), kind_(kind) {}
  Fault(const Place& place, std::string_view cause, FaultKind kind = FaultKind::input);

  FaultKind kind() const { return kind_; }

 private:
  FaultKind kind_;
};

// "file:line:column: cause", then the line around `text[offset]` with a mark under that byte.
// `start` is the place of the first line of `text`.
std::string describe_at(const Place& start, std::string_view text, size_t offset, std::string_view cause);

// "what: " and the system's words for errno.
Fault system_fault(std::string_view what);

}  // namespace stoa
