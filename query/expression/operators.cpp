#include "query/expression/operators.h"

#include <algorithm>
#include <cmath>

namespace stoa {
namespace {

using Kind = Operand::Kind;
using xsd::Decimal;

std::partial_ordering compare_numbers(const Operand& a, const Operand& b) {
  const Kind kind = std::max(a.kind, b.kind);
  if (kind >= Kind::float32) return a.floating(kind) <=> b.floating(kind);
  const auto* x = std::get_if<Decimal>(&a.value);
  const auto* y = std::get_if<Decimal>(&b.value);
  if (x != nullptr && y != nullptr) return *x <=> *y;
  std::string first;
  std::string second;
  return *xsd::Numeral::parse(a.lexical(first)) <=> *xsd::Numeral::parse(b.lexical(second));
}

std::partial_ordering compare_moments(const Operand& a, const Operand& b) {
  xsd::Moment x = std::get<xsd::Moment>(a.value);
  xsd::Moment y = std::get<xsd::Moment>(b.value);
  // XPath gives a dateTime an implicit time zone. The other types have only XML Schema's partial order.
  if (xsd::root_of(a.type) == xsd::Type::date_time) {
    x.zone = x.zone.value_or(0);
    y.zone = y.zone.value_or(0);
  }
  return xsd::compare(x, y);
}

bool are_like_moments(const Operand& a, const Operand& b) {
  return a.kind == Kind::moment && b.kind == Kind::moment && xsd::root_of(a.type) == xsd::root_of(b.type);
}

}  // namespace

std::optional<bool> effective_boolean(const Operand& operand) {
  if (operand.kind == Kind::boolean) return std::get<bool>(operand.value);
  if (operand.is_string()) return !operand.text.empty();
  if (const auto* number = std::get_if<double>(&operand.value)) return *number != 0 && !std::isnan(*number);
  if (const auto* number = std::get_if<Decimal>(&operand.value)) return number->sign() != 0;
  if (operand.is_number()) return true;
  if (operand.kind == Kind::ill_typed && operand.type <= xsd::Type::boolean) return false;
  return {};
}

bool same_term(const Operand& a, const Operand& b) {
  if (a.kind != b.kind) return false;
  if (!a.is_computed() && !b.is_computed()) return a.text == b.text && a.tag == b.tag;
  std::string first;
  std::string second;
  return a.datatype() == b.datatype() && a.lexical(first) == b.lexical(second);
}

std::optional<bool> equal_values(const Operand& a, const Operand& b) {
  if (a.is_error() || b.is_error()) return {};
  if (a.is_number() && b.is_number()) return std::is_eq(compare_numbers(a, b));
  if (a.kind == Kind::boolean && b.kind == a.kind) return std::get<bool>(a.value) == std::get<bool>(b.value);
  if (a.kind == Kind::duration && b.kind == a.kind)
    return std::get<xsd::Duration>(a.value) == std::get<xsd::Duration>(b.value);
  if (are_like_moments(a, b)) {
    const auto order = compare_operands(a, b);
    return order ? std::optional(std::is_eq(*order)) : std::nullopt;
  }
  if (same_term(a, b)) return true;
  // No datatype has an IRI, a blank node or a tagged string among its values.
  const auto is_typed = [](const Operand& x) { return x.is_literal() && x.kind != Kind::tagged_string; };
  if (is_typed(a) && is_typed(b) && std::max(a.kind, b.kind) >= Kind::ill_typed) return {};
  return false;
}

std::optional<std::partial_ordering> compare_operands(const Operand& a, const Operand& b) {
  if (a.is_number() && b.is_number()) return compare_numbers(a, b);
  if (a.kind != b.kind) return {};
  if (a.kind == Kind::string) return a.text <=> b.text;
  if (a.kind == Kind::boolean) return std::get<bool>(a.value) <=> std::get<bool>(b.value);
  std::partial_ordering order = std::partial_ordering::unordered;
  if (are_like_moments(a, b)) order = compare_moments(a, b);
  if (a.kind == Kind::duration)
    order = xsd::compare(std::get<xsd::Duration>(a.value), std::get<xsd::Duration>(b.value));
  return order == std::partial_ordering::unordered ? std::nullopt : std::optional(order);
}

Operand calculate(char operation, const Operand& a, const Operand& b) {
  if (!a.is_number() || !b.is_number()) return {};
  const Kind kind = std::max(a.kind, b.kind);
  if (kind >= Kind::float32) {
    // A double has more than twice a float's digits, so rounding twice does no harm.
    const double x = a.floating(kind);
    const double y = b.floating(kind);
    return Operand::of_floating(operation == '+'   ? x + y
                                : operation == '-' ? x - y
                                : operation == '*' ? x * y
                                                   : x / y,
                                kind);
  }
  const std::optional<Decimal> x = a.exact();
  const std::optional<Decimal> y = b.exact();
  if (!x || !y) return {};
  if (operation == '/') return Operand::of_exact(x->over(*y), Kind::decimal);
  return Operand::of_exact(operation == '*' ? x->times(*y) : x->plus(operation == '-' ? -*y : *y), kind);
}

}  // namespace stoa
