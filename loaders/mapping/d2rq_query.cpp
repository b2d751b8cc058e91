#include "loaders/mapping/d2rq_query.h"

#include <absl/strings/ascii.h>
#include <fmt/core.h>
#include <re2/re2.h>

namespace stoa::mapping {
namespace {

std::string without_blanks_around(std::string_view text) {
  return std::string(absl::StripAsciiWhitespace(absl::string_view(text.data(), text.size())));
}

}  // namespace

std::string D2rqQuery::quoted(std::string_view dotted) const {
  const size_t dot = dotted.find('.');
  return source_->quote(dotted.substr(0, dot)) +
         (dot == std::string_view::npos ? "" : '.' + quoted(dotted.substr(dot + 1)));
}

std::string D2rqQuery::column(std::string_view name, const Renaming& renaming,
                              const Description::Node& node) {
  const std::string whole = without_blanks_around(name);
  const size_t dot = whole.rfind('.');
  if (dot == std::string::npos || dot == 0 || dot + 1 == whole.size())
    node.fail(fmt::format("expected a column as table.column, not \"{}\"", whole));
  const auto renamed = renaming.find(whole.substr(0, dot));
  const std::string table = renamed == renaming.end() ? whole.substr(0, dot) : renamed->second;
  tables_.insert(table);
  return quoted(table + whole.substr(dot));
}

std::string D2rqQuery::expression(std::string_view text, const Renaming& renaming) {
  // A string, a number, a quoted name, or a name with its dots and perhaps a function's bracket.
  static const RE2 kToken(
      R"(((?s)'(?:[^']|'')*'|"[^"]*"|`[^`]*`|\pN[\pL\pN.]*|[\pL_][\pL\pN_$]*(?:\.[\pL_][\pL\pN_$]*)*\(?|.))");
  std::string sql;
  re2::StringPiece rest(text.data(), text.size());
  for (std::string token; RE2::Consume(&rest, kToken, &token);) {
    const bool is_name = token[0] == '_' || absl::ascii_isalpha(token[0]) || !absl::ascii_isascii(token[0]);
    const bool is_column = is_name && token.find('.') != std::string::npos && !token.ends_with('(');
    sql += is_column ? column(token, renaming, {}) : token;
  }
  return '(' + sql + "\n)";
}

D2rqQuery::Renaming D2rqQuery::restrict(const Description::Node& node, const Renaming& renaming) {
  Renaming aliases;
  for (const std::string& text : node.texts("alias")) {
    std::string table;
    std::string alias;
    if (!RE2::FullMatch(text, R"((?i)\s*(.+?)\s+AS\s+(.+?)\s*)", &table, &alias))
      node.fail(fmt::format("expected an alias as \"table AS name\", not \"{}\"", text));
    originals_[alias] = originals_.contains(table) ? originals_[table] : table;
    aliases[table] = alias;
  }
  for (const std::string& text : node.texts("join")) {
    std::string left;
    std::string right;
    if (!RE2::FullMatch(text, "([^<=>]+)(?:=>|<=|=)([^<=>]+)", &left, &right))
      node.fail(fmt::format("expected a join as \"table.column => table.column\", not \"{}\"", text));
    conditions_.insert(column(left, renaming, node) + " = " + column(right, renaming, node));
  }
  for (const std::string& text : node.texts("condition")) conditions_.insert(expression(text, renaming));
  return aliases;
}

std::string D2rqQuery::rows() const {
  std::string sql;
  for (const std::string& table : tables_) {
    const auto original = originals_.find(table);
    sql += (sql.empty() ? " FROM " : ", ") +
           (original == originals_.end() ? "" : quoted(original->second) + " AS ") + quoted(table);
  }
  sql += " WHERE 1 = 1";
  for (const std::string& condition : conditions_) sql += " AND " + condition;
  return sql;
}

std::string D2rqQuery::only_table() const {
  return tables_.size() == 1 && !originals_.contains(*tables_.begin()) ? quoted(*tables_.begin()) : "";
}

}  // namespace stoa::mapping
