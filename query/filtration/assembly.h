#pragma once

#include "query/filtration/pieces.h"

// What happens to pieces at one witness.
namespace stoa::filtration {

// Puts the marks in order, and joins the halves of paths that meet here.
void close(Piece& piece, std::span<const Demand> demands);

// The pieces that the parts make up and that can cross an edge with these roles, as they are at its parent.
std::vector<Piece> assemble(const std::vector<Piece>& parts, const horn::Roles& roles,
                            std::span<const Demand> demands);

}  // namespace stoa::filtration
