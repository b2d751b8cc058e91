#include "core/xsd/regex.h"

#include <absl/strings/ascii.h>
#include <fmt/core.h>
#include <re2/re2.h>

#include <algorithm>
#include <vector>

#include "core/limits.h"
#include "core/unicode.h"
#include "core/xsd/numeral.h"
#include "core/xsd/strings.h"

namespace stoa::xsd {
namespace {

constexpr char32_t kLastCharacter = 0x10FFFF;
constexpr std::string_view kSpaces = " \t\n\r";

// The members of a class are written without its brackets.
std::string members(char32_t first, char32_t last) {
  return fmt::format("\\x{{{:X}}}-\\x{{{:X}}}", static_cast<uint32_t>(first), static_cast<uint32_t>(last));
}

std::string members(std::u32string_view pairs, bool complement) {
  std::vector<std::pair<char32_t, char32_t>> ranges;
  for (size_t i = 0; i < pairs.size(); i += 2) ranges.emplace_back(pairs[i], pairs[i + 1]);
  std::ranges::sort(ranges);
  std::string out;
  char32_t next = 0;
  for (const auto& [first, last] : ranges) {
    if (!complement) out += members(first, last);
    if (complement && next < first) out += members(next, first - 1);
    next = last + 1;
  }
  return complement ? out + members(next, kLastCharacter) : out;
}

// RE2 cannot subtract classes, so this lists what is left of all characters. None if a class is wrong.
std::optional<std::string> subtract(const std::string& from, const std::string& without) {
  const RE2 kept(from + "+", RE2::Quiet);
  const RE2 removed(without + "+", RE2::Quiet);
  if (!kept.ok() || !removed.ok()) return {};
  std::string all;
  for (char32_t c = 0; c <= kLastCharacter; ++c) append_utf8(all, c);
  std::string left;
  re2::StringPiece run;
  for (size_t at = 0; kept.Match(all, at, all.size(), RE2::UNANCHORED, &run, 1);) {
    left.append(run.data(), run.size());
    at = static_cast<size_t>(run.data() - all.data()) + run.size();
  }
  RE2::GlobalReplace(&left, removed, "");
  std::u32string pairs;
  for (const char32_t c : to_characters(left)) {
    if (pairs.empty() || pairs.back() + 1 != c) pairs.append(2, c);
    pairs.back() = c;
  }
  if (pairs.empty()) return fmt::format("[^{}]", members(0, kLastCharacter));
  return fmt::format("[{}]", members(pairs, false));
}

// Each function gives none for what is wrong or unsupported. RE2 finds the remaining mistakes.
class Translator {
 public:
  Translator(std::string_view pattern, std::string& unsupported)
      : rest_(pattern), unsupported_(unsupported) {}

  std::optional<std::string> pattern(bool dot_all, bool skip_spaces, bool anchors) {
    std::string out;
    while (!rest_.empty()) {
      for (const std::string_view look : {"(?=", "(?!", "(?<=", "(?<!"}) {
        if (rest_.starts_with(look)) return refuse("looking ahead or behind");
      }
      const char c = next();
      if (skip_spaces && kSpaces.find(c) != std::string_view::npos) continue;
      std::optional<std::string> part = std::string(1, c);
      if (c == '.' && !dot_all) part = "[^\\n\\r]";
      if ((c == '^' || c == '$') && !anchors) part = std::string{'\\', c};
      if (c == '[') part = character_class(0);
      if (c == '\\') {
        if (skip_spaces) rest_.remove_prefix(std::min(rest_.find_first_not_of(kSpaces), rest_.size()));
        part = outer_escape();
      }
      if (!part) return {};
      out += *part;
    }
    return out;
  }

 private:
  char next() {
    const char c = rest_[0];
    rest_.remove_prefix(1);
    return c;
  }

  std::nullopt_t refuse(std::string_view what) {
    unsupported_ = what;
    return std::nullopt;
  }

  std::optional<std::string> outer_escape() {
    if (rest_.empty()) return {};
    if (rest_[0] >= '1' && rest_[0] <= '9') return refuse("a back-reference");
    if (rest_[0] == 'b' || rest_[0] == 'B') return std::string{'\\', next()};
    const std::optional<std::string> inner = escape();
    return inner ? std::optional(fmt::format("[{}]", *inner)) : std::nullopt;
  }

  // What follows a backslash, as members of a class.
  std::optional<std::string> escape() {
    if (rest_.empty()) return {};
    const char c = next();
    const bool complement = absl::ascii_isupper(c);
    switch (absl::ascii_tolower(c)) {
      case 'd':
        return complement ? "\\P{Nd}" : "\\p{Nd}";
      case 'w':
        return complement ? R"(\p{P}\p{Z}\p{C})" : R"(\p{L}\p{M}\p{N}\p{S})";
      case 's':
        return members(U"\t\n\r\r  ", complement);
      case 'i':
        return members(kNameStart, complement);
      case 'c':
        return members(std::u32string(kNameStart).append(kNameRest), complement);
      case 'p':
        return property(c);
      default:
        if (c == 'n' || c == 'r' || c == 't' || c == ' ' || absl::ascii_ispunct(c))
          return std::string{'\\', c};
        return {};
    }
  }

  std::optional<std::string> property(char letter) {
    const size_t end = rest_.find('}');
    if (!rest_.starts_with('{') || end == std::string_view::npos) return {};
    const std::string_view name = rest_.substr(1, end - 1);
    rest_.remove_prefix(end + 1);
    if (name == "IsBasicLatin") return members({U"\0\x7F", 2}, letter == 'P');
    if (name.starts_with("Is")) return refuse("a Unicode block");
    if (name == "Cn") return refuse("the category Cn");
    return fmt::format("\\{}{{{}}}", letter, name);
  }

  // What follows an opening bracket.
  std::optional<std::string> character_class(size_t depth) {
    if (depth == limits::kNesting) return refuse("so deep a nest of classes");
    std::string out = take(rest_, '^') ? "[^" : "[";
    if (rest_.starts_with(']')) return {};
    while (!rest_.empty()) {
      const char c = next();
      if (c == ']') return out + c;
      if (c == '-' && take(rest_, '[')) {
        const std::optional<std::string> without = character_class(depth + 1);
        return without && take(rest_, ']') ? subtract(out + ']', *without) : std::nullopt;
      }
      const std::optional<std::string> part = c == '\\' ? escape() : c == '[' ? "\\[" : std::string(1, c);
      if (!part) return {};
      out += *part;
    }
    return {};
  }

  std::string_view rest_;
  std::string& unsupported_;
};

// Appends `replacement` with its $1 and so on filled in. False if it is malformed.
bool expand(std::string_view replacement, const std::vector<re2::StringPiece>& groups, std::string& out) {
  while (!replacement.empty()) {
    if (take(replacement, '$')) {
      std::string_view after = replacement;
      const std::string_view digits = take_digits(after);
      if (digits.empty()) return false;
      // Further digits belong to the number for as long as there is such a group.
      size_t group = 0;
      size_t used = 0;
      for (; used < digits.size(); ++used) {
        const size_t longer = group * 10 + static_cast<size_t>(digits[used] - '0');
        if (longer > 9 && longer >= groups.size()) break;
        group = longer;
      }
      replacement.remove_prefix(used);
      if (group < groups.size()) out.append(groups[group].begin(), groups[group].end());
      continue;
    }
    if (take(replacement, '\\') && !replacement.starts_with('\\') && !replacement.starts_with('$'))
      return false;
    out += replacement[0];
    replacement.remove_prefix(1);
  }
  return true;
}

}  // namespace

Regex::Regex(std::string_view pattern, std::string_view flags) { compile(pattern, flags, false); }

Regex Regex::of_facet(std::string_view pattern) {
  Regex regex;
  regex.compile(pattern, "", true);
  return regex;
}

void Regex::compile(std::string_view pattern, std::string_view flags, bool facet) {
  if (flags.find_first_not_of("smixq") != std::string_view::npos) return;
  const auto has = [flags](char flag) { return flags.find(flag) != std::string_view::npos; };
  verbatim_ = has('q');
  std::optional<std::string> text(pattern);
  if (!verbatim_) text = Translator(pattern, unsupported_).pattern(has('s'), has('x'), !facet);
  if (!text) return;
  if (facet) text = fmt::format("^(?:{})$", *text);
  if (has('m') && !verbatim_) text = fmt::format("(?m){}", *text);
  RE2::Options options(RE2::Quiet);
  options.set_literal(verbatim_);
  options.set_case_sensitive(!has('i'));
  options.set_dot_nl(true);
  options.set_max_mem(int64_t{64} << 20);
  auto compiled = std::make_shared<const RE2>(*text, options);
  if (compiled->error_code() == RE2::ErrorRepeatSize)
    unsupported_ = "a count that is reversed or above 1,000";
  if (compiled->error_code() == RE2::ErrorPatternTooLarge) unsupported_ = "so large a pattern";
  if (!compiled->ok()) return;
  compiled_ = std::move(compiled);
  matches_empty_ = matches("");
}

bool Regex::matches(std::string_view text) const {
  return compiled_->Match({text.data(), text.size()}, 0, text.size(), RE2::UNANCHORED, nullptr, 0);
}

std::optional<std::string> Regex::replace(std::string_view text, std::string_view replacement) const {
  const bool needs_groups = !verbatim_ && replacement.find('$') != std::string_view::npos;
  const int count = needs_groups ? compiled_->NumberOfCapturingGroups() + 1 : 1;
  std::vector<re2::StringPiece> groups(static_cast<size_t>(count));
  std::string out;
  if (matches_empty_ || (!verbatim_ && !expand(replacement, groups, out))) return {};
  out.clear();
  size_t at = 0;
  while (
      compiled_->Match({text.data(), text.size()}, at, text.size(), RE2::UNANCHORED, groups.data(), count)) {
    if (groups[0].empty()) return {};
    const auto start = static_cast<size_t>(groups[0].data() - text.data());
    out += text.substr(at, start - at);
    if (verbatim_) out += replacement;
    if (!verbatim_) expand(replacement, groups, out);
    at = start + groups[0].size();
  }
  return out.append(text.substr(at));
}

}  // namespace stoa::xsd
