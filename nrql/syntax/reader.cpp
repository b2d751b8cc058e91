#include "nrql/syntax/reader.h"

#include <absl/strings/ascii.h>
#include <absl/strings/match.h>
#include <fmt/core.h>

#include <algorithm>
#include <charconv>

#include "core/limits.h"
#include "core/unicode.h"
#include "core/vocabulary.h"
#include "loaders/text/text_input.h"
#include "nrql/syntax/names.h"

namespace stoa::krss {
namespace {

constexpr size_t kOpen = std::string_view::npos;

bool ends_token(char c) { return absl::ascii_isspace(c) || c == '(' || c == ')' || c == '"' || c == ';'; }

// Past white space, comments and quote marks, which change nothing here. Stops at a #| that is never closed.
size_t skip_blanks(std::string_view text, size_t at) {
  while (at < text.size()) {
    if (absl::ascii_isspace(text[at]) || text[at] == '\'' || text[at] == '`') {
      ++at;
    } else if (text[at] == ';') {
      at = std::min(text.find_first_of("\r\n", at), text.size());
    } else if (text.substr(at).starts_with("#|")) {
      size_t end = at + 2;
      for (size_t depth = 1; depth != 0;) {
        if (end >= text.size()) return at;
        const std::string_view pair = text.substr(end, 2);
        depth += pair == "#|" ? 1 : pair == "|#" ? -1 : 0;
        end += pair == "#|" || pair == "|#" ? 2 : 1;
      }
      at = end;
    } else {
      break;
    }
  }
  return at;
}

// Of the string, or the part of a name between bars, that starts at `at`.
size_t end_of_quoted(std::string_view text, size_t at) {
  const char quote = text[at];
  while (++at < text.size()) {
    if (text[at] == quote) return at + 1;
    if (text[at] == '\\') ++at;
  }
  return kOpen;
}

size_t end_of_atom(std::string_view text, size_t at) {
  if (text[at] == '"') return end_of_quoted(text, at);
  if (text.substr(at).starts_with("#|")) return kOpen;
  while (at < text.size() && !ends_token(text[at]))
    at = text[at] == '|' ? end_of_quoted(text, at) : std::min(at + (text[at] == '\\' ? 2 : 1), text.size());
  return at;
}

// A stray ) counts as a form.
size_t end_of_form(std::string_view text, size_t at) {
  for (ptrdiff_t depth = 0; at < text.size(); at = skip_blanks(text, at)) {
    depth += text[at] == '(' ? 1 : text[at] == ')' ? -1 : 0;
    at = text[at] == '(' || text[at] == ')' ? at + 1 : end_of_atom(text, at);
    if (depth <= 0 || at == kOpen) return at;
  }
  return kOpen;
}

}  // namespace

Reader::Reader(Source source, const Prefixes& prefixes)
    : source_(std::make_shared<Source>(std::move(source))), text_(source_->text), prefixes_(prefixes) {}

std::optional<Form> Reader::read() {
  at_ = skip_blanks(text_, at_);
  if (at_ == text_.size()) return std::nullopt;
  const size_t end = end_of_form(text_, at_);
  try {
    if (end == kOpen) here().fail("this is never closed: a ), a \" or a | is missing");
    if (const size_t valid = at_ + valid_utf8_prefix(text_.substr(at_, end - at_)); valid != end) {
      at_ = valid;
      here().fail(kNotUtf8);
    }
    return form(1);
  } catch (const Fault&) {
    at_ = std::min(end, text_.size());
    throw;
  }
}

Form Reader::form(size_t depth) {
  if (text_[at_] == ')') here().fail("this ) closes nothing");
  if (text_[at_] == '(') return list(depth);
  if (text_[at_] != '"') return atom();
  const Form start = here();
  std::string content;
  take_quoted(content);
  return start.term(literal_key(content));
}

Form Reader::list(size_t depth) {
  Form list = here();
  if (depth > limits::kNesting)
    list.fail(fmt::format("nested more than {} levels deep", limits::kNesting), FaultKind::limit);
  list.items.reserve(4);
  for (at_ = skip_blanks(text_, at_ + 1); text_[at_] != ')'; at_ = skip_blanks(text_, at_))
    list.items.push_back(form(depth + 1));
  ++at_;
  return list;
}

void Reader::take_quoted(std::string& out) {
  const size_t last = end_of_quoted(text_, at_) - 1;
  for (++at_; at_ < last; ++at_) {
    if (text_[at_] != '\\') {
      out += text_[at_];
      continue;
    }
    // Answers spell control characters in this way.
    uint8_t code = 0;
    const char* digits = &text_[++at_] + 1;
    const bool is_code = text_[at_] == 'x' && at_ + 2 < last &&
                         std::from_chars(digits, digits + 2, code, 16).ptr == digits + 2 &&
                         (code < ' ' || code == 0x7F);
    out += is_code ? static_cast<char>(code) : text_[at_];
    at_ += is_code ? 2 : 0;
  }
  ++at_;
}

Form Reader::atom() {
  Form atom = here();
  atom.kind = Form::Kind::symbol;
  const bool is_abbreviated = text_.substr(at_).starts_with("#!");
  if (is_abbreviated) at_ += 2;
  std::string written;
  bool is_quoted = false;
  while (at_ < text_.size() && !ends_token(text_[at_])) {
    const size_t before = written.size();
    if (text_[at_] == '|' || (text_[at_] == '\\' && at_ + 1 < text_.size())) {
      is_quoted = true;
      text_[at_] == '|' ? take_quoted(written) : void(written += text_[(at_ += 2) - 1]);
      atom.text.append(written, before);
    } else {
      written += text_[at_];
      atom.text += absl::ascii_toupper(text_[at_++]);
    }
  }
  const size_t colon = written.find(':');
  if (is_abbreviated || (colon != std::string::npos && colon != 0)) {
    const std::string_view prefix =
        std::string_view(written).substr(0, colon == std::string::npos ? 0 : colon);
    auto known = prefixes_.find(prefix);
    if (known == prefixes_.end() && is_abbreviated) {  // Racer ignores a prefix's case
      known = std::ranges::find_if(prefixes_, [&](const auto& entry) {
        return absl::EqualsIgnoreCase(entry.first, std::string(prefix));
      });
    }
    const bool is_whole_iri =
        !is_abbreviated && is_quoted && (known == prefixes_.end() || written.compare(colon, 3, "://") == 0);
    if (is_whole_iri) return atom;
    if (known == prefixes_.end()) {
      atom.fail(
          fmt::format("the prefix '{}:' is not known; use define-prefix, or put a whole IRI between bars",
                      printable(prefix)));
    }
    atom.text = (is_abbreviated ? namespace_of(known->second) : known->second) + written.substr(colon + 1);
  } else if (!is_quoted) {
    if (std::optional<std::string> number = number_key(written)) return atom.term(std::move(*number));
    if (atom.text == "#T" || atom.text == "#F")
      return atom.term(literal_key(atom.text == "#T" ? "true" : "false", xsd::kBoolean));
    if (written[0] == ',') atom.fail("this syntax of Lisp is not supported, since it is MiniLisp's");
    if (written[0] == '#') atom.fail("this syntax of Lisp is not supported");
  }
  return atom;
}

size_t whole_forms_length(std::string_view text) {
  for (size_t at = skip_blanks(text, 0);;) {
    const size_t end = at == text.size() ? kOpen : end_of_form(text, at);
    if (end == kOpen) return at;
    at = skip_blanks(text, end);
  }
}

}  // namespace stoa::krss
