#pragma once

#include <map>
#include <string>

#include "query/algebra/algebra.h"

namespace stoa {

// Gives each variable of this name the term with this key throughout the query, in subqueries too. It is
// still bound for filters, and can be selected. Throws if the query has no such variable, or binds it itself.
//
//   { ?s :p $v FILTER(?s != $v) }   becomes   { VALUES $v { :a } ?s :p :a FILTER(?s != $v) }
void bind_variable(Query& query, const std::string& name, const std::string& key);

}  // namespace stoa
