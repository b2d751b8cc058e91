#include "query/expression/operand.h"

#include "core/vocabulary.h"

namespace stoa {
namespace {

using Kind = Operand::Kind;
using xsd::Type;

template <class Parsed>
void set_value(Operand& operand, Kind kind, const std::optional<Parsed>& parsed) {
  operand.kind = parsed ? kind : Kind::ill_typed;
  if (parsed) operand.value.emplace<Parsed>(*parsed);
}

Operand typed_literal(std::string_view lexical, std::string_view datatype, TermId id) {
  const Type type = xsd::type_of(datatype);
  Operand operand(Kind::opaque, id, lexical, datatype);
  operand.type = type;
  if (type == Type::decimal || xsd::is_integer(type)) {
    const Kind kind = type == Type::decimal ? Kind::decimal : Kind::integer;
    const std::optional<xsd::Numeral> numeral = xsd::Numeral::parse(lexical, type);
    if (numeral && xsd::Decimal::holds(*numeral)) {
      set_value(operand, kind, xsd::Decimal::of(*numeral));
    } else {
      set_value(operand, kind, numeral);
    }
  } else if (type == Type::float32 || type == Type::float64) {
    set_value(operand, type == Type::float32 ? Kind::float32 : Kind::float64,
              xsd::parse_floating(lexical, type));
  } else if (type == Type::boolean) {
    set_value(operand, Kind::boolean, xsd::parse_boolean(lexical));
  } else if (xsd::is_temporal(type)) {
    set_value(operand, Kind::moment, xsd::Moment::parse(lexical, type));
  } else if (xsd::is_duration(type)) {
    set_value(operand, Kind::duration, xsd::Duration::parse(lexical, type));
  }
  return operand;
}

}  // namespace

Operand Operand::of_key(std::string_view key, TermId id) {
  if (is_iri(key)) return Operand(Kind::iri, id, iri_of(key));
  if (!stoa::is_literal(key)) return Operand(Kind::blank, id, key);
  const auto [lexical, datatype, language] = split_literal(key);
  return datatype.empty() ? of_string(lexical, language, id) : typed_literal(lexical, datatype, id);
}

Operand Operand::of_literal(std::string_view lexical, std::string_view datatype) {
  return datatype == xsd::kString ? of_string(lexical) : typed_literal(lexical, datatype, kNoTerm);
}

std::optional<xsd::Decimal> Operand::exact() const {
  if (const auto* number = std::get_if<xsd::Decimal>(&value)) return *number;
  return xsd::Decimal::of(std::get<xsd::Numeral>(value));
}

double Operand::floating(Kind as) const {
  if (const auto* number = std::get_if<double>(&value))
    return as == Kind::float32 ? static_cast<float>(*number) : *number;
  if (const auto* number = std::get_if<xsd::Decimal>(&value)) return number->to_floating(floating_type(as));
  return *xsd::parse_floating(text, floating_type(as));
}

std::string_view Operand::lexical(std::string& buffer) const {
  if (!is_computed()) return text;
  if (kind == Kind::boolean) return std::get<bool>(value) ? "true" : "false";
  if (!is_exact()) return buffer = xsd::canonical_floating(std::get<double>(value), floating_type(kind));
  const auto& number = std::get<xsd::Decimal>(value);
  buffer = number.text();
  if (kind == Kind::decimal && number.is_whole()) buffer += ".0";
  return buffer;
}

void Operand::append_key(std::string& out) const {
  if (kind == Kind::blank) {
    out += text;
  } else if (kind == Kind::iri) {
    out.append(1, '<').append(text).append(1, '>');
  } else {
    std::string buffer;
    out.append(1, '"').append(lexical(buffer)).append(1, '"');
    if (kind == Kind::tagged_string) out.append(1, '@').append(tag);
    if (!is_string()) out.append("^^<").append(datatype()).append(1, '>');
  }
}

std::string_view Operand::datatype() const {
  if (kind == Kind::tagged_string) return xsd::kLangString;
  if (!tag.empty()) return tag;
  switch (kind) {
    case Kind::integer:
      return xsd::kInteger;
    case Kind::decimal:
      return xsd::kDecimal;
    case Kind::float32:
      return xsd::kFloat;
    case Kind::float64:
      return xsd::kDouble;
    case Kind::boolean:
      return xsd::kBoolean;
    default:
      return xsd::kString;
  }
}

}  // namespace stoa
