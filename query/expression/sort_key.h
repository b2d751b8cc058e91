#pragma once

#include <compare>
#include <string_view>

#include "core/term.h"

namespace stoa {

// A term's place in the order of ordering.h. Most comparisons need no more than what is decoded here.
class SortKey {
 public:
  // Of an unbound variable.
  SortKey() = default;
  // `key` must outlive this.
  SortKey(std::string_view key, TermId id);

  TermId id() const { return id_; }
  std::weak_ordering operator<=>(const SortKey& other) const {
    if (family_ != other.family_) return family_ <=> other.family_;
    if (size_ != other.size_)
      return size_ < other.size_ ? std::weak_ordering::less : std::weak_ordering::greater;
    return id_ == other.id_ ? std::weak_ordering::equivalent : compare_closely(other);
  }

 private:
  enum class Family : uint8_t {
    unbound,
    blank,
    iri,
    not_a_number,
    number,
    boolean,
    string,
    moment,
    duration,
    other
  };

  std::weak_ordering compare_closely(const SortKey& other) const;

  Family family_ = Family::unbound;
  TermId id_ = kNoTerm;
  double size_ = 0;  // never smaller for a later term of the family
  std::string_view key_;
};

}  // namespace stoa
