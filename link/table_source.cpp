#include <absl/strings/match.h>
#include <absl/strings/str_join.h>
#include <fmt/core.h>
#include <re2/re2.h>

#include "core/hash_tables.h"
#include "core/iri.h"
#include "core/unicode.h"
#include "link/source.h"
#include "loaders/dsv/whole_table.h"

namespace stoa::link {
namespace {

std::string_view trimmed_cell(std::string_view cell) {
  const size_t start = std::min(cell.find_first_not_of(' '), cell.size());
  return cell.substr(start, cell.find_last_not_of(' ') + 1 - start);
}

bool can_be_ids(const Column& column) {
  HashSet<std::string_view> seen;
  for (Item item = 0; item < column.values(); ++item) seen.insert(column[item]);
  return seen.size() == column.entities();
}

class TableSource : public Source {
 public:
  TableSource(TextInput& input, const TableOptions& options, Monitor& monitor) : file_(input.name()) {
    if (!options.columns.empty()) {
      const std::vector<std::string_view> cells(options.columns.begin(), options.columns.end());
      if (const std::string cause = read_header(cells); !cause.empty()) throw Fault(Place{file_}, cause);
    }
    size_t skipped = 0;
    std::string first_skipped;
    const auto visit = [&](std::span<const std::string_view> cells) -> std::string {
      if (names_.empty()) return read_header(cells);
      std::string cause = read_row(cells);
      if (cause.empty() || !options.skip_invalid) return cause;
      if (skipped++ == 0)
        first_skipped = fmt::format("row {} of the data: {}", columns_[0].entities() + 1, cause);
      return "";
    };
    read_whole_table(input, monitor, visit, /*may_have_title=*/options.columns.empty());
    if (skipped != 0)
      monitor.warn(
          printable(fmt::format("{}: {} row(s) skipped; the first is {}", file_, skipped, first_skipped)));
    if (names_.empty()) throw Fault(Place{file_}, "the table has no header");
    if (id_ == names_.size() && names_.size() > 1 && can_be_ids(columns_[0])) id_ = 0;
    for (Item row = 0; row < columns_[0].entities(); ++row)
      ids.push_back(id_ == names_.size() ? std::to_string(row + 1) : std::string(columns_[id_][row]));
  }

  std::vector<std::string> fields() override {
    std::vector<std::string> paths;
    for (size_t i = 0; i < names_.size(); ++i) {
      if (i != id_ || may_be_names()) paths.push_back(percent_encode(names_[i]));
    }
    return paths;
  }

  Column column(const std::string& path) override {
    if (path.empty()) {
      Column own;
      for (const std::string& id : ids) {
        own.add(id);
        own.end_entity();
      }
      return own;
    }
    const std::string name =
        path.starts_with('<') && path.ends_with('>') ? path.substr(1, path.size() - 2) : path;
    // Silk puts a table's columns in a namespace.
    const std::string local = name.substr(name.find_last_of(":/#") + 1);
    for (const std::string& spelling : {name, percent_decode(name), local, percent_decode(local)}) {
      const auto found = std::ranges::find(names_, spelling);
      if (found != names_.end()) return columns_[static_cast<size_t>(found - names_.begin())];
    }
    throw Fault(
        printable(fmt::format("{} has no column {}; it has {}", file_, name, absl::StrJoin(names_, ", "))));
  }

 private:
  // A first column is taken for the ids if its cells differ, but so do names.
  bool may_be_names() const {
    return !RE2::PartialMatch(names_[id_], "(?i)^id($|_)|(id|key|uri|iri|url)$") && !ids.empty() &&
           RE2::PartialMatch(ids[0], R"(\pL)") && ids[0].find("://") == std::string::npos;
  }

  // These two return what is wrong.
  std::string read_row(std::span<const std::string_view> cells) {
    if (cells.size() != names_.size())
      return fmt::format("this row has {} cell(s), and the header {}", cells.size(), names_.size());
    if (id_ < cells.size() && trimmed_cell(cells[id_]).empty()) return "this row has no id";
    for (size_t i = 0; i < cells.size(); ++i) {
      columns_[i].add(trimmed_cell(cells[i]));
      columns_[i].end_entity();
    }
    return "";
  }

  std::string read_header(std::span<const std::string_view> cells) {
    for (const std::string_view cell : cells) {
      const std::string name = trimmed_cell(cell).empty() ? fmt::format("column{}", names_.size() + 1)
                                                          : std::string(trimmed_cell(cell));
      if (std::ranges::count(names_, name) != 0) return "two columns are named " + printable(name);
      names_.push_back(name);
    }
    columns_.resize(names_.size());
    id_ = static_cast<size_t>(
        std::ranges::find_if(names_,
                             [](const std::string& name) { return absl::EqualsIgnoreCase(name, "id"); }) -
        names_.begin());
    return "";
  }

  std::string file_;
  std::vector<std::string> names_;
  std::vector<Column> columns_;
  size_t id_ = 0;  // past the columns if none has the ids
};

}  // namespace

std::unique_ptr<Source> read_table_source(TextInput& input, const TableOptions& options, Monitor& monitor) {
  return std::make_unique<TableSource>(input, options, monitor);
}

}  // namespace stoa::link
