#pragma once

#include <raptor2.h>

namespace stoa {

// The functions of Raptor that Stoa calls. Raptor links to curl, TLS and forty libraries in all; loading
// those would take longer than most queries, so it is opened on first use.
#define STOA_RAPTOR_FUNCTIONS(X)               \
  X(raptor_new_world_internal)                 \
  X(raptor_world_set_flag)                     \
  X(raptor_world_set_log_handler)              \
  X(raptor_world_set_generate_bnodeid_handler) \
  X(raptor_world_open)                         \
  X(raptor_free_world)                         \
  X(raptor_new_parser)                         \
  X(raptor_parser_set_option)                  \
  X(raptor_parser_set_statement_handler)       \
  X(raptor_parser_get_locator)                 \
  X(raptor_parser_parse_start)                 \
  X(raptor_parser_parse_chunk)                 \
  X(raptor_free_parser)                        \
  X(raptor_new_uri)                            \
  X(raptor_uri_as_string)                      \
  X(raptor_free_uri)                           \
  X(raptor_alloc_memory)

struct RaptorLibrary {
#define STOA_DECLARE(name) decltype(&::name) name;  // NOLINT(bugprone-macro-parentheses)
  STOA_RAPTOR_FUNCTIONS(STOA_DECLARE)
#undef STOA_DECLARE
};

// Throws if the library is not installed.
const RaptorLibrary& raptor_library();

}  // namespace stoa
