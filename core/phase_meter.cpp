#include "core/phase_meter.h"

#include <utility>

namespace stoa {
namespace {

thread_local PhaseMeter* newest_meter = nullptr;

}  // namespace

PhaseMeter::PhaseMeter(const Monitor& monitor)
    : monitor_(monitor), outer_(std::exchange(newest_meter, this)) {}

PhaseMeter::~PhaseMeter() { newest_meter = outer_; }

PhaseMeter* PhaseMeter::of(const Monitor& monitor) {
  return newest_meter != nullptr && &newest_meter->monitor_ == &monitor ? newest_meter : nullptr;
}

}  // namespace stoa
