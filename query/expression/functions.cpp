#include "query/expression/functions.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <random>

#include "core/iri.h"
#include "core/vocabulary.h"
#include "core/xsd/strings.h"

// The functions on terms, numbers and times.
namespace stoa {
namespace {

using Kind = Operand::Kind;
using xsd::Decimal;
using xsd::Moment;
using xsd::Type;

constexpr std::string_view kDateTime = "http://www.w3.org/2001/XMLSchema#dateTime";
constexpr std::string_view kDayTimeDuration = "http://www.w3.org/2001/XMLSchema#dayTimeDuration";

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

Operand make_iri(const Call& call) {
  if (call[0].kind == Kind::iri) return call[0];
  if (call[0].kind != Kind::string || !is_clean_iri(call[0].text)) return {};
  if (is_absolute_iri(call[0].text)) return Operand::of_iri(call[0].text);
  const std::string_view iri = call.scratch.keep(resolve_iri(call.context.base(), call[0].text));
  return is_absolute_iri(iri) ? Operand::of_iri(iri) : Operand();
}

Operand make_blank(const Call& call) {
  if (call.size() == 1 && call[0].kind != Kind::string) return {};
  ExpressionContext& context = call.context;
  return Operand::of_key(call.scratch.keep(call.size() == 0
                                               ? context.blank_node(context.number_solutions(1), "")
                                               : context.blank_node(call.solution, call[0].text)));
}

Operand with_datatype(const Call& call) {
  if (call[0].kind != Kind::string || call[1].kind != Kind::iri) return {};
  if (call[1].text.empty() || call[1].text == xsd::kLangString) return {};
  return Operand::of_literal(call[0].text, call[1].text);
}

Operand with_language(const Call& call) {
  if (call[0].kind != Kind::string || call[1].kind != Kind::string) return {};
  if (!xsd::is_string_of(call[1].text, Type::language)) return {};
  return Operand::of_key(call.scratch.keep(language_key(call[0].text, call[1].text)));
}

template <class OnExact, class OnFloating>
Operand on_number(const Operand& number, OnExact on_exact, OnFloating on_floating) {
  if (!number.is_number()) return {};
  if (!number.is_exact())
    return Operand::of_floating(on_floating(std::get<double>(number.value)), number.kind);
  const std::optional<Decimal> exact = number.exact();
  return exact ? Operand::of_exact(on_exact(*exact), number.kind) : Operand();
}

template <class OnExact, class OnFloating>
Operand to_whole(const Operand& number, OnExact on_exact, OnFloating on_floating) {
  const auto* numeral = std::get_if<xsd::Numeral>(&number.value);
  if (numeral == nullptr || numeral->fraction.size() < 2) return on_number(number, on_exact, on_floating);
  // Rounding a long number first might take it past a whole or a half. Of its later places, only that there
  // are some matters.
  const std::string places{numeral->fraction[0], '1'};
  const std::optional<Decimal> near = Decimal::of({numeral->negative, numeral->whole, places});
  return on_number(Operand::of_exact(near, number.kind), on_exact, on_floating);
}

double round_half_up(double number) {
  const double below = std::floor(number);
  return std::copysign(number - below >= 0.5 ? below + 1 : below, number);
}

Operand now(const Call& call) {
  using namespace std::chrono;
  const sys_days today = floor<days>(call.context.now());
  const year_month_day date(today);
  const hh_mm_ss time(floor<milliseconds>(call.context.now() - today));
  return Operand::of_literal(
      call.scratch.keep(fmt::format(
          "{:04}-{:02}-{:02}T{:02}:{:02}:{:02}.{:03}Z", static_cast<int>(date.year()),
          static_cast<unsigned>(date.month()), static_cast<unsigned>(date.day()), time.hours().count(),
          time.minutes().count(), time.seconds().count(), time.subseconds().count())),
      kDateTime);
}

// Null unless the operand is a dateTime or of one of the `others`.
template <Type... others>
const Moment* moment_of(const Operand& operand) {
  const bool fits = xsd::root_of(operand.type) == Type::date_time || ((operand.type == others) || ...);
  return fits ? std::get_if<Moment>(&operand.value) : nullptr;
}

template <auto part, Type... others>
Operand part_of(const Call& call) {
  const Moment* at = moment_of<others...>(call[0]);
  return at != nullptr ? Operand::of_integer(at->*part) : Operand();
}

Operand seconds_of(const Call& call) {
  const Moment* at = moment_of<Type::time>(call[0]);
  if (at == nullptr) return {};
  return Operand::of_exact(Decimal::of({false, {}, at->fraction})->plus(Decimal(at->second)), Kind::decimal);
}

Operand zone_as_duration(const Call& call) {
  const auto* at = std::get_if<Moment>(&call[0].value);
  if (at == nullptr || !at->zone) return {};
  const int minutes = std::abs(*at->zone);
  std::string& text = call.scratch.text().append(*at->zone < 0 ? "-PT" : "PT");
  if (minutes >= 60) text += fmt::format("{}H", minutes / 60);
  if (minutes % 60 != 0) text += fmt::format("{}M", minutes % 60);
  if (minutes == 0) text += "0S";
  return Operand::of_literal(text, kDayTimeDuration);
}

Operand zone_as_written(const Call& call) {
  const auto* at = std::get_if<Moment>(&call[0].value);
  if (at == nullptr) return {};
  const std::string_view text = call[0].text;
  return Operand::of_string(text.substr(text.size() - (!at->zone ? 0 : text.ends_with('Z') ? 1 : 6)));
}

template <Kind kind>
Operand has_kind(const Call& call) {
  return Operand::of_boolean(call[0].kind == kind);
}

using C = const Call&;

constexpr auto kFunctions = std::to_array<QueryFunction>({
    {"ISIRI", 1, 1, has_kind<Kind::iri>},
    {"ISURI", 1, 1, has_kind<Kind::iri>},
    {"ISBLANK", 1, 1, has_kind<Kind::blank>},
    {"ISNUMERIC", 1, 1, [](C c) { return Operand::of_boolean(c[0].is_number()); }},
    {"STR", 1, 1,
     [](C c) {
       return c[0].kind == Kind::blank ? Operand() : Operand::of_string(c[0].lexical(c.scratch.text()));
     }},
    {"LANG", 1, 1,
     [](C c) {
       return c[0].is_literal() ? Operand::of_string(c[0].is_string() ? c[0].tag : "") : Operand();
     }},
    {"DATATYPE", 1, 1, [](C c) { return c[0].is_literal() ? Operand::of_iri(c[0].datatype()) : Operand(); }},
    {"IRI", 1, 1, make_iri},
    {"URI", 1, 1, make_iri},
    {"BNODE", 0, 1, make_blank, false},
    {"STRDT", 2, 2, with_datatype},
    {"STRLANG", 2, 2, with_language},
    {"UUID", 0, 0, [](C c) { return Operand::of_iri(uuid(c, "urn:uuid:")); }, false},
    {"STRUUID", 0, 0, [](C c) { return Operand::of_string(uuid(c, "")); }, false},
    {"+", 1, 1, [](C c) { return on_number(c[0], std::identity(), std::identity()); }},
    {"-", 1, 1, [](C c) { return on_number(c[0], std::negate(), std::negate()); }},
    {"ABS", 1, 1,
     [](C c) {
       return on_number(
           c[0], [](Decimal x) { return x.sign() < 0 ? -x : x; }, [](double x) { return std::abs(x); });
     }},
    {"ROUND", 1, 1,
     [](C c) {
       return to_whole(
           c[0], [](Decimal x) { return x.rounded(); }, round_half_up);
     }},
    {"CEIL", 1, 1,
     [](C c) {
       return to_whole(
           c[0], [](Decimal x) { return -(-x).floor(); }, [](double x) { return std::ceil(x); });
     }},
    {"FLOOR", 1, 1,
     [](C c) {
       return to_whole(
           c[0], [](Decimal x) { return x.floor(); }, [](double x) { return std::floor(x); });
     }},
    {"RAND", 0, 0,
     [](C) {
       return Operand::of_floating(static_cast<double>(random_bits() >> 11) * 0x1p-53, Kind::float64);
     },
     false},
    {"NOW", 0, 0, now},
    {"YEAR", 1, 1, part_of<&Moment::year, Type::date, Type::year_month, Type::year>},
    {"MONTH", 1, 1, part_of<&Moment::month, Type::date, Type::year_month, Type::month_day, Type::month>},
    {"DAY", 1, 1, part_of<&Moment::day, Type::date, Type::month_day, Type::day>},
    {"HOURS", 1, 1, part_of<&Moment::hour, Type::time>},
    {"MINUTES", 1, 1, part_of<&Moment::minute, Type::time>},
    {"SECONDS", 1, 1, seconds_of},
    {"TIMEZONE", 1, 1, zone_as_duration},
    {"TZ", 1, 1, zone_as_written},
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
