#pragma once

#include <compare>
#include <optional>
#include <string>
#include <string_view>

#include "core/xsd/types.h"

// The lexical forms of numbers and booleans.
namespace stoa::xsd {

// A decimal number of any length, as views of its text. Equal numbers have equal parts.
struct Numeral {
  bool negative = false;
  std::string_view whole;     // without leading zeros
  std::string_view fraction;  // without trailing zeros

  // `type` is xsd:decimal or an integer type, whose range is checked.
  static std::optional<Numeral> parse(std::string_view text, Type type = Type::decimal);

  bool is_zero() const { return whole.empty() && fraction.empty(); }
  // Whether it is a value of `type`, which is as above.
  bool fits(Type type) const;
  // With a digit on either side of the point.
  std::string canonical() const;

  bool operator==(const Numeral&) const = default;
  std::strong_ordering operator<=>(const Numeral& other) const;
};

struct IntegerRange {
  std::optional<Numeral> min;
  std::optional<Numeral> max;
};

// Requires an integer type.
IntegerRange range_of(Type type);

// `type` is float32 or float64. What is too large for it is infinite.
std::optional<double> parse_floating(std::string_view text, Type type);
// The fewest digits that read back, in the form 1.5E2.
std::string canonical_floating(double number, Type type);
// The same digits with no exponent, and no point in a whole number. Requires a finite number.
std::string plain_floating(double number, Type type);

std::optional<bool> parse_boolean(std::string_view text);

// Removes the leading digits from `text`, and returns them.
std::string_view take_digits(std::string_view& text);
// Removes `mark` if `text` starts with it.
inline bool take(std::string_view& text, char mark) {
  if (!text.starts_with(mark)) return false;
  text.remove_prefix(1);
  return true;
}

}  // namespace stoa::xsd
