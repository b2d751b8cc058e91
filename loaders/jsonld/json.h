#pragma once

#include <absl/functional/function_ref.h>

#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace stoa::jsonld {

// A JSON value that knows its place in the text. The text must outlive it.
struct Json {
  enum class Kind : uint8_t { null, boolean, number, string, array, object };

  bool is_null() const { return kind == Kind::null; }
  bool is_boolean() const { return kind == Kind::boolean; }
  bool is_string() const { return kind == Kind::string; }
  bool is_array() const { return kind == Kind::array; }
  bool is_object() const { return kind == Kind::object; }
  bool is_scalar() const { return !is_null() && !is_array() && !is_object(); }
  bool is_true() const { return is_boolean() && text == "true"; }

  // An object's member, or null.
  const Json* find(std::string_view name) const;
  // An array's items; anything else is the one item.
  std::span<const Json> as_array() const { return is_array() ? std::span(items) : std::span(this, 1); }

  // Ignores their places.
  bool operator==(const Json& other) const {
    return kind == other.kind && key == other.key && text == other.text && items == other.items;
  }

  Kind kind = Kind::null;
  const char* at = nullptr;  // of a member, where its key starts
  std::string key;           // of a member
  std::string text;          // a string's characters, or any other scalar as it is written
  std::vector<Json> items;   // an object's are in the order of their keys
};

// Thrown where arrays, objects or definitions nest beyond the limit.
struct TooDeep {
  const char* at;
};

using RepeatedKey = absl::FunctionRef<void(const Json& member)>;

// Throws a SyntaxError. It reads as if `left_out`, a part of the text, were not there. Of the members with
// one key, the last counts, and `on_repeat` gets it.
Json parse_json(std::string_view text, RepeatedKey on_repeat, std::string_view left_out = {});

// What is between the brackets of the document, if that is an array, or of its member "@graph". Empty if
// there is no such array. The text need not be valid.
std::string_view main_array_of(std::string_view text);

// Removes the first item, and its comma, from what is between an array's brackets. Returns the item. `rest`
// has no data() once the last is taken.
std::string_view take_item(std::string_view& rest);

void append_json_string(std::string& out, std::string_view text);

// The JSON Canonicalization Scheme, RFC 8785.
std::string canonical_json(const Json& value);

// Requires a number.
double number_of(const Json& value);

}  // namespace stoa::jsonld
