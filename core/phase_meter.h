#pragma once

#include <map>
#include <string>

#include "core/work_meter.h"

namespace stoa {

class Monitor;

// While it lives, the work of a monitor's phases is measured. It belongs to the thread that begins them.
class PhaseMeter {
 public:
  explicit PhaseMeter(const Monitor& monitor);
  ~PhaseMeter();
  PhaseMeter(const PhaseMeter&) = delete;
  PhaseMeter& operator=(const PhaseMeter&) = delete;

  // Null if the monitor has none.
  static PhaseMeter* of(const Monitor& monitor);

  // Adds the work since the last call to this phase.
  void charge(const std::string& phase) { phases_[phase].append(strand_.take()); }
  const Work& work(const std::string& phase) { return phases_[phase]; }

 private:
  const Monitor& monitor_;
  PhaseMeter* outer_;
  Strand strand_{Strand::Kind::operation};
  std::map<std::string, Work> phases_;
};

}  // namespace stoa
