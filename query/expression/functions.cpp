#include "query/expression/functions.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <chrono>
#include <random>

#include "core/iri.h"
#include "core/value/arithmetic.h"
#include "core/value/comparison.h"
#include "core/value/datatypes.h"
#include "core/value/string_functions.h"
#include "core/value/times.h"
#include "core/xsd/strings.h"

// The functions on terms, numbers and times.
namespace stoa {
namespace {

using Kind = Value::Kind;
using xsd::Type;

uint64_t random_bits() {
  thread_local std::mt19937_64 generator = [] {
    std::random_device source;
    std::seed_seq seed{source(), source(), source(), source(), source(), source()};
    return std::mt19937_64(seed);
  }();
  return generator();
}

// Version 4.
std::string_view uuid(const Call& call, std::string_view prefix) {
  const uint64_t a = random_bits();
  const uint64_t b = random_bits();
  return call.scratch.keep(fmt::format("{}{:08x}-{:04x}-4{:03x}-{:04x}-{:012x}", prefix, a >> 32,
                                       a >> 16 & 0xFFFF, a & 0xFFF, 0x8000 | b >> 50, b & 0xFFFF'FFFF'FFFF));
}

Value make_iri(const Call& call) {
  if (call[0].kind == Kind::iri) return call[0];
  if (call[0].kind != Kind::string || !is_clean_iri(call[0].text)) return {};
  if (is_absolute_iri(call[0].text)) return Value::of_iri(call[0].text);
  const std::string_view iri = call.scratch.keep(resolve_iri(call.context.base(), call[0].text));
  return is_absolute_iri(iri) ? Value::of_iri(iri) : Value();
}

Value make_blank(const Call& call) {
  if (call.size() == 1 && call[0].kind != Kind::string) return {};
  ExpressionContext& context = call.context;
  return Value::of_key(call.scratch.keep(call.size() == 0
                                             ? context.blank_node(context.number_solutions(1), "")
                                             : context.blank_node(call.solution, call[0].text)));
}

Value with_language(const Call& call) {
  if (call[0].kind != Kind::string || call[1].kind != Kind::string) return {};
  if (!xsd::is_string_of(call[1].text, Type::language)) return {};
  return Value::of_key(call.scratch.keep(language_key(call[0].text, call[1].text)));
}

template <Rounding rounding>
Value rounded(const Call& call) {
  return to_whole(call[0], rounding, ValueDialect::sparql);
}

Value unary_plus(const Call& call) {
  if (call[0].kind == Kind::duration) return call[0];
  if (call[0].is_exact()) return Value::of_exact(call[0].exact(), call[0].kind);
  return call[0].is_number() ? Value::of_floating(call[0].floating(), call[0].kind) : Value();
}

Value now(const Call& call) {
  using namespace std::chrono;
  const sys_days today = floor<days>(call.context.now());
  const year_month_day date(today);
  const hh_mm_ss time(floor<milliseconds>(call.context.now() - today));
  return Value::of_literal(
      call.scratch.keep(fmt::format(
          "{:04}-{:02}-{:02}T{:02}:{:02}:{:02}.{:03}Z", static_cast<int>(date.year()),
          static_cast<unsigned>(date.month()), static_cast<unsigned>(date.day()), time.hours().count(),
          time.minutes().count(), time.seconds().count(), time.subseconds().count())),
      xsd::iri_of_type(Type::date_time));
}

Value is_well_typed(const Call& call) {
  return Value::of_boolean(!call[0].is_literal() || !is_ill_typed(call[0].key(ValueDialect::sparql)));
}

Value order_by_schema(const Call& call) {
  const std::optional<std::partial_ordering> order = compare_values(call[0], call[1], ValueDialect::owl);
  if (!order || *order == std::partial_ordering::unordered) return {};
  return Value::of_integer(std::is_lt(*order) ? -1 : std::is_gt(*order) ? 1 : 0);
}

template <Kind kind>
Value has_kind(const Call& call) {
  return Value::of_boolean(call[0].kind == kind);
}

using C = const Call&;

constexpr auto kFunctions = std::to_array<QueryFunction>({
    {"ISIRI", 1, 1, has_kind<Kind::iri>},
    {"ISURI", 1, 1, has_kind<Kind::iri>},
    {"ISBLANK", 1, 1, has_kind<Kind::blank>},
    {"ISNUMERIC", 1, 1, [](C c) { return Value::of_boolean(c[0].is_number()); }},
    {"STR", 1, 1,
     [](C c) {
       return c[0].kind == Kind::blank
                  ? Value()
                  : Value::of_string(c[0].lexical(c.scratch.text(), ValueDialect::sparql));
     }},
    {"LANG", 1, 1,
     [](C c) { return c[0].is_literal() ? Value::of_string(c[0].is_string() ? c[0].tag : "") : Value(); }},
    {"DATATYPE", 1, 1, [](C c) { return c[0].is_literal() ? Value::of_iri(c[0].datatype()) : Value(); }},
    {"IRI", 1, 1, make_iri},
    {"URI", 1, 1, make_iri},
    {"BNODE", 0, 1, make_blank, false},
    {"STRDT", 2, 2, as_in_rules<with_datatype>},
    {"STRLANG", 2, 2, with_language},
    {"UUID", 0, 0, [](C c) { return Value::of_iri(uuid(c, "urn:uuid:")); }, false},
    {"STRUUID", 0, 0, [](C c) { return Value::of_string(uuid(c, "")); }, false},
    {"+", 1, 1, unary_plus},
    {"-", 1, 1, [](C c) { return negated(c[0], ValueDialect::sparql, c.scratch); }},
    {"ABS", 1, 1, [](C c) { return absolute(c[0], ValueDialect::sparql, c.scratch); }},
    {"ROUND", 1, 1, rounded<Rounding::nearest>},
    {"CEIL", 1, 1, rounded<Rounding::up>},
    {"FLOOR", 1, 1, rounded<Rounding::down>},
    {"RAND", 0, 0,
     [](C) { return Value::of_floating(static_cast<double>(random_bits() >> 11) * 0x1p-53, Kind::float64); },
     false},
    {"NOW", 0, 0, now},
    {"YEAR", 1, 1, as_in_rules<year_of>},
    {"MONTH", 1, 1, as_in_rules<month_of>},
    {"DAY", 1, 1, as_in_rules<day_of>},
    {"HOURS", 1, 1, as_in_rules<hours_of>},
    {"MINUTES", 1, 1, as_in_rules<minutes_of>},
    {"SECONDS", 1, 1, as_in_rules<seconds_of>},
    {"TIMEZONE", 1, 1, as_in_rules<zone_as_duration>},
    {"TZ", 1, 1, as_in_rules<zone_as_written>},
    {"ADJUST", 2, 2, as_in_rules<adjust_to_zone>},
    {kWellTypedFunction, 1, 1, is_well_typed},
    {kSchemaOrderFunction, 2, 2, order_by_schema},
});

}  // namespace

const QueryFunction* find_query_function(std::string_view name) {
  for (const auto table : {std::span<const QueryFunction>(kFunctions), query_string_functions()}) {
    const auto found = std::ranges::find(table, name, &QueryFunction::name);
    if (found != table.end()) return &*found;
  }
  return nullptr;
}

}  // namespace stoa
