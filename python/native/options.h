#pragma once

#include <pybind11/pybind11.h>

#include "stoa/database.h"
#include "stoa/ontology.h"
#include "stoa/rules.h"

// The library's options from dictionaries, and its reports as dictionaries. The keys are the names of the
// members.
namespace stoa::python {

ChangeOptions change_options(const pybind11::dict& given);
QueryOptions query_options(const pybind11::dict& given);
ValidateOptions validate_options(const pybind11::dict& given);
ExportOptions export_options(const pybind11::dict& given);
ClassifyOptions classify_options(const pybind11::dict& given);
RunOptions run_options(const pybind11::dict& given);

pybind11::dict as_dict(const Statistics& statistics);
pybind11::dict as_dict(const ChangeSummary& summary);
pybind11::dict as_dict(const ValidationSummary& summary);

}  // namespace stoa::python
