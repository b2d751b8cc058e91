#include "core/value/functions.h"

#include <absl/strings/ascii.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

#include "core/term.h"
#include "core/value/arithmetic.h"
#include "core/value/comparison.h"
#include "core/value/rule_values.h"
#include "core/value/string_functions.h"
#include "core/vocabulary.h"

namespace stoa {
namespace {

using Kind = Value::Kind;

constexpr ValueDialect kRules = ValueDialect::rules;

template <Kind kind>
Value has_kind(Arguments a) {
  return Value::of_boolean(a[0].kind == kind);
}

template <bool less, bool equal, bool greater>
Value ordered(Arguments a) {
  const auto order = compare_values(a[0], a[1], kRules);
  if (!order) return {};
  return Value::of_boolean(std::is_lt(*order) ? less : std::is_gt(*order) ? greater : equal);
}

template <bool wanted>
Value equality(Arguments a) {
  return Value::of_boolean(equal_values(a[0], a[1], kRules) == wanted);
}

bool all_boolean(Arguments a) {
  return std::ranges::all_of(a, [](const Value& value) { return value.kind == Kind::boolean; });
}

// Whether a conversion reads its lexical form.
bool is_text(const Value& value) { return value.kind == Kind::string || value.kind >= Kind::moment; }

// A boolean as 0 or 1, and a text as a literal of `datatype`. An error if that is no number.
Value as_number(const Value& value, std::string_view datatype) {
  if (value.kind == Kind::boolean) return Value::of_integer(value.is_true() ? 1 : 0);
  const Value number = is_text(value) ? rule_value(Value::of_literal(value.text, datatype)) : value;
  return number.is_number() ? number : Value();
}

template <Kind kind>
Value to_floating(Arguments a) {
  const Value number = as_number(a[0], xsd::kDouble);
  return number.is_error() ? number : rule_floating(number.floating(), kind);
}

Value to_decimal(Arguments a) {
  const Value number = as_number(a[0], xsd::kDecimal);
  if (number.is_error() || number.kind == Kind::decimal) return number;
  return Value::of_exact(number.exact(), Kind::decimal);
}

// An error unless it is whole, and fits.
Value number_to_integer(const Value& number) {
  if (number.is_exact()) {
    const auto* exact = std::get_if<xsd::Decimal>(&number.value);
    const Value integer =
        exact != nullptr && exact->is_whole() ? Value::of_value(Kind::integer, *exact) : Value();
    return integer.int64() ? integer : Value();
  }
  const double real = number.floating();
  const bool fits = real == std::trunc(real) && real >= -0x1p63 && real < 0x1p63;
  return fits ? Value::of_integer(static_cast<int64_t>(real)) : Value();
}

Value to_integer(Arguments a) {
  const Value& value = a[0];
  if (value.is_number()) return number_to_integer(value);
  if (!is_text(value)) return as_number(value, xsd::kInteger);
  const std::string_view text = value.text;
  const int base = text.starts_with("0x") ? 16 : text.starts_with("0o") ? 8 : text.starts_with("0b") ? 2 : 10;
  if (base == 10) return as_number(value, xsd::kInteger);
  int64_t number = 0;
  const auto [end, error] = std::from_chars(text.data() + 2, text.data() + text.size(), number, base);
  return error == std::errc() && end == text.data() + text.size() && number >= 0 ? Value::of_integer(number)
                                                                                 : Value();
}

Value full_string(Arguments a) {
  if (a[0].kind == Kind::blank) return {};
  std::string& text = a.scratch.text();
  append_ntriples(text, a[0].key(kRules), kNoTerm);
  return Value::of_string(text);
}

Value datatype_of(Arguments a) {
  if (a[0].kind == Kind::blank) return {};
  return Value::of_iri(a[0].kind == Kind::iri ? xsd::kAnyUri : a[0].datatype());
}

constexpr auto kFunctions = std::to_array<Function>({
    {"EQUALITY", 2, 2, equality<true>, true},
    {"UNEQUALITY", 2, 2, equality<false>, true},
    {"NUMLESS", 2, 2, ordered<true, false, false>, true},
    {"NUMLESSEQ", 2, 2, ordered<true, true, false>, true},
    {"NUMGREATER", 2, 2, ordered<false, false, true>, true},
    {"NUMGREATEREQ", 2, 2, ordered<false, true, true>, true},
    {"AND", 1, Function::kMany,
     [](Arguments a) {
       return all_boolean(a) ? Value::of_boolean(std::ranges::all_of(a, &Value::is_true)) : Value();
     },
     true},
    {"OR", 1, Function::kMany,
     [](Arguments a) {
       return all_boolean(a) ? Value::of_boolean(std::ranges::any_of(a, &Value::is_true)) : Value();
     },
     true},
    {"NOT", 1, 1, [](Arguments a) { return all_boolean(a) ? Value::of_boolean(!a[0].is_true()) : Value(); },
     true},
    {"ISINTEGER", 1, 1, has_kind<Kind::integer>, true},
    {"ISFLOAT", 1, 1, has_kind<Kind::float32>, true},
    {"ISDOUBLE", 1, 1, has_kind<Kind::float64>, true},
    {"ISIRI", 1, 1, has_kind<Kind::iri>, true},
    {"ISNULL", 1, 1, has_kind<Kind::blank>, true},
    {"ISNUMERIC", 1, 1, [](Arguments a) { return Value::of_boolean(a[0].is_number()); }, true},
    {"ISSTRING", 1, 1, has_kind<Kind::string>, true},
    {"SPARQL_EQUALS", 2, 2,
     [](Arguments a) {
       const std::optional<bool> are_equal = equal_values(a[0], a[1], ValueDialect::sparql);
       return are_equal ? Value::of_boolean(*are_equal) : Value();
     },
     true},
    {"SPARQL_DIVIDE", 2, 2,
     [](Arguments a) { return calculate('/', a[0], a[1], ValueDialect::sparql, a.scratch); }},
    {"SPARQL_LANG", 1, 1,
     [](Arguments a) {
       return a[0].is_literal() ? Value::of_string(a[0].is_string() ? a[0].tag : "") : Value();
     }},
    {"DATATYPE", 1, 1, datatype_of},
    {"STR", 1, 1,
     [](Arguments a) {
       return a[0].kind == Kind::blank ? Value() : Value::of_string(a[0].lexical(a.scratch.text(), kRules));
     }},
    {"FULLSTR", 1, 1, full_string},
    {"INT", 1, 1, to_integer},
    {"DECIMAL", 1, 1, to_decimal},
    {"DOUBLE", 1, 1, to_floating<Kind::float64>},
    {"FLOAT", 1, 1, to_floating<Kind::float32>},
    {"STRDT", 2, 2, [](Arguments a) { return rule_value(with_datatype(a)); }},
    {"IRI", 1, 1,
     [](Arguments a) {
       return a[0].kind == Kind::iri || a[0].is_string() ? Value::of_iri(a[0].text) : Value();
     }},
});

}  // namespace

const Function* find_function(std::string_view name) {
  const std::string upper = absl::AsciiStrToUpper(std::string(name));
  for (const auto table :
       {std::span<const Function>(kFunctions), number_functions(), string_functions(), time_functions()}) {
    const auto found = std::ranges::find(table, upper, &Function::name);
    if (found != table.end()) return &*found;
  }
  return nullptr;
}

}  // namespace stoa
