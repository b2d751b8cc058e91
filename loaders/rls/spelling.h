#pragma once

#include <string>

#include "core/rules/rule.h"
#include "storage/dictionary/dictionary.h"

// Terms, atoms and rules as messages show them: in the rule language, on one line, safe for a terminal.
namespace stoa {

std::string spell(TermId term, const Dictionary& dictionary);

// Variables are ?x, ?y and so on, unless `variable` is given.
std::string spell(const Atom& atom, const Dictionary& dictionary, std::string_view variable = {});

}  // namespace stoa
