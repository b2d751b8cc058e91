#pragma once

#include <memory>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "core/term.h"
#include "core/xsd/calendar.h"

namespace stoa {

// What an expression computes with: a term and its value. It owns no text, so making one allocates nothing.
struct Operand {
  // Numbers are in the order of their promotion.
  enum class Kind : uint8_t {
    error,
    undecoded,  // only `id` is set
    blank,
    iri,
    integer,
    decimal,
    float32,
    float64,
    boolean,
    string,
    tagged_string,
    moment,
    duration,
    ill_typed,
    opaque,  // of a datatype that has no operators
  };

  Kind kind;
  xsd::Type type = xsd::Type::unknown;  // of a literal that is written with a datatype
  TermId id;                            // if known
  // The IRI, the blank node's key, or the lexical form. A computed number or boolean has none.
  std::string_view text;
  std::string_view tag;  // the language, or the datatype as written
  // An integer or decimal that a Decimal cannot hold is a Numeral.
  std::variant<std::monostate, bool, xsd::Decimal, xsd::Numeral, double, xsd::Moment, xsd::Duration> value;

  // As an aggregate it would be cleared whole each time, which costs as much as a comparison.
  Operand() : Operand(Kind::error) {}
  explicit Operand(Kind sort, TermId term = kNoTerm, std::string_view form = {}, std::string_view suffix = {})
      : kind(sort), id(term), text(form), tag(suffix) {}

  static Operand of_id(TermId id) { return Operand(id == kNoTerm ? Kind::error : Kind::undecoded, id); }
  static Operand of_key(std::string_view key, TermId id = kNoTerm);
  static Operand of_literal(std::string_view lexical, std::string_view datatype);
  static Operand of_iri(std::string_view iri) { return Operand(Kind::iri, kNoTerm, iri); }
  static Operand of_string(std::string_view text, std::string_view language = {}, TermId id = kNoTerm) {
    return Operand(language.empty() ? Kind::string : Kind::tagged_string, id, text, language);
  }
  template <class Value>
  static Operand of_value(Kind kind, const Value& value) {
    Operand operand(kind);
    operand.value.emplace<Value>(value);
    return operand;
  }
  // These two give an error for none.
  static Operand of_boolean(std::optional<bool> truth) {
    return truth ? of_value(Kind::boolean, *truth) : Operand();
  }
  static Operand of_exact(const std::optional<xsd::Decimal>& number, Kind kind) {
    return number ? of_value(kind, *number) : Operand();
  }
  static Operand of_integer(int64_t number) { return of_value(Kind::integer, xsd::Decimal(number)); }
  static Operand of_floating(double number, Kind kind) {
    return of_value(kind, kind == Kind::float32 ? static_cast<float>(number) : number);
  }

  bool is_error() const { return kind == Kind::error; }
  bool is_literal() const { return kind >= Kind::integer; }
  bool is_number() const { return kind >= Kind::integer && kind <= Kind::float64; }
  bool is_exact() const { return kind == Kind::integer || kind == Kind::decimal; }
  bool is_string() const { return kind == Kind::string || kind == Kind::tagged_string; }
  bool is_computed() const { return kind >= Kind::integer && kind <= Kind::boolean && tag.empty(); }

  // Requires an integer or decimal. None if it is too long to compute with.
  std::optional<xsd::Decimal> exact() const;
  // Requires a number. `as` is float32 or float64.
  double floating(Kind as) const;

  // These require a decoded term. A computed value is written to `buffer`, in its canonical form.
  std::string_view lexical(std::string& buffer) const;
  void append_key(std::string& out) const;
  // Requires a literal.
  std::string_view datatype() const;
};

constexpr xsd::Type floating_type(Operand::Kind kind) {
  return kind == Operand::Kind::float32 ? xsd::Type::float32 : xsd::Type::float64;
}

// Holds the texts that operands point to. Its strings keep their capacity from one solution to the next.
class Scratch {
 public:
  // An empty string, which stays where it is until clear().
  std::string& text() {
    if (used_ == texts_.size()) texts_.push_back(std::make_unique<std::string>());
    texts_[used_]->clear();
    return *texts_[used_++];
  }
  std::string_view keep(std::string&& made) { return text() = std::move(made); }
  void clear() { used_ = 0; }

 private:
  std::vector<std::unique_ptr<std::string>> texts_;
  size_t used_ = 0;
};

}  // namespace stoa
