#include "loaders/rdf/turtle_screen.h"

#include <absl/strings/ascii.h>
#include <absl/strings/match.h>

#include "core/iri.h"
#include "core/limits.h"
#include "loaders/text/byte_scan.h"

namespace stoa {
namespace {

constexpr ByteSet kStructure = ByteSet::where(
    [](char c) { return std::string_view("<\"'#\\.[](){}_\n").find(c) != std::string_view::npos; });
constexpr ByteSet kIriStops = ByteSet::where([](char c) { return !is_iri_byte(c); });

bool starts_with_keyword(const char* at, const char* end, absl::string_view keyword) {
  const absl::string_view text(at, static_cast<size_t>(end - at));
  if (text.size() <= keyword.size() || !absl::StartsWithIgnoreCase(text, keyword)) return false;
  const char after = text[keyword.size()];
  return absl::ascii_isspace(after) || after == '<' || after == '#';
}

// Whether the `_:` at `at` starts a token, rather than lying inside a prefixed name.
bool starts_label(const char* begin, const char* at) {
  const auto is_letter = [](char c) {
    return absl::ascii_isalpha(c) || static_cast<unsigned char>(c) >= 0x80;
  };
  const char* word = at;
  while (word != begin && (is_letter(word[-1]) || absl::ascii_isdigit(word[-1]) ||
                           std::string_view("_-.%").find(word[-1]) != std::string_view::npos))
    --word;
  if (word != begin && word[-1] == ':') return *word == '.' && word + 1 == at;
  if (word - begin >= 2 && (word[-1] == '\\' || word[-2] == '\\')) return false;
  return !is_letter(*word) || (word != begin && word[-1] == '@');
}

// Whether an integer, and not the rest of a name or of another number, ends at this dot.
bool ends_integer(const char* begin, const char* dot) {
  const char* at = dot;
  while (at != begin && absl::ascii_isdigit(at[-1])) --at;
  if (at == dot || absl::ascii_isdigit(dot[1])) return false;
  if (absl::ascii_tolower(dot[1]) == 'e' && (absl::ascii_isdigit(dot[2]) || dot[2] == '-' || dot[2] == '+'))
    return false;
  if (at != begin && (at[-1] == '-' || at[-1] == '+')) --at;
  const bool escaped = at - begin >= 2 && at[-2] == '\\';
  return at == begin || absl::ascii_isspace(at[-1]) ||
         (!escaped && (at[-1] == ',' || at[-1] == '>' || *at == '+'));
}

// These return where to go on. A token that is not closed on its line is left for serd to refuse.

const char* skip_iri(const char* at, const ByteMarks& stops, TurtleScreen::Findings& findings) {
  for (at = stops.next(at); *at != '>'; at = stops.next(at + 1)) {
    if (*at == '<' || *at == '"' || static_cast<unsigned char>(*at) < ' ') return at;
    *at == '\\' ? void(findings.escaped_iris = true) : findings.slips.push_back(at);
  }
  return at + 1;
}

const char* skip_short_string(const char* at, char quote, const ByteMarks& marks) {
  for (at = marks.next(at); *at != '\n'; at = marks.next(at + 1)) {
    if (*at == quote) return at + 1;
    if (*at == '\\' && at[1] != '\n') ++at;
  }
  return at;
}

}  // namespace

const char* TurtleScreen::skip_long_string(const char* at, const char* end) {
  for (; at != end; ++at) {
    if (*at == '\\' && at[1] != '\n') {
      ++at;
    } else if (*at == long_quote_ && at[1] == long_quote_ && at[2] == long_quote_) {
      long_quote_ = 0;
      return at + 3;
    }
  }
  return end;
}

TurtleScreen::Findings TurtleScreen::scan(std::string_view lines) {
  Findings findings;
  const ByteMarks marks(lines, kStructure);
  const ByteMarks iri_stops(lines, kIriStops);
  const char* end = lines.data() + lines.size();
  const char* at = long_quote_ != 0 ? skip_long_string(lines.data(), end) : lines.data();
  const char* statement = lines.data();
  bool directive = false;
  while (at != end) {
    if (between_statements_) {
      if (directive) findings.directives.emplace_back(statement, at);
      statement = at;
      while (*at == ' ' || *at == '\t' || *at == '\r') ++at;
      between_statements_ = *at == '\n' || *at == '#';
      in_bare_directive_ = starts_with_keyword(at, end, "prefix") || starts_with_keyword(at, end, "base");
      directive = in_bare_directive_ || *at == '@';
    }
    at = marks.next(at);
    switch (const char c = *at++) {
      case '\n':
        if (between_statements_) findings.whole_statements = static_cast<size_t>(at - lines.data());
        break;
      case '#':
        while (*at != '\n' && *at != '\r') ++at;
        break;
      case '\\':
        at += *at == '\n' ? 0 : 1;
        break;
      case '<':
        at = skip_iri(at, iri_stops, findings);
        between_statements_ = in_bare_directive_;
        break;
      case '"':
      case '\'':
        long_quote_ = at[0] == c && at[1] == c ? c : '\0';
        at = long_quote_ != 0 ? skip_long_string(at + 2, end) : skip_short_string(at, c, marks);
        break;
      case '.':  // one inside a name or a number has more of it straight after
        between_statements_ =
            depth_ == 0 && (absl::ascii_isspace(*at) || *at == '#' || *at == '<' || *at == '@');
        if (ends_integer(lines.data(), at - 1)) findings.close_dots.push_back(at - 1);
        // Whether this one ends a statement is for serd to tell.
        if (starts_with_keyword(at, end, "prefix") || starts_with_keyword(at, end, "base")) directive = true;
        break;
      case '_':
        if (at[0] == ':' && at[1] == 'B' && starts_label(lines.data(), at - 1))
          findings.capitals.push_back(at + 1);
        break;
      case '[':
      case '(':
      case '{':
        findings.unnamed_nodes = findings.unnamed_nodes || c != '{';
        if (++depth_ > limits::kNesting && findings.too_deep == nullptr) findings.too_deep = at - 1;
        break;
      default:
        depth_ -= depth_ != 0 ? 1 : 0;
        between_statements_ = c == '}' && depth_ == 0;
    }
  }
  if (directive) findings.directives.emplace_back(statement, end);
  return findings;
}

}  // namespace stoa
