#include "owl/literal_tests.h"

#include <absl/strings/escaping.h>

#include "core/datatypes.h"

namespace stoa {
namespace {

Value value_of(Arguments a) { return Value::of_key(value_key(a[0].text)); }

template <bool inside>
Value has_datatype(Arguments a) {
  return Value::of_boolean(in_value_space(a[0].text, iri_of(a[1].text)) == inside);
}

constexpr Function kValue{"#VALUE", 1, 1, value_of, false, true};
constexpr Function kInside{"#INSIDE", 2, 2, has_datatype<true>, true, true};
constexpr Function kOutside{"#OUTSIDE", 2, 2, has_datatype<false>, true, true};

}  // namespace

bool is_datatype(std::string_view key) { return is_iri(key) && is_known_datatype(iri_of(key)); }

std::string value_key(std::string_view key) {
  const std::optional<std::string> value = is_literal(key) ? data_value_of(key) : std::nullopt;
  if (!value) return std::string(key);
  // Most keys are strings, which then need no new term.
  static const size_t header = data_value_of(literal_key("")).value_or("").size();
  std::string plain = literal_key(value->substr(header));
  if (plain == key || data_value_of(plain) == value) return plain;
  return literal_key(absl::CHexEscape(*value), "#value");
}

Condition has_value(Term term, Term value) {
  return {Condition::Kind::equals, value, Expression::call(kValue, {Expression::of(term)})};
}

Condition in_datatype(Term term, TermId datatype, bool inside) {
  return {Condition::Kind::holds,
          {},
          Expression::call(inside ? kInside : kOutside,
                           {Expression::of(term), Expression::of(Term::constant(datatype))})};
}

}  // namespace stoa
