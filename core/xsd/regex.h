#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>

namespace re2 {
class RE2;
}

namespace stoa::xsd {

// A regular expression of XPath or XML Schema, translated for RE2. Any threads may use it at once.
class Regex {
 public:
  // XPath's, with flags from smixq.
  Regex(std::string_view pattern, std::string_view flags);
  // XML Schema's, which must match a whole text, and in which ^ and $ are plain characters.
  static Regex of_facet(std::string_view pattern);

  // False if the pattern or the flags are wrong or unsupported. The matching functions require true.
  bool ok() const { return compiled_ != nullptr; }
  // What the pattern uses that RE2 cannot do; empty if nothing.
  const std::string& unsupported() const { return unsupported_; }

  bool matches(std::string_view text) const;
  // As fn:replace: none if the replacement is malformed or the pattern matches the empty string.
  std::optional<std::string> replace(std::string_view text, std::string_view replacement) const;

 private:
  Regex() = default;
  void compile(std::string_view pattern, std::string_view flags, bool facet);

  std::shared_ptr<const re2::RE2> compiled_;
  std::string unsupported_;
  bool verbatim_ = false;
  bool matches_empty_ = false;
};

}  // namespace stoa::xsd
