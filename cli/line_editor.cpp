#include "cli/line_editor.h"

#include <histedit.h>

#include <clocale>
#include <csignal>
#include <cstdlib>
#include <filesystem>

#include "cli/optional_library.h"

namespace stoa::cli {
namespace {

namespace fs = std::filesystem;

constexpr int kRemembered = 1000;

// libedit's callbacks and a signal handler can reach nothing else.
const char* current_prompt = "";
volatile std::sig_atomic_t was_interrupted = 0;

// Empty if there is no place for it.
std::string history_path(const std::string& name) {
  const char* state = std::getenv("XDG_STATE_HOME");
  const char* home = std::getenv("HOME");
  const bool has_state = state != nullptr && *state != '\0';
  if (!has_state && home == nullptr) return "";
  const fs::path folder = (has_state ? fs::path(state) : fs::path(home) / ".local/state") / "stoa";
  std::error_code error;
  fs::create_directories(folder, error);
  return error ? "" : (folder / name).string();
}

class Libedit : public LineEditor {
 public:
  Libedit(OptionalLibrary library, std::string path) : library_(library), path_(std::move(path)) {
    static_cast<void>(std::setlocale(LC_CTYPE, ""));
    editor_ = STOA_CALL(library_, el_init)("stoa", stdin, stderr, stderr);
    history_ = STOA_CALL(library_, history_init)();
    auto* set = STOA_CALL(library_, el_set);
    set(editor_, EL_EDITOR, "emacs");
    set(editor_, EL_SIGNAL, 1);
    set(
        editor_, EL_PROMPT, +[](EditLine*) { return current_prompt; });
    set(editor_, EL_HIST, STOA_CALL(library_, history), history_);
    set(editor_, EL_BIND, "^R", "em-inc-search-prev", nullptr);
    STOA_CALL(library_, el_source)(editor_, nullptr);
    change_history(H_SETSIZE, kRemembered);
    change_history(H_SETUNIQUE, 1);
    if (!path_.empty()) change_history(H_LOAD, path_.c_str());
  }
  Libedit(const Libedit&) = delete;
  Libedit& operator=(const Libedit&) = delete;

  ~Libedit() override {
    STOA_CALL(library_, el_end)(editor_);
    STOA_CALL(library_, history_end)(history_);
  }

  Input read(const char* prompt) override {
    current_prompt = prompt;
    was_interrupted = 0;
    struct sigaction note {};
    struct sigaction before {};
    note.sa_handler = [](int) { was_interrupted = 1; };
    ::sigaction(SIGINT, &note, &before);
    int size = 0;
    const char* line = STOA_CALL(library_, el_gets)(editor_, &size);
    ::sigaction(SIGINT, &before, nullptr);
    if (line != nullptr && was_interrupted == 0) return {Input::Kind::line, line};
    static_cast<void>(std::fputc('\n', stderr));
    return {was_interrupted != 0 ? Input::Kind::interrupt : Input::Kind::end};
  }

  void remember(std::string entry) override {
    entry.erase(entry.find_last_not_of(" \t\r\n") + 1);
    if (entry.empty()) return;
    change_history(H_ENTER, entry.c_str());
    if (!path_.empty()) change_history(H_SAVE, path_.c_str());
  }

 private:
  template <class Argument>
  void change_history(int how, Argument argument) {
    HistEvent event{};
    STOA_CALL(library_, history)(history_, &event, how, argument);
  }

  OptionalLibrary library_;
  std::string path_;
  EditLine* editor_;
  History* history_;
};

}  // namespace

std::unique_ptr<LineEditor> LineEditor::open(const std::string& history_name) {
  const OptionalLibrary library({"libedit.so.2", "libedit.so.0"});
  return library.is_installed() ? std::make_unique<Libedit>(library, history_path(history_name)) : nullptr;
}

}  // namespace stoa::cli
