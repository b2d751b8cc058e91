#pragma once

#include <array>
#include <map>
#include <mutex>

#include "link/source.h"
#include "owl/horn/saturation.h"

namespace stoa::link {

// Tells which pairs cannot be one individual, because a store's axioms let nothing have the classes of both.
class Disjointness {
 public:
  // A side's store is null if it is a table. The stores must outlive the object.
  Disjointness(const std::array<const Store*, 2>& stores, const std::array<const Source*, 2>& sources);

  // From any thread.
  bool keeps_apart(Item source, Item target);

 private:
  struct Axioms {
    explicit Axioms(const Store& of);

    const Store& store;
    horn::Theory theory;
    horn::Saturation saturation;
  };

  void find_classes(const Store& store, const Source& source, std::vector<uint32_t>& sets);

  std::vector<std::unique_ptr<Axioms>> axioms_;
  std::vector<std::vector<std::string>> class_sets_{{}};  // of keys
  std::array<std::vector<uint32_t>, 2> set_of_;           // for each entity
  std::mutex mutex_;
  std::map<std::array<uint32_t, 2>, bool> verdicts_;
};

}  // namespace stoa::link
