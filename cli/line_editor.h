#pragma once

#include <memory>
#include <string>

namespace stoa::cli {

// Lines from the terminal, with libedit's editing and history. The library is opened only here, since every
// library that a program starts with adds to the time of a short query.
class LineEditor {
 public:
  struct Input {
    enum class Kind { line, interrupt, end };

    Kind kind = Kind::end;
    std::string line;  // with its line break
  };

  // The history is the file of this name in $XDG_STATE_HOME/stoa. Null if libedit is missing.
  static std::unique_ptr<LineEditor> open(const std::string& history_name);
  virtual ~LineEditor() = default;

  // The prompt goes to standard error.
  virtual Input read(const char* prompt) = 0;
  virtual void remember(std::string entry) = 0;
};

}  // namespace stoa::cli
