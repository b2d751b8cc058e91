#include "core/value.h"

#include <fast_float/fast_float.h>
#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <limits>

#include "core/term.h"
#include "core/vocabulary.h"

namespace stoa {
namespace {

struct IntegerType {
  std::string_view name;
  int64_t min = std::numeric_limits<int64_t>::min();
  int64_t max = std::numeric_limits<int64_t>::max();
};

constexpr int64_t kLowest = std::numeric_limits<int64_t>::min();
constexpr std::array<IntegerType, 13> kIntegerTypes{{{"integer"},
                                                     {"long"},
                                                     {"int", -2147483648LL, 2147483647},
                                                     {"short", -32768, 32767},
                                                     {"byte", -128, 127},
                                                     {"nonNegativeInteger", 0},
                                                     {"positiveInteger", 1},
                                                     {"nonPositiveInteger", kLowest, 0},
                                                     {"negativeInteger", kLowest, -1},
                                                     {"unsignedLong", 0},
                                                     {"unsignedInt", 0, 4294967295LL},
                                                     {"unsignedShort", 0, 65535},
                                                     {"unsignedByte", 0, 255}}};

std::string_view without_plus(std::string_view text) {
  return text.starts_with('+') && !text.starts_with("+-") ? text.substr(1) : text;
}

Value parse_integer(std::string_view text, const IntegerType& type) {
  text = without_plus(text);
  int64_t number = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  const bool whole = error == std::errc() && end == text.data() + text.size();
  return whole && number >= type.min && number <= type.max ? Value::of_integer(number) : Value();
}

Value parse_real(std::string_view text, Value::Kind kind) {
  text = without_plus(text);
  double number = 0;
  const auto [end, error] = fast_float::from_chars(text.data(), text.data() + text.size(), number);
  return error == std::errc() && end == text.data() + text.size() ? Value::of_real(number, kind) : Value();
}

// A decimal keeps its digits, so that it is never confused with a neighbour that rounds to the same double.
Value parse_decimal(std::string_view text) {
  Value value = parse_real(text, Value::Kind::float64);
  if (!value.defined() || text.find_first_of("eE") != std::string_view::npos) return {};
  text.remove_prefix(std::min(text.find_first_not_of("+-0"), text.size()));
  const size_t point = std::min(text.find('.'), text.size());
  std::string_view fraction = text.substr(std::min(point + 1, text.size()));
  fraction = fraction.substr(0, fraction.find_last_not_of('0') + 1);
  value.kind = Value::Kind::decimal;
  value.text = fmt::format("{}{}.{}", value.real < 0 ? "-" : "", point == 0 ? "0" : text.substr(0, point),
                           fraction.empty() ? "0" : fraction);
  return value;
}

Value parse_known(std::string_view lexical, std::string_view datatype) {
  if (!datatype.starts_with(xsd::kNamespace)) return {};
  const auto* type =
      std::ranges::find(kIntegerTypes, datatype.substr(xsd::kNamespace.size()), &IntegerType::name);
  if (type != kIntegerTypes.end()) return parse_integer(lexical, *type);
  if (datatype == xsd::kDouble) return parse_real(lexical, Value::Kind::float64);
  if (datatype == xsd::kFloat) return parse_real(lexical, Value::Kind::float32);
  if (datatype == xsd::kDecimal) return parse_decimal(lexical);
  if (datatype == xsd::kBoolean && (lexical == "true" || lexical == "1")) return Value::of_boolean(true);
  if (datatype == xsd::kBoolean && (lexical == "false" || lexical == "0")) return Value::of_boolean(false);
  return {};
}

}  // namespace

Value Value::of_key(std::string_view key) {
  if (is_iri(key)) return of_iri(std::string(iri_of(key)));
  if (!is_literal(key)) return {Kind::blank, 0, 0, std::string(key), {}};
  const LiteralParts parts = split_literal(key);
  if (parts.datatype.empty()) return of_string(std::string(parts.lexical), std::string(parts.language));
  return of_literal(parts.lexical, parts.datatype);
}

Value Value::of_literal(std::string_view lexical, std::string_view datatype) {
  if (datatype == xsd::kString) return of_string(std::string(lexical));
  Value value = parse_known(lexical, datatype);
  return value.defined() ? value : Value{Kind::other, 0, 0, std::string(lexical), std::string(datatype)};
}

Value Value::of_real(double number, Kind kind) {
  if (kind == Kind::float32) {
    if (std::abs(number) > std::numeric_limits<float>::max()) return {};
    number = static_cast<float>(number);
  }
  return std::isfinite(number) ? Value{kind, 0, number == 0 ? 0 : number, {}, {}} : Value();
}

std::string Value::lexical() const {
  switch (kind) {
    case Kind::boolean:
      return integer != 0 ? "true" : "false";
    case Kind::integer:
      return std::to_string(integer);
    case Kind::float32:
      return fmt::format("{}", static_cast<float>(real));
    case Kind::float64:
      return fmt::format("{}", real);
    default:
      return text;
  }
}

std::string_view Value::datatype() const {
  switch (kind) {
    case Kind::iri:
      return xsd::kAnyUri;
    case Kind::string:
      return tag.empty() ? xsd::kString : xsd::kLangString;
    case Kind::boolean:
      return xsd::kBoolean;
    case Kind::integer:
      return xsd::kInteger;
    case Kind::decimal:
      return xsd::kDecimal;
    case Kind::float32:
      return xsd::kFloat;
    case Kind::float64:
      return xsd::kDouble;
    default:
      return tag;
  }
}

std::string Value::key() const {
  if (kind == Kind::iri) return iri_key(text);
  if (kind == Kind::blank) return text;
  if (kind == Kind::string && !tag.empty()) return language_key(text, tag);
  return literal_key(lexical(), datatype());
}

bool same_value(const Value& a, const Value& b) {
  return a.kind == b.kind && a.integer == b.integer && a.real == b.real && a.text == b.text && a.tag == b.tag;
}

std::partial_ordering compare_values(const Value& a, const Value& b) {
  if (a.is_number() && b.is_number()) {
    // A long double holds every integer and every double exactly.
    const auto exact = [](const Value& number) {
      return number.kind == Value::Kind::integer ? static_cast<long double>(number.integer) : number.real;
    };
    return exact(a) <=> exact(b);
  }
  if (a.kind == Value::Kind::string && b.kind == a.kind && a.tag == b.tag) return a.text <=> b.text;
  return std::partial_ordering::unordered;
}

}  // namespace stoa
