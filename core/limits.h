#pragma once

#include <cstddef>
#include <cstdint>

// What Stoa refuses, with status 4. docs/limits.md lists the same figures.
namespace stoa::limits {

inline constexpr uint64_t kTerms = 4'000'000'000;
inline constexpr uint64_t kRowsInRelation = 4'000'000'000;
inline constexpr size_t kLineBytes = size_t{1} << 30;
inline constexpr size_t kTermBytes = size_t{1} << 30;
inline constexpr size_t kWholeTextBytes = size_t{2} << 30;  // of a file that is read before it is parsed
inline constexpr size_t kNesting = 500;
inline constexpr size_t kXmlNesting = 200'000;  // writers spell a list as two elements for each member
inline constexpr size_t kXmlScopes = 500;       // nested elements that change xml:base or xml:lang
inline constexpr size_t kArity = 4096;
inline constexpr size_t kStoredArity = kArity + 2;  // a claim is a fact after its predicate and its source
inline constexpr size_t kBodyAtoms = 2000;
inline constexpr size_t kWitnesses = 2'000'000;
inline constexpr size_t kPieces = 100'000;  // ways in which one pattern's blank nodes fit unnamed individuals
inline constexpr size_t kTrials = 20'000;   // searches for a contradiction, for one nRQL atom
inline constexpr uint64_t kTriedPairs = 1'000'000;  // for one nRQL atom that no relation lists

// Past this, a property's chains apply to named individuals only, which is reported.
inline constexpr size_t kAutomatonStates = 2000;

}  // namespace stoa::limits
