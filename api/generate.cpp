#include "stoa/generate.h"

#include <fmt/core.h>

#include "api/operation.h"
#include "generators/lubm.h"

namespace stoa {

void generate(const GenerateOptions& options, const Output& data, const Settings& settings) {
  run_operation(settings, [&](Monitor&) {
    if (options.benchmark != "lubm")
      throw Fault(fmt::format("generating '{}' is not supported; there is lubm", options.benchmark),
                  FaultKind::usage);
    if (options.ontology) write_output(*options.ontology, generate_lubm_ontology);
    write_output(data, [&](TextOutput& out) { generate_lubm(options.scale, options.seed, out); });
  });
}

}  // namespace stoa
