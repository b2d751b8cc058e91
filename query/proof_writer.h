#pragma once

#include "loaders/text/text_output.h"
#include "parallel/proof/proof.h"

namespace stoa {

// `format` is text, json or dot; any other is a usage fault. With `as_triples`, the facts of classes and
// properties are shown as triples, and otherwise as the rule language has them.
void write_proof(const Proof& proof, std::string_view format, bool as_triples, const Dictionary& dictionary,
                 TextOutput& output);

}  // namespace stoa
