#pragma once

#include <string>
#include <vector>

// The manual page and the shell's completion, made from the same grammar as --help.
namespace stoa::cli {

struct OptionHelp {
  std::vector<std::string> names;  // with their dashes; or one in upper case, for an operand
  std::string value;               // what it takes; empty for a flag
  std::vector<std::string> choices;
  std::string description;
  bool is_common = false;  // every command has it

  bool is_operand() const { return !names[0].starts_with('-'); }
};

struct CommandHelp {
  std::string name;
  std::string description;
  std::vector<OptionHelp> options;
};

std::string manual_page(const std::vector<CommandHelp>& commands);
std::string bash_completion(const std::vector<CommandHelp>& commands);

}  // namespace stoa::cli
