#pragma once

#include "link/specification/task.h"

namespace stoa::link {

// An XML element, with all that is in it.
struct Element {
  std::string name;
  std::string place;  // the start of an error's message
  Parameters attributes;
  std::string text;  // without white space around it
  std::vector<Element> children;

  std::vector<const Element*> all(std::string_view child) const;
  const Element* find(std::string_view child) const;
  // These fail if it is missing.
  const Element& operator[](std::string_view child) const;
  const std::string& attribute(const std::string& key) const;
  double number(const std::string& spelt) const;

  void allow_only(std::initializer_list<std::string_view> names) const;
  [[noreturn]] void fail(std::string_view cause, FaultKind kind = FaultKind::input) const;
};

Element read_element(const std::string& path, Monitor& monitor);

// `folder` is where the paths of files start.
std::vector<Task> read_silk(const Element& root, const std::string& folder, Monitor& monitor);
Task read_limes(const Element& root, const std::string& folder, Monitor& monitor);

// From `folder`, or from the current one if only that has it.
std::string path_from(const std::string& folder, const std::string& path);

// The key of a name such as owl:sameAs or <http://e.org/same>.
std::string relation_key(const Element& name, const Prefixes& prefixes);

}  // namespace stoa::link
