#pragma once

#include <CLI/CLI.hpp>

#include "cli/manual.h"

namespace stoa::cli {

inline constexpr const char* kCommonGroup = "Every command";

inline OptionHelp help_of(const CLI::Option& option) {
  OptionHelp help;
  for (const std::string& name : option.get_snames()) help.names.push_back('-' + name);
  for (const std::string& name : option.get_lnames()) help.names.push_back(std::string("--").append(name));
  if (help.names.empty()) help.names.push_back(option.get_name());
  // CLI11 spells a type as NAME:{a,b}.
  const std::string type = option.get_expected_min() == 0 ? "" : option.get_type_name();
  help.value = type.substr(0, type.find(':'));
  if (const size_t open = type.find('{'); open != std::string::npos)
    help.choices = CLI::detail::split(type.substr(open + 1, type.rfind('}') - open - 1), ',');
  help.description = option.get_description();
  help.is_common = option.get_group() == kCommonGroup;
  return help;
}

inline std::vector<CommandHelp> help_of(const CLI::App& app) {
  std::vector<CommandHelp> commands;
  for (const CLI::App* sub : app.get_subcommands({})) {
    CommandHelp& command = commands.emplace_back();
    command.name = sub->get_name();
    command.description = sub->get_description();
    // A group of options is a subcommand without a name.
    std::vector<const CLI::App*> parts = sub->get_subcommands({});
    parts.push_back(sub);
    for (const CLI::App* part : parts) {
      for (const CLI::Option* option : part->get_options()) {
        if (!option->get_group().empty() && option != part->get_help_ptr())
          command.options.push_back(help_of(*option));
      }
    }
  }
  return commands;
}

}  // namespace stoa::cli
