#include <fmt/core.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <chrono>
#include <random>

#include "core/xsd/calendar.h"

namespace stoa::testing {
namespace {

using xsd::Decimal;
using xsd::Numeral;

// Column arithmetic, as at school. Digit i is worth 10^(i - kPoint); before carrying it may be any number.
constexpr size_t kPoint = 80;
using Columns = std::array<int, 2 * kPoint>;

Columns columns_of(const std::string& text) {
  const Numeral number = *Numeral::parse(text);
  Columns columns{};
  size_t at = kPoint + number.whole.size();
  const std::string digits = std::string(number.whole).append(number.fraction);
  for (const char c : digits) columns[--at] = number.negative ? '0' - c : c - '0';
  return columns;
}

std::string text_of(const Columns& columns, int sign = 1) {
  std::string text;
  int carry = 0;
  for (size_t i = 0; i < columns.size(); ++i) {
    const int sum = sign * columns[i] + carry;
    const int digit = (sum % 10 + 10) % 10;
    carry = (sum - digit) / 10;
    if (i == kPoint) text += '.';
    text += static_cast<char>('0' + digit);
  }
  if (carry < 0) return text_of(columns, -1);
  if (sign < 0) text += '-';
  return {text.rbegin(), text.rend()};
}

Columns sum_of(Columns a, const Columns& b, int sign = 1) {
  for (size_t i = 0; i < a.size(); ++i) a[i] += sign * b[i];
  return a;
}

Columns product_of(const Columns& a, const Columns& b) {
  Columns product{};
  for (size_t i = 0; i < a.size(); ++i) {
    for (size_t j = 0; a[i] != 0 && j < b.size(); ++j) {
      if (b[j] != 0) product.at(i + j - kPoint) += a[i] * b[j];
    }
  }
  return product;
}

std::optional<Decimal> decimal(const std::string& text) { return Decimal::of(*Numeral::parse(text)); }

std::string shown(const std::optional<Decimal>& number) { return number ? number->text() : "overflow"; }

TEST(Decimals, AgreeWithColumnArithmetic) {
  std::mt19937 random(7);
  const auto pick = [&] {
    const std::string_view alphabet = random() % 2 == 0 ? "0123456789" : "099999";
    std::string text(1 + random() % 36, '0');
    for (char& c : text) c = alphabet[random() % alphabet.size()];
    text.insert(random() % (text.size() + 1), 1, '.');
    return random() % 2 == 0 ? text : text.insert(0, 1, '-');
  };
  for (int round = 0; round < 3000; ++round) {
    const std::string x = pick();
    const std::string y = pick();
    SCOPED_TRACE(x + " and " + y);
    const Decimal a = *decimal(x);
    const Decimal b = *decimal(y);
    ASSERT_TRUE((a <=> b) == (*Numeral::parse(x) <=> *Numeral::parse(y)));
    ASSERT_EQ(a.to_floating(xsd::Type::float64), std::strtod(x.c_str(), nullptr));
    ASSERT_EQ(a.to_floating(xsd::Type::float32), std::strtof(x.c_str(), nullptr));
    ASSERT_EQ(shown(a.plus(b)), shown(decimal(text_of(sum_of(columns_of(x), columns_of(y))))));
    ASSERT_EQ(shown(a.times(b)), shown(decimal(text_of(product_of(columns_of(x), columns_of(y))))));
    const std::optional<Decimal> quotient = a.over(b);
    if (!quotient) {
      ASSERT_TRUE(b.sign() == 0 || std::abs(std::stod(x) / std::stod(y)) >= 0.999e18);
      continue;
    }
    // It is off by no more than half of the 18th place.
    const std::string rest =
        text_of(sum_of(product_of(columns_of(quotient->text()), columns_of(y)), columns_of(x), -1));
    ASSERT_LE(std::abs(std::stod(rest) / std::stod(y)), 0.50001e-18);
  }
}

TEST(Decimals, RoundOnlyBeyondEighteenPlaces) {
  EXPECT_EQ(shown(decimal("0." + std::string(40, '6'))), "0." + std::string(35, '6') + "7");
  EXPECT_EQ(shown(decimal(std::string(18, '9') + "." + std::string(19, '9'))), "1" + std::string(18, '0'));
  EXPECT_EQ(shown(decimal(std::string(19, '1') + "." + std::string(18, '1'))), "overflow");
}

TEST(Moments, CountDaysAsTheStandardLibraryDoes) {
  using namespace std::chrono;
  const xsd::Wide epoch = xsd::Moment::parse("1970-01-01", xsd::Type::date)->instant();
  for (int day = -1'000'000; day < 300'000; day += 97) {
    const year_month_day date{sys_days(days(day))};
    const int year = static_cast<int>(date.year());
    const std::string text =
        fmt::format("{}{:04}-{:02}-{:02}T00:00:00", year < 0 ? "-" : "", std::abs(year),
                    static_cast<unsigned>(date.month()), static_cast<unsigned>(date.day()));
    const xsd::Moment at = xsd::Moment::parse(text, xsd::Type::date_time).value();
    ASSERT_EQ(static_cast<int64_t>(at.instant() - epoch), int64_t{day} * 86400) << text;
    ASSERT_EQ(at.text(), text);
  }
}

}  // namespace
}  // namespace stoa::testing
