#include "generators/uobm_plan.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>

namespace stoa {
namespace {

struct TeacherRank {
  std::string_view name;
  size_t fewest, most;
  size_t fewest_publications, most_publications;
};

constexpr std::array<TeacherRank, 4> kTeacherRanks{{{"FullProfessor", 7, 10, 15, 20},
                                                    {"AssociateProfessor", 10, 14, 10, 17},
                                                    {"AssistantProfessor", 7, 10, 6, 12},
                                                    {"Lecturer", 5, 7, 3, 7}}};

UobmPlan plan_department(std::string host, Random& random) {
  UobmPlan plan{std::move(host)};
  for (const TeacherRank& rank : kTeacherRanks) {
    plan.people.push_back({rank.name, random.between(rank.fewest, rank.most)});
    for (size_t i = 0; i < plan.people.back().size; ++i) {
      plan.teachers.push_back({rank.name, i, 1 + random.weighted({3, 4, 2}), 1 + random.weighted({3, 4, 2}),
                               random.between(rank.fewest_publications, rank.most_publications)});
      plan.courses += plan.teachers.back().courses;
      plan.graduate_courses += plan.teachers.back().graduate_courses;
    }
  }
  const size_t faculty = plan.teachers.size();
  plan.people.push_back({"UndergraduateStudent", random.between(12 * faculty, 33 * faculty / 2)});
  plan.people.push_back({"GraduateStudent", random.between(4 * faculty, 5 * faculty)});
  plan.people.push_back({"ClericalStaff", 1 + random.weighted({1, 3})});
  plan.people.push_back({"SystemsStaff", random.between(15, 19)});
  plan.people.push_back({"other_staff", random.between(13, 17)});
  return plan;
}

}  // namespace

std::vector<UobmPlan> UobmPlan::of_university(uint64_t seed, size_t university) {
  Random random({seed, university});
  std::vector<UobmPlan> parts;
  for (size_t i = 0, count = random.between(15, kMostParts - 1); i < count; ++i)
    parts.push_back(plan_department(fmt::format("Department{}.University{}.edu", i, university), random));
  parts.push_back({.host = fmt::format("College0.University{}.edu", university),
                   .people = {{"woman_student", random.between(230, 300)}}});
  return parts;
}

std::string UobmPlan::iri() const { return fmt::format("<http://www.{}>", host); }

std::string UobmPlan::member(std::string_view kind, size_t i) const {
  return fmt::format("<http://www.{}/{}{}>", host, kind, i);
}

std::string UobmPlan::any_person(Random& random) const {
  size_t everybody = 0;
  for (const Group& group : people) everybody += group.size;
  size_t rest = random.below(everybody);
  auto group = people.begin();
  for (; rest >= group->size; ++group) rest -= group->size;
  return member(group->kind, rest);
}

size_t UobmPlan::size_of(std::string_view kind) const {
  return std::ranges::find(people, kind, &Group::kind)->size;
}

}  // namespace stoa
