#include "loaders/mapping/php_settings.h"

#include <absl/strings/ascii.h>

#include <algorithm>

#include "core/limits.h"

namespace stoa::mapping {
namespace {

class PhpReader {
 public:
  PhpReader(std::string_view text, const std::string& file) : rest_(text), place_{file, 1} {}

  std::map<std::string, PhpValue> run(std::string_view variable,
                                      std::initializer_list<std::string_view> names) {
    std::map<std::string, PhpValue> settings;
    while (skip_blanks(), !rest_.empty()) {
      if (at_string()) {
        string(false);
      } else if (!accept(variable)) {
        take(1);
      } else if (accept("[") && at_string()) {
        const std::string name = string(false);
        if (!accept("]") || std::ranges::count(names, name) == 0) continue;
        if (!accept("=")) fail("expected =; assign the whole array at once");
        settings[name] = value(0);
        if (!accept(";")) fail("expected ;");
      }
    }
    return settings;
  }

 private:
  [[noreturn]] void fail(std::string_view cause, FaultKind kind = FaultKind::input) const {
    throw Fault(place_, cause, kind);
  }

  std::string_view take(size_t length) {
    const std::string_view taken = rest_.substr(0, length);
    rest_.remove_prefix(taken.size());
    place_.line += static_cast<uint64_t>(std::ranges::count(taken, '\n'));
    return taken;
  }

  void skip_blanks() {
    while (!rest_.empty()) {
      if (rest_.starts_with("//") || rest_.starts_with('#')) {
        take(rest_.find_first_of("\r\n"));
      } else if (rest_.starts_with("/*")) {
        if (rest_.find("*/", 2) == std::string_view::npos) fail("this comment is never closed");
        take(rest_.find("*/", 2) + 2);
      } else if (absl::ascii_isspace(rest_[0])) {
        take(1);
      } else {
        return;
      }
    }
  }

  bool accept(std::string_view token) {
    skip_blanks();
    return rest_.starts_with(token) && !take(token.size()).empty();
  }

  bool at_string() {
    skip_blanks();
    return rest_.starts_with('"') || rest_.starts_with('\'');
  }

  std::string string(bool is_needed) {
    const char quote = rest_[0];
    const std::string_view escapes = quote == '"' ? "\\\"$nrt" : "\\'";
    std::string text;
    for (size_t i = 1; i + 1 <= rest_.size(); ++i) {
      if (rest_[i] == quote) {
        take(i + 1);
        return text;
      }
      const char next = i + 1 < rest_.size() ? rest_[i + 1] : ' ';
      if (is_needed && quote == '"' && rest_[i] == '$' &&
          (absl::ascii_isalpha(next) || next == '_' || next == '{'))
        fail("a variable in a string is not supported; write its value");
      const bool is_escape = rest_[i] == '\\' && escapes.find(next) != std::string_view::npos;
      text += !is_escape ? rest_[i] : next == 'n' ? '\n' : next == 'r' ? '\r' : next == 't' ? '\t' : next;
      if (is_escape) ++i;
    }
    fail("this string is never closed");
  }

  PhpValue value(size_t depth) {
    if (depth > limits::kNesting) fail("arrays are nested too deeply", FaultKind::limit);
    skip_blanks();
    PhpValue result{place_};
    const std::string_view closer = accept("[") ? "]" : accept("array") && accept("(") ? ")" : "";
    if (closer.empty()) {
      do {
        if (!at_string())
          fail("expected a string or an array; PHP's variables and functions are not supported");
        result.text += string(true);
      } while (accept("."));
      return result;
    }
    result.is_array = true;
    while (!accept(closer)) {
      PhpValue item = value(depth + 1);
      if (accept("=>")) {
        std::string key = std::move(item.text);
        item = value(depth + 1);
        item.key = std::move(key);
      }
      result.items.push_back(std::move(item));
      if (!accept(",") && !rest_.starts_with(closer)) fail("expected a comma, or the array's end");
    }
    return result;
  }

  std::string_view rest_;
  Place place_;
};

}  // namespace

std::map<std::string, PhpValue> read_php_settings(std::string_view text, const std::string& file,
                                                  std::string_view variable,
                                                  std::initializer_list<std::string_view> names) {
  return PhpReader(text, file).run(variable, names);
}

}  // namespace stoa::mapping
