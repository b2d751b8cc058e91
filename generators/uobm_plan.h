#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "generators/generator.h"

namespace stoa {

// How many there are of everything in a part of a UOBM university: a department, or the women's college. It
// is cheap to draw, so a part can name the members of another without writing it.
struct UobmPlan {
  struct Teacher {
    std::string_view rank;
    size_t number, courses, graduate_courses, publications;
  };
  struct Group {
    std::string_view kind;
    size_t size;
  };

  static constexpr size_t kMostParts = 26;

  // The departments in their order, then the college.
  static std::vector<UobmPlan> of_university(uint64_t seed, size_t university);

  std::string iri() const;
  std::string member(std::string_view kind, size_t i) const;
  std::string any_person(Random& random) const;
  size_t size_of(std::string_view kind) const;

  std::string host;
  std::vector<Teacher> teachers;
  std::vector<Group> people;  // by the word in their IRIs
  size_t courses = 0;
  size_t graduate_courses = 0;
};

}  // namespace stoa
