#pragma once

#include "nrql/syntax/form.h"

// Racer's forms that Stoa does not carry out.
namespace stoa::nrql {

// Whether it only logs, tunes, or does early what a query would do. No answer depends on it.
bool is_without_effect(const krss::Form& form);

[[noreturn]] void refuse_form(const krss::Form& form);

}  // namespace stoa::nrql
