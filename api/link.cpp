#include "stoa/link.h"

#include <absl/strings/str_replace.h>
#include <fmt/core.h>

#include "api/link_gold.h"
#include "api/link_inputs.h"
#include "api/operation.h"
#include "core/unicode.h"
#include "core/vocabulary.h"
#include "link/matching.h"
#include "link/specification/element.h"
#include "link/tuning.h"
#include "loaders/dsv/formula_guard.h"

namespace stoa {
namespace {

// An id has no datatype, so one that reads as a number is taken for one. A spreadsheet would take the quotes
// off a cell, and then run what is within.
std::string as_cell(const std::string& id, bool guard_formulas) {
  std::string cell = absl::StrReplaceAll(id, {{"\t", "\\t"}, {"\n", "\\n"}, {"\r", "\\r"}});
  if (guard_formulas && (is_spreadsheet_formula(cell, xsd::kDouble) || cell.starts_with('"')))
    return kFormulaGuard + cell;
  return cell;
}

// For each entity, the first that has its id.
std::vector<link::Item> first_with_id(const link::Source& source) {
  HashMap<std::string_view, link::Item> firsts;
  firsts.reserve(source.size());
  std::vector<link::Item> items;
  for (const std::string& id : source.ids)
    items.push_back(firsts.try_emplace(id, items.size()).first->second);
  return items;
}

class Linker {
 public:
  Linker(const LinkOptions& options, Monitor& monitor)
      : options_(options), monitor_(monitor), thesaurus_(read_thesauri(options, monitor)) {}

  LinkSummary run(TextOutput& output) {
    if (!options_.examples.empty() && !options_.specification.empty())
      throw Fault("examples serve to choose a specification, so they cannot go with one", FaultKind::usage);
    std::vector<link::Task> tasks = options_.specification.empty()
                                        ? tasks_by_kind()
                                        : link::read_specification(options_.specification, monitor_);
    if (!options_.relation.empty())
      relation_ = link::relation_key({.place = "the relation ", .text = options_.relation},
                                     tasks[0].datasets[0].restriction.prefixes);
    if (options_.format == "tsv") output.write("source\ttarget\tscore\n");
    for (link::Task& task : tasks) run_task(task, output);
    if (options_.specification.empty()) summary_.chosen_specification = link::spell_specification(tasks);
    if (!options_.gold.empty())
      summary_.quality = quality(read_links(options_.gold, options_.base, ids_, monitor_));
    return summary_;
  }

 private:
  LinkData& data_of(size_t side, const link::Task& task) {
    const std::string& given = (side == 0 ? options_.source : options_.target).path;
    const std::string path = given.empty() ? task.datasets[side].path : given;
    if (path.empty()) {
      throw Fault(fmt::format("name a file or a database with --{}; SPARQL endpoints are not read",
                              side == 0 ? "source" : "target"),
                  FaultKind::usage);
    }
    return data_[side].try_emplace(path, path, task.datasets[side].columns, options_, monitor_).first->second;
  }

  // It adds the classes to the task's restrictions.
  link::Sides sides_of(link::Task& task, const std::array<std::string, 2>& types) {
    monitor_.begin("read");
    const auto entities = [&](size_t side) {
      return &data_of(side, task).entities(task.datasets[side].restriction, types[side], monitor_);
    };
    return {{entities(0), entities(1)}, thesaurus_};
  }

  std::vector<link::Task> tasks_by_kind() {
    link::Task whole;
    const link::Sides sides = sides_of(whole, std::exchange(types_, {}));
    monitor_.begin("choose");
    if (!options_.examples.empty()) read_examples(whole, sides);
    return link::split_by_kind(whole, sides, monitor_);
  }

  // A file of links may name a table's rows by their ids, or by the IRIs that they get.
  void note_ids(const link::Task& task, const link::Sides& sides) {
    for (const size_t side : {0U, 1U}) {
      const LinkData& data = data_of(side, task);
      for (const std::string& id : sides.sources[side]->ids) {
        ids_[side].insert(bare_id(id));
        id_of_iri_[side][bare_id(data.key_of(id))] = bare_id(id);
      }
    }
  }

  std::string id_of(size_t side, const std::string& name) const {
    return id_of_iri_[side].contains(name) ? id_of_iri_[side].at(name) : name;
  }

  void read_examples(const link::Task& task, const link::Sides& sides) {
    note_ids(task, sides);
    for (const auto& [source, target] : read_links(options_.examples, options_.base, ids_, monitor_))
      examples_.emplace(id_of(0, source), id_of(1, target));
    const size_t unknown = examples_.size() - examples_among(sides).size();
    if (unknown == examples_.size())
      throw Fault(Place{options_.examples},
                  "it has no link from an entity of the source to one of the target");
    if (unknown != 0)
      monitor_.warn(
          printable(fmt::format("{}: {} link(s) have an end that is no entity", options_.examples, unknown)));
  }

  link::Examples examples_among(const link::Sides& sides) const {
    if (examples_.empty()) return {};
    std::array<HashMap<std::string, link::Item>, 2> items;
    for (const size_t side : {0U, 1U}) {
      const std::vector<std::string>& ids = sides.sources[side]->ids;
      for (link::Item item = 0; item < ids.size(); ++item) items[side].try_emplace(bare_id(ids[item]), item);
    }
    link::Examples found;
    for (const auto& [source, target] : examples_) {
      if (items[0].contains(source) && items[1].contains(target))
        found.emplace_back(items[0].at(source), items[1].at(target));
    }
    return found;
  }

  void run_task(link::Task& task, TextOutput& output) {
    const link::Sides sides = sides_of(task, types_);
    const std::array data{&data_of(0, task), &data_of(1, task)};
    if (!options_.gold.empty()) note_ids(task, sides);
    if (!options_.ontologies.empty() && (data[0]->store() == nullptr || data[1]->store() == nullptr))
      monitor_.warn("a table's rows have no classes, so the ontology keeps none of them from a link");
    summary_.sources += sides.sources[0]->size();
    summary_.targets += sides.sources[1]->size();
    if (options_.specification.empty()) {
      monitor_.begin("choose");
      link::choose_rule(task, sides, examples_among(sides), monitor_);
    }
    link::Disjointness disjointness({data[0]->store(), data[1]->store()},
                                    {sides.sources[0], sides.sources[1]});
    link::Matching matching = link::find_links(task, sides, disjointness, monitor_);
    summary_.compared += matching.compared;
    monitor_.begin("write");
    keep_best_of_each_id(matching.links, sides);
    summary_.links += matching.links.size();
    write(matching.links, task, data, sides, output);
  }

  static void keep_best_of_each_id(std::vector<link::Link>& links, const link::Sides& sides) {
    const std::array firsts{first_with_id(*sides.sources[0]), first_with_id(*sides.sources[1])};
    for (link::Link& one : links) one = {firsts[0][one.source], firsts[1][one.target], one.score};
    std::ranges::sort(links, {},
                      [](const link::Link& one) { return std::tuple(one.source, one.target, -one.score); });
    links.erase(std::ranges::unique(links, {},
                                    [](const link::Link& one) { return std::pair(one.source, one.target); })
                    .begin(),
                links.end());
  }

  void write(const std::vector<link::Link>& links, const link::Task& task,
             const std::array<LinkData*, 2>& data, const link::Sides& sides, TextOutput& output) {
    const std::string relation = !relation_.empty()       ? relation_
                                 : !task.relation.empty() ? task.relation
                                                          : std::string(owl::kSameAs);
    const bool as_table = options_.format == "tsv";
    for (const auto& [source, target, score] : links) {
      const std::string& from = sides.sources[0]->ids[source];
      const std::string& to = sides.sources[1]->ids[target];
      if (!options_.gold.empty()) found_.emplace(bare_id(from), bare_id(to));
      std::string line = as_table ? fmt::format("{}\t{}\t{:.4f}\n", as_cell(from, options_.guard_formulas),
                                                as_cell(to, options_.guard_formulas),
                                                std::abs(score) < link::kSlack ? 0 : score)
                                  : "";
      if (!as_table) {
        for (const std::string& key : {data[0]->key_of(from), relation, data[1]->key_of(to)}) {
          append_ntriples(line, key, kNoTerm);
          line += ' ';
        }
        line += ".\n";
      }
      output.write(line);
    }
  }

  LinkQuality quality(const IdPairs& gold) {
    LinkQuality quality{gold.size()};
    bool fits_the_data = false;
    for (const auto& [source, target] : gold) {
      const std::pair ids{id_of(0, source), id_of(1, target)};
      quality.correct += found_.count(ids);
      fits_the_data = fits_the_data || (ids_[0].contains(ids.first) && ids_[1].contains(ids.second));
    }
    if (!fits_the_data)
      monitor_.warn(printable(options_.gold) +
                    ": it has no link from an entity of the source to one of the target");
    const auto share = [&](double whole) {
      return whole == 0 ? 0 : static_cast<double>(quality.correct) / whole;
    };
    quality.precision = share(static_cast<double>(found_.size()));
    quality.recall = share(static_cast<double>(gold.size()));
    quality.f1 = 2 * share(static_cast<double>(found_.size() + gold.size()));
    return quality;
  }

  const LinkOptions& options_;
  Monitor& monitor_;
  link::Thesaurus thesaurus_;
  std::string relation_;
  std::array<std::map<std::string, LinkData>, 2> data_;
  LinkSummary summary_;
  std::array<std::string, 2> types_{options_.source.type,
                                    options_.target.type};  // until restrictions have them
  // Only with a gold standard or examples.
  IdPairs examples_;
  IdPairs found_;
  std::array<std::set<std::string>, 2> ids_;
  std::array<std::map<std::string, std::string>, 2> id_of_iri_;
};

}  // namespace

LinkSummary link_entities(const Output& output, const LinkOptions& options, const Settings& settings) {
  LinkSummary summary;
  run_operation(settings, [&](Monitor& monitor) {
    if (options.format != "tsv" && options.format != "nt")
      throw Fault("links are written as tsv or nt", FaultKind::usage);
    write_output(output, [&](TextOutput& text) { summary = Linker(options, monitor).run(text); });
    summary.timing.phases = phase_times(monitor);
  });
  return summary;
}

}  // namespace stoa
