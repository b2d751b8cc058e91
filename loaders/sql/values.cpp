#include "loaders/sql/values.h"

#include <absl/strings/ascii.h>
#include <absl/strings/escaping.h>

#include <algorithm>
#include <array>

#include "core/vocabulary.h"
#include "core/xsd/calendar.h"
#include "core/xsd/numeral.h"

namespace stoa::sql {
namespace {

bool spell_exact(Type type, std::string_view raw, std::string& out) {
  const std::optional<xsd::Numeral> number = xsd::Numeral::parse(raw);
  if (!number || (type == Type::integer && !number->fraction.empty())) return false;
  out = number->canonical();
  if (number->fraction.empty()) out.resize(out.size() - 2);
  return true;
}

bool spell_real(std::string_view raw, std::string& out) {
  const std::string_view text = raw == "Infinity" ? "INF" : raw == "-Infinity" ? "-INF" : raw;
  const std::optional<double> number = xsd::parse_floating(text, xsd::Type::float64);
  if (number) out = xsd::canonical_floating(*number, xsd::Type::float64);
  return number.has_value();
}

bool spell_boolean(std::string_view raw, std::string& out) {
  const std::string word = absl::AsciiStrToLower(std::string(raw));
  out = word == "1" || word == "t" || word == "true"    ? "true"
        : word == "0" || word == "f" || word == "false" ? "false"
                                                        : "";
  return !out.empty();
}

bool spell_moment(Type type, std::string_view raw, std::string& out) {
  out = raw;
  if (type != Type::date) {
    const size_t clock = type == Type::time ? 0 : out.find_first_of(" T");
    if (clock == std::string::npos) return false;
    if (type == Type::timestamp) out[clock] = 'T';
    const size_t mark = std::min(out.find_first_of("+-Z", clock), out.size());
    std::string zone = out.substr(mark);
    out.resize(mark);
    if (std::count(out.begin(), out.end(), ':') == 1) out += ":00";
    if (out.find('.') != std::string::npos) out.erase(out.find_last_not_of('0') + 1);
    if (out.ends_with('.')) out.pop_back();
    if (zone.size() == 3) zone += ":00";
    out += zone == "+00:00" ? "Z" : zone;
  }
  return xsd::Moment::parse(out, type == Type::date   ? xsd::Type::date
                                 : type == Type::time ? xsd::Type::time
                                                      : xsd::Type::date_time)
      .has_value();
}

}  // namespace

std::string_view datatype_of(Type type) {
  static constexpr std::array<std::string_view, 10> kDatatypes{"",
                                                               "",
                                                               xsd::kInteger,
                                                               xsd::kDecimal,
                                                               xsd::kDouble,
                                                               xsd::kBoolean,
                                                               "http://www.w3.org/2001/XMLSchema#hexBinary",
                                                               "http://www.w3.org/2001/XMLSchema#date",
                                                               "http://www.w3.org/2001/XMLSchema#time",
                                                               "http://www.w3.org/2001/XMLSchema#dateTime"};
  return kDatatypes[static_cast<size_t>(type)];
}

Value natural_value(Type type, std::string_view raw, std::string& spare) {
  if (type == Type::text) return {type, raw};
  if (type == Type::binary) {
    spare = absl::BytesToHexString(absl::string_view(raw.data(), raw.size()));
    absl::AsciiStrToUpper(&spare);
    return {type, spare};
  }
  const bool fits = type <= Type::decimal   ? spell_exact(type, raw, spare)
                    : type == Type::real    ? spell_real(raw, spare)
                    : type == Type::boolean ? spell_boolean(raw, spare)
                                            : spell_moment(type, raw, spare);
  return fits ? Value{type, spare} : Value{Type::text, raw};
}

}  // namespace stoa::sql
