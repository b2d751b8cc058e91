#pragma once

#include <compare>
#include <optional>
#include <string>
#include <string_view>

#include "core/xsd/decimal.h"

// Dates, times and durations, as in XML Schema 1.1: the calendar is Gregorian throughout, and has a year 0.
namespace stoa::xsd {

// A value of any temporal type. The parts that its type lacks keep their defaults.
struct Moment {
  int64_t year = 1972;
  int month = 1;
  int day = 1;
  int hour = 0;  // 24:00 is read as the next day's start
  int minute = 0;
  int second = 0;
  std::string_view fraction;  // of a second: a view of the text, without trailing zeros
  std::optional<int> zone;    // minutes east of UTC

  // A year may have up to 18 digits.
  static std::optional<Moment> parse(std::string_view text, Type type);

  // Whole seconds on the time line, where no zone counts as UTC.
  Wide instant() const;
  // The canonical form as an xsd:dateTime.
  std::string text() const;
};

// One with a zone and one without are unordered unless more than 14 hours lie between them.
std::partial_ordering compare(const Moment& a, const Moment& b);

struct Duration {
  Decimal months;
  Decimal seconds;  // never of the opposite sign

  static std::optional<Duration> parse(std::string_view text, Type type);

  bool operator==(const Duration&) const = default;
};

// Unordered where the lengths of the months decide, as for a month and 30 days.
std::partial_ordering compare(const Duration& a, const Duration& b);

}  // namespace stoa::xsd
