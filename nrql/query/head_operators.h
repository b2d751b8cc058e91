#pragma once

#include <functional>
#include <optional>

#include "nrql/query/retrieval.h"

// The entries of a query's head that are lists.
namespace stoa::nrql {

// That of `told-value` and its kin.
std::optional<HeadEntry::Kind> projection_kind(std::string_view word);

// Whether the form is a projection operator, such as (told-value (age ?x)), and not a call of a function.
bool is_value_projection(const Form& form);

// Fails, with its name, for one of Racer's operators that is not supported. Most look like the entry of an
// attribute, as (count ?x) does, and are that if the knowledge base has a property of the name.
void refuse_unsupported_operator(const Form& entry,
                                 const std::function<bool(const std::string& key)>& is_property);

// None if the head has no `count`, `count-distinct` or `group-by`. Else it calls `add_object` for each
// variable and individual in it.
std::optional<Grouping> read_grouping(std::span<const Form> head,
                                      const std::function<bool(const std::string& key)>& is_property,
                                      const std::function<HeadEntry(const Form&)>& add_object);

}  // namespace stoa::nrql
