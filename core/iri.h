#pragma once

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

// The file: IRI of a path.
std::string file_iri(const std::string& path);

}  // namespace stoa
