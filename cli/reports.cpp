#include "cli/reports.h"

#include <fmt/core.h>

#include <array>

namespace stoa::cli {
namespace {

std::string rules_line(const Statistics& database) {
  return line(
      "rules",
      fmt::format("{}{} from the ontology ({}{}), {} from rule files", grouped(database.ontology_rules),
                  database.reasoning >= Reasoning::horn ? " + " + grouped(database.demanded_rules) : "",
                  to_string(database.reasoning), database.union_graphs ? ", over all graphs" : "",
                  grouped(database.user_rules)));
}

std::string disk_line(const Statistics& database) {
  const uint64_t facts = database.loaded_facts + database.derived_facts;
  const std::string each =
      facts < 1000 ? ""
                   : fmt::format(", {:.1f} bytes a fact",
                                 static_cast<double>(database.bytes_on_disk) / static_cast<double>(facts));
  return line("on disk", in_bytes(database.bytes_on_disk) + each);
}

std::string uncovered_lines(const Statistics& database, size_t most_shown) {
  if (database.uncovered_axioms.empty())
    return database.reasoning == Reasoning::none ? "" : line("complete", "yes: every axiom is fully applied");
  return line("complete",
              "no: these axioms are not covered fully, so answers are sound but some may be missing") +
         axiom_lines(database.uncovered_axioms, database.uncovered_texts, most_shown);
}

std::string unchecked_line(const Statistics& database) {
  const std::string parts = unchecked_parts(database);
  return parts.empty() ? "" : line("unchecked", parts);
}

std::string consistency_line(const Statistics& database) {
  std::string verdict = "no contradiction found";
  if (!database.contradictions.empty()) {
    verdict = "no";
  } else if (!unchecked_parts(database).empty()) {
    verdict = "unknown";
  }
  return line("consistent",
              verdict + (database.refuses_contradictions ? "; a change that contradicts is refused" : ""));
}

std::string change_lines(const ChangeSummary& summary, ChangeKind kind) {
  const auto amount = [](uint64_t facts, uint64_t rules) {
    return counted(facts, "fact") + (rules == 0 ? "" : " and " + counted(rules, "rule"));
  };
  const std::string added = amount(summary.facts_added, summary.rules_added);
  const std::string removed = amount(summary.facts_removed, summary.rules_removed);
  const std::string files = counted(summary.files, "file");
  const std::string dropped = line("dropped", counted(summary.sources_dropped, "source"));
  switch (kind) {
    case ChangeKind::load:
      return line("loaded", added + " from " + files);
    case ChangeKind::removal:
      return line("removed", removed + " from " + files);
    case ChangeKind::replacement:
      return line("compared",
                  fmt::format("{}, {} of them unchanged", files, grouped(summary.files_unchanged))) +
             (summary.sources_dropped == 0 ? "" : dropped) + line("added", added) + line("removed", removed);
    case ChangeKind::drop:
      return dropped + line("removed", removed);
    case ChangeKind::update:
      break;
  }
  return line("facts", fmt::format("{} inserted, {} deleted", grouped(summary.facts_added),
                                   grouped(summary.facts_removed)));
}

std::string phase_table(const std::vector<PhaseTime>& phases) {
  std::string text = fmt::format("{:<8}{:>10}{:>10}{:>12}{:>10}{:>10}{:>14}{:>15}\n", "phase", "seconds",
                                 "cpu", "cores busy", "work", "serial", "longest task", "critical path");
  double work = 0;
  double serial = 0;
  double path = 0;
  for (const PhaseTime& phase : phases) {
    text += fmt::format("{:<8}{:>10.3f}{:>10.3f}{:>12.1f}{:>10.4f}{:>10.4f}{:>14.4f}{:>15.4f}\n", phase.name,
                        phase.seconds, phase.cpu_seconds,
                        phase.seconds > 0 ? phase.cpu_seconds / phase.seconds : 0, phase.work_seconds,
                        phase.serial_seconds, phase.longest_task_seconds, phase.critical_path_seconds);
    work += phase.work_seconds;
    serial += phase.serial_seconds;
    path += phase.critical_path_seconds;
  }
  if (work == 0) return text;
  return text +
         fmt::format(
             "with tasks cut for {}, {:.1f}% of the work is serial and {:.1f}% is on the critical path\n",
             counted(phases.front().threads, "thread"), 100 * serial / work, 100 * path / work);
}

}  // namespace

std::string grouped(uint64_t number) {
  return number < 1000 ? std::to_string(number)
                       : fmt::format("{},{:03}", grouped(number / 1000), number % 1000);
}

std::string counted(uint64_t number, std::string_view noun) {
  return fmt::format("{} {}{}", grouped(number), noun, number == 1 ? "" : "s");
}

std::string line(std::string_view label, std::string_view text) {
  return fmt::format("{:<12}{}\n", label, text);
}

std::string time_line(const Timing& timing) {
  double total = 0;
  std::string phases;
  for (const PhaseTime& phase : timing.phases) {
    total += phase.seconds;
    phases += fmt::format("{}{} {:.2f}", phases.empty() ? "" : ", ", phase.name, phase.seconds);
  }
  return line("time", fmt::format("{:.2f} s ({})", total, phases));
}

std::string axiom_lines(const std::map<std::string, uint64_t>& counts,
                        const std::map<std::string, std::vector<std::string>>& texts, size_t most_shown) {
  std::string text;
  for (const auto& [kind, count] : counts) {
    text += fmt::format("{:>18}  {}\n", grouped(count), kind);
    const auto axioms = texts.find(kind);
    for (size_t i = 0; axioms != texts.end() && i < axioms->second.size() && i <= most_shown; ++i)
      text +=
          fmt::format("{:22}{}\n", "", i < most_shown ? axioms->second[i] : "... (`stoa stats` lists them)");
  }
  return text;
}

std::string unsatisfiable_text(const std::vector<std::string>& classes, uint64_t roots, size_t most_shown) {
  std::string text = "unsatisfiable classes:";
  for (size_t i = 0; i < std::min(classes.size(), most_shown); ++i) {
    if (i == roots) text += "\nand because of those:";
    text += "\n  " + classes[i];
  }
  if (classes.size() > most_shown)
    text += fmt::format("\n  ... (`stoa stats` lists all {})", grouped(classes.size()));
  return text;
}

std::string in_bytes(uint64_t bytes) {
  constexpr std::array kUnits{"bytes", "kB", "MB", "GB", "TB"};
  auto size = static_cast<double>(bytes);
  size_t unit = 0;
  for (; size >= 1000 && unit + 1 < kUnits.size(); ++unit) size /= 1000;
  return fmt::format("{:.{}f} {}", size, unit == 0 ? 0 : 1, kUnits[unit]);
}

std::string unchecked_parts(const Statistics& database) {
  if (database.reasoning < Reasoning::rl) {
    return fmt::format("Nothing was checked{}: the reasoning mode {} finds no contradictions.",
                       database.user_rules == 0 ? "" : " but any constraints of the rule files",
                       to_string(database.reasoning));
  }
  if (database.unchecked_triples == 0) return "";
  return fmt::format("Nothing was checked in the named graphs, which hold {}; --union-graphs takes them in.",
                     counted(database.unchecked_triples, "triple"));
}

std::string as_text(const ChangeSummary& summary, ChangeKind kind) {
  const Statistics& database = summary.database;
  const auto change = static_cast<uint64_t>(std::abs(summary.derived_change));
  std::string text = change_lines(summary, kind);
  text += line("derived", counted(change, summary.derived_change < 0         ? "fewer fact"
                                          : change == database.derived_facts ? "fact"
                                                                             : "more fact"));
  if (!summary.recomputed.empty()) text += line("recomputed", summary.recomputed);
  if (kind != ChangeKind::load || summary.facts_added != database.loaded_facts) {
    text += line("in all", fmt::format("{} loaded, {} derived", grouped(database.loaded_facts),
                                       grouped(database.derived_facts)));
  }
  return text + rules_line(database) + time_line(summary.timing) + disk_line(database) +
         unchecked_line(database) + uncovered_lines(database, 2);
}

std::string as_text(const Statistics& statistics) {
  std::string text = line("facts", fmt::format("{} loaded, {} derived", grouped(statistics.loaded_facts),
                                               grouped(statistics.derived_facts)));
  text +=
      line("terms", grouped(statistics.terms) + (statistics.merged_names == 0
                                                     ? ""
                                                     : fmt::format(", {} of them merged into an equal one",
                                                                   grouped(statistics.merged_names))));
  text += line("classes", grouped(statistics.classes)) + line("properties", grouped(statistics.properties));
  text += rules_line(statistics) + disk_line(statistics) +
          line("format", std::to_string(statistics.format_version));
  text += consistency_line(statistics) + unchecked_line(statistics);
  text += uncovered_lines(statistics, ~size_t{0});
  if (!statistics.unsatisfiable_classes.empty())
    text += unsatisfiable_text(statistics.unsatisfiable_classes, statistics.unsatisfiable_roots, ~size_t{0}) +
            '\n';
  return text + (statistics.contradictions.empty() ? "" : describe(statistics.contradictions) + '\n');
}

std::string as_text(const RunSummary& summary) {
  return line("facts", fmt::format("{} loaded, {} derived by {}", grouped(summary.loaded_facts),
                                   grouped(summary.derived_facts), counted(summary.rules, "rule"))) +
         (summary.exports == 0 ? "" : line("exported", counted(summary.exports, "predicate"))) +
         time_line(summary.timing);
}

std::string as_profile(const Timing& timing) {
  constexpr size_t kRules = 20;
  std::string text = phase_table(timing.phases);
  if (!timing.rules.empty())
    text += fmt::format("{}; the slowest rules, in seconds of joining:\n", counted(timing.rounds, "round"));
  for (size_t i = 0; i < std::min(kRules, timing.rules.size()); ++i)
    text += fmt::format("{:>8.3f}  {}\n", timing.rules[i].seconds, timing.rules[i].rule);
  return text;
}

}  // namespace stoa::cli
