#pragma once

#include "cli/server/message.h"

namespace stoa::cli {

inline constexpr std::string_view kFormType = "application/x-www-form-urlencoded";

struct MediaType {
  std::string name;  // in lower case, like the parameters
  Fields parameters;
};

MediaType content_type_of(const HttpRequest& request);

struct Representation {
  std::string_view media_type;
  std::string_view format;  // as QueryOptions names it
};

// The syntax of a body that has RDF, as ChangeOptions names it. Throws a Refusal for another type.
std::string format_of_body(const HttpRequest& request);

enum class Answer { solutions, graph, dataset };

// What the Accept header takes, the best liked first (RFC 9110, 12.5.1), with each format once. Throws a
// Refusal that lists the types if it takes none.
std::vector<Representation> negotiate(const std::string& accept, Answer answer);

}  // namespace stoa::cli
