#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace stoa {

// Whether the RDF syntaxes allow this byte between an IRI's angle brackets.
constexpr bool is_iri_byte(char c) {
  return static_cast<unsigned char>(c) > 0x20 && c != '<' && c != '>' && c != '"' && c != '{' && c != '}' &&
         c != '|' && c != '^' && c != '`' && c != '\\';
}

bool is_clean_iri(std::string_view iri);

// Whether the IRI starts with a scheme.
bool is_absolute_iri(std::string_view iri);

// RFC 3986, section 5.2. An absolute reference, or any reference with an empty base, comes back unchanged.
std::string resolve_iri(std::string_view base, std::string_view reference);

// Every byte but letters, digits, `-._~` and those in `keep` becomes %XX.
std::string percent_encode(std::string_view text, std::string_view keep = {});

// The other way round. A % without two hex digits stays.
std::string percent_decode(std::string_view text);

// The file: IRI of a path.
std::string file_iri(const std::string& path);
// Nothing unless it is a file: IRI without another host's name (RFC 8089).
std::optional<std::string> local_path(const std::string& iri);

}  // namespace stoa
