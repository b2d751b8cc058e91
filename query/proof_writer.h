#pragma once

#include "loaders/text/text_output.h"
#include "parallel/proof/proof.h"
#include "query/wording.h"

namespace stoa {

// `format` is text, json or dot; any other is a usage fault. Without a `wording`, facts are shown as the rule
// language has them.
void write_proof(const Proof& proof, std::string_view format, const Wording* wording,
                 const Dictionary& dictionary, TextOutput& output);

}  // namespace stoa
