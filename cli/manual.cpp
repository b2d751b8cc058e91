#include "cli/manual.h"

#include <absl/strings/str_join.h>
#include <absl/strings/str_replace.h>
#include <fmt/core.h>

namespace stoa::cli {
namespace {

std::string as_roff(const std::string& text) {
  return absl::StrReplaceAll(text, {{"\\", "\\e"}, {"-", "\\-"}, {"'", "\\(aq"}});
}

std::string option_entry(const OptionHelp& option) {
  const std::string value = option.choices.empty() ? option.value : absl::StrJoin(option.choices, "|");
  return fmt::format(".TP\n\\fB{}\\fR{}\n\\&{}\n", as_roff(absl::StrJoin(option.names, ", ")),
                     value.empty() ? "" : fmt::format(" \\fI{}\\fR", as_roff(value)),
                     as_roff(option.description));
}

}  // namespace

std::string manual_page(const std::vector<CommandHelp>& commands) {
  std::string page = R"(.TH STOA 1 "" "stoa )" STOA_VERSION R"("
.SH NAME
stoa \- a column-oriented parallel reasoner for knowledge graphs
.SH SYNOPSIS
\fBstoa\fR \fICOMMAND\fR [\fIOPTION\fR...] \fIOPERAND\fR...
.SH DESCRIPTION
Stoa loads RDF, OWL ontologies and rules into a database, derives what follows from them, and answers queries.
Results go to standard output; progress, warnings and summaries go to standard error.
.SH OPTIONS OF EVERY COMMAND
)";
  for (const OptionHelp& option : commands.front().options)
    page += option.is_common ? option_entry(option) : "";
  page += ".SH COMMANDS\n";
  for (const CommandHelp& command : commands) {
    page += ".SS stoa " + command.name;
    for (const OptionHelp& option : command.options) page += option.is_operand() ? ' ' + option.names[0] : "";
    page += fmt::format("\n{}.\n", as_roff(command.description));
    for (const OptionHelp& option : command.options) page += option.is_common ? "" : option_entry(option);
  }
  return page + R"(.SH EXIT STATUS
0 done; 1 bad input or a failure; 2 wrong usage; 3 a contradiction; 4 a limit was reached.
.SH ENVIRONMENT
.TP
.B STOA_TOKEN
The token for updates through \fBstoa serve\fR.
.SH SEE ALSO
The manual in \fIshare/doc/stoa\fR, under the prefix where Stoa is installed.
)";
}

std::string bash_completion(const std::vector<CommandHelp>& commands) {
  std::string names;
  std::string values;
  std::string options;
  for (const CommandHelp& command : commands) {
    names += command.name + ' ';
    options += fmt::format("      {}) words='--help", command.name);
    for (const OptionHelp& option : command.options) {
      if (option.is_operand()) continue;
      options += ' ' + absl::StrJoin(option.names, " ");
      if (!option.choices.empty())
        values += fmt::format("      {}:{}) words='{}' ;;\n", command.name, option.names.back(),
                              absl::StrJoin(option.choices, " "));
    }
    options += "' ;;\n";
  }
  return fmt::format(R"(# shellcheck shell=bash
# Completion of stoa's commands and options. Anything else is completed as a file's name.
_stoa() {{
  local word=${{COMP_WORDS[COMP_CWORD]}} words=
  if ((COMP_CWORD == 1)); then
    words='{}--help --version'
  elif [[ $word == -* ]]; then
    case ${{COMP_WORDS[1]}} in
{}    esac
  else
    case ${{COMP_WORDS[1]}}:${{COMP_WORDS[COMP_CWORD - 1]}} in
{}    esac
  fi
  # shellcheck disable=SC2207
  COMPREPLY=($(compgen -W "$words" -- "$word"))
}}
complete -o default -F _stoa stoa
)",
                     names, options, values);
}

}  // namespace stoa::cli
