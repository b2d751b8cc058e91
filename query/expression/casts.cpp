#include <cmath>

#include "query/expression/functions.h"
#include "query/expression/operators.h"

// SPARQL 1.1, section 17.5, and XPath's casts to the other numeric and temporal types.
namespace stoa {
namespace {

using Kind = Operand::Kind;
using xsd::Decimal;
using xsd::Numeral;
using xsd::Type;

std::string_view trimmed(std::string_view text) {
  constexpr std::string_view kSpaces = " \t\n\r";
  text.remove_prefix(std::min(text.find_first_not_of(kSpaces), text.size()));
  return text.substr(0, text.find_last_not_of(kSpaces) + 1);
}

std::string_view exact_text(const Numeral& number, Scratch& scratch) {
  const std::string_view text = scratch.keep(number.canonical());
  return number.fraction.empty() ? text.substr(0, text.size() - 2) : text;
}

Operand to_string(const Operand& from, Scratch& scratch) {
  if (from.kind == Kind::boolean) return Operand::of_string(std::get<bool>(from.value) ? "true" : "false");
  if (from.is_exact())
    return Operand::of_string(exact_text(*Numeral::parse(from.lexical(scratch.text())), scratch));
  if (const auto* number = std::get_if<double>(&from.value)) {
    const Type type = floating_type(from.kind);
    const double least = type == Type::float32 ? 1e-6F : 1e-6;
    const bool plain = *number == 0 || (std::abs(*number) >= least && std::abs(*number) < 1e6);
    return Operand::of_string(
        scratch.keep((plain ? xsd::plain_floating : xsd::canonical_floating)(*number, type)));
  }
  if (from.kind == Kind::moment && xsd::root_of(from.type) == Type::date_time)
    return Operand::of_string(scratch.keep(std::get<xsd::Moment>(from.value).text()));
  return from.kind == Kind::blank || from.kind == Kind::ill_typed ? Operand() : Operand::of_string(from.text);
}

// Requires a number.
Operand to_exact(const Operand& from, Type type, std::string_view datatype, Scratch& scratch) {
  const auto* number = std::get_if<Decimal>(&from.value);
  if (number != nullptr && type == Type::decimal) return Operand::of_exact(*number, Kind::decimal);
  if (number != nullptr && type == Type::integer)
    return Operand::of_exact(number->truncated(), Kind::integer);
  const auto* real = std::get_if<double>(&from.value);
  if (real != nullptr && !std::isfinite(*real)) return {};
  // Where every number is whole, the shortest digits would be a neighbour of the exact value.
  const bool whole = real != nullptr && *real == std::trunc(*real);
  Numeral numeral =
      *Numeral::parse(real == nullptr ? from.lexical(scratch.text())
                      : whole         ? scratch.keep(std::to_string(*real))
                                      : scratch.keep(xsd::plain_floating(*real, floating_type(from.kind))));
  if (type == Type::decimal) return Operand::of_literal(scratch.keep(numeral.canonical()), datatype);
  numeral = {numeral.negative && !numeral.whole.empty(), numeral.whole, {}};
  return numeral.fits(type) ? Operand::of_literal(exact_text(numeral, scratch), datatype) : Operand();
}

// Cuts the wanted parts from the canonical form of a dateTime or date.
Operand to_moment(const Operand& from, Type type, std::string_view datatype, Scratch& scratch) {
  const bool has_time = xsd::root_of(from.type) == Type::date_time;
  if (from.type == type) return from;
  if (!has_time && (from.type != Type::date || type == Type::time)) return {};
  const auto& at = std::get<xsd::Moment>(from.value);
  const std::string_view full = scratch.keep(at.text());
  const size_t day_end = full.find('T');
  const size_t zone = full.size() - (!at.zone ? 0 : *at.zone == 0 ? 1 : 6);
  const auto part = [&](std::string_view lead, size_t begin, size_t end) {
    return Operand::of_literal(
        scratch.text().append(lead).append(full, begin, end - begin).append(full, zone), datatype);
  };
  switch (type) {
    case Type::date:
      return part("", 0, day_end);
    case Type::time:
      return part("", day_end + 1, zone);
    case Type::year_month:
      return part("", 0, day_end - 3);
    case Type::year:
      return part("", 0, day_end - 6);
    case Type::month_day:
      return part("--", day_end - 5, day_end);
    case Type::month:
      return part("--", day_end - 5, day_end - 3);
    case Type::day:
      return part("---", day_end - 2, day_end);
    default:
      return at.zone || type == Type::date_time ? Operand::of_literal(full, datatype) : Operand();
  }
}

}  // namespace

bool is_cast(Type type) {
  return type == Type::string || (type >= Type::decimal && type <= Type::boolean) || xsd::is_temporal(type);
}

Operand cast(const Operand& operand, Type type, std::string_view datatype, Scratch& scratch) {
  if (operand.is_error()) return {};
  if (type == Type::string) return to_string(operand, scratch);
  Operand from =
      operand.kind == Kind::string ? Operand::of_literal(trimmed(operand.text), datatype) : operand;
  if (xsd::is_temporal(type))
    return from.kind == Kind::moment ? to_moment(from, type, datatype, scratch) : Operand();
  if (from.kind == Kind::boolean) from = Operand::of_integer(std::get<bool>(from.value) ? 1 : 0);
  if (!from.is_number()) return {};
  if (type == Type::boolean) return Operand::of_boolean(effective_boolean(from));
  if (type != Type::float32 && type != Type::float64) return to_exact(from, type, datatype, scratch);
  const Kind kind = type == Type::float32 ? Kind::float32 : Kind::float64;
  return Operand::of_floating(from.floating(kind), kind);
}

}  // namespace stoa
