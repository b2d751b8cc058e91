#pragma once

#include <map>
#include <string>
#include <vector>

#include "core/fault.h"

namespace stoa::mapping {

// A string, or else an array.
struct PhpValue {
  Place place;
  std::string key;  // in the array that holds it; empty in a list
  bool is_array = false;
  std::string text;
  std::vector<PhpValue> items;
};

// What a PHP file assigns to `$variable['NAME']`, for these names. Nothing is run, so the values must be made
// of strings and arrays. Faults do not quote the file, which may have a password.
std::map<std::string, PhpValue> read_php_settings(std::string_view text, const std::string& file,
                                                  std::string_view variable,
                                                  std::initializer_list<std::string_view> names);

}  // namespace stoa::mapping
