#pragma once

#include "shacl/report.h"
#include "stoa/database.h"

namespace stoa {

// A store, validated against shapes. It works on a copy of the store.
class ShapeValidation {
 public:
  ShapeValidation(const std::vector<std::string>& paths, const ValidateOptions& options, const Store& store,
                  Monitor& monitor);

  // All but the timing.
  ValidationSummary summary() const;
  void write(TextOutput& output) const;
  void for_each_result(RowSink sink) const { shacl::for_each_result(validation_, *graph_, sink); }

 private:
  void read_shapes(const std::vector<std::string>& paths, Monitor& monitor);
  void apply_rules(Monitor& monitor);

  const ValidateOptions& options_;
  Store data_;
  Store of_shapes_;
  std::optional<shacl::ShapesGraph> graph_;
  shacl::Shapes shapes_;
  uint64_t derived_facts_ = 0;
  shacl::Validation validation_;
};

}  // namespace stoa
