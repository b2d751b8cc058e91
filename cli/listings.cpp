#include "cli/listings.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "cli/reports.h"

namespace stoa::cli {
namespace {

// Columns of numbers or short words, and then one of any text.
class Listing {
 public:
  explicit Listing(std::vector<std::string> heads) : rows_{std::move(heads)} {}

  void add(std::vector<std::string> row) { rows_.push_back(std::move(row)); }
  bool empty() const { return rows_.size() == 1; }

  std::string text() const {
    std::vector<size_t> widths(rows_[0].size() - 1);
    for (const std::vector<std::string>& row : rows_) {
      for (size_t c = 0; c < widths.size(); ++c) widths[c] = std::max(widths[c], row[c].size());
    }
    std::string lines;
    for (const std::vector<std::string>& row : rows_) {
      for (size_t c = 0; c < widths.size(); ++c) lines += fmt::format("{:>{}}  ", row[c], widths[c]);
      lines += printable_text(row.back()) + '\n';
    }
    return lines;
  }

 private:
  std::vector<std::vector<std::string>> rows_;
};

std::string name_or_dash(const Contents::Name& name) { return name.brief.empty() ? "-" : name.brief; }

}  // namespace

std::string_view to_string(SourceSummary::Kind kind) {
  constexpr std::array kNames{"file", "import", "view", "updates", "earlier"};
  return kNames.at(static_cast<size_t>(kind));
}

std::string_view to_string(SourceSummary::State state) {
  constexpr std::array kNames{"unknown", "unchanged", "changed", "missing", "edited"};
  return kNames.at(static_cast<size_t>(state));
}

std::string as_text(const std::vector<SourceSummary>& sources) {
  Listing listing({"facts", "rules", "kind", "state", "source"});
  for (const SourceSummary& source : sources) {
    listing.add({grouped(source.facts), grouped(source.rules), std::string(to_string(source.kind)),
                 source.state == SourceSummary::State::unknown ? "-" : std::string(to_string(source.state)),
                 source.graph.empty() ? source.name : fmt::format("{} in <{}>", source.name, source.graph)});
  }
  return listing.text();
}

std::string as_text(const std::vector<RuleSummary>& rules) {
  Listing listing({"matches", "new facts", "seconds", "rule"});
  for (const RuleSummary& rule : rules) {
    listing.add({grouped(rule.matches), grouped(rule.new_facts), fmt::format("{:.3f}", rule.seconds),
                 rule.file.empty() ? rule.text : fmt::format("{}:{}: {}", rule.file, rule.line, rule.text)});
  }
  return listing.text();
}

std::string as_text(const Contents& contents) {
  Listing classes({"instances", "class"});
  for (const auto& [name, count] : contents.classes) classes.add({grouped(count), name.brief});
  Listing properties({"triples", "subjects", "objects", "property"});
  for (const auto& [name, triples, subjects, objects] : contents.properties)
    properties.add({grouped(triples), grouped(subjects), grouped(objects), name.brief});
  Listing links({"triples", "from a class, by a property, to a class or a datatype"});
  for (const Contents::Link& link : contents.links) {
    links.add({grouped(link.triples),
               fmt::format("{} {} {}", name_or_dash(link.from), link.property.brief, name_or_dash(link.to))});
  }
  Listing graphs({"triples", "graph"});
  for (const auto& [name, count] : contents.graphs) graphs.add({grouped(count), name.brief});
  Listing predicates({"facts", "arity", "other predicate"});
  for (const auto& [name, arity, facts] : contents.predicates)
    predicates.add({grouped(facts), grouped(arity), name.brief});

  std::string text;
  for (const Listing* listing : {&classes, &properties, &links, &graphs, &predicates}) {
    if (!listing->empty()) text.append(1, '\n').append(listing->text());
  }
  return text;
}

}  // namespace stoa::cli
