#pragma once

#include "core/functions.h"
#include "core/rule.h"
#include "storage/dictionary.h"

// What the ontology's rules ask of literals, by the datatype map of OWL 2.
namespace stoa {

bool is_datatype(std::string_view key);

// One term for all spellings of a data value. Any other term stands for itself.
std::string value_key(std::string_view key);

// `value` is the value_key() of `term`.
Condition has_value(Term term, Term value);

// The term is a literal that is known to be in the datatype's value space, or known not to be.
Condition in_datatype(Term term, TermId datatype, bool inside);

}  // namespace stoa
