#include "api/operation.h"

#include <fmt/core.h>

#include <filesystem>
#include <optional>

#include "core/fault.h"
#include "core/memory.h"
#include "core/operation_context.h"
#include "core/phase_meter.h"
#include "core/spare_threads.h"
#include "core/tasks.h"
#include "core/unicode.h"

namespace stoa {
namespace {

void run_in_context(OperationContext& context, const Settings& settings,
                    absl::FunctionRef<void(Monitor&)> work) {
  std::optional<PhaseMeter> meter;
  if (settings.profile) meter.emplace(context.monitor());
  context.run([&] {
    try {
      stop_if_interrupted();
      work(context.monitor());
    } catch (const Fault&) {
      // Cancelling makes the client of an SQL database fail, in its own words.
      if (is_cancelled()) stop_if_interrupted();
      throw;
    }
  });
}

Error::Reason public_reason(FaultReason reason) {
  if (reason == FaultReason::locked) return Error::Reason::locked;
  return reason == FaultReason::damaged ? Error::Reason::damaged : Error::Reason::other;
}

}  // namespace

void run_operation(const Settings& settings, absl::FunctionRef<void(Monitor&)> work) {
  OperationContext context(
      {settings.threads, settings.memory, settings.cancellation.token, settings.cancellation.deadline},
      settings.on_warning, settings.on_progress);
  const auto message_of = [&](const std::exception& failure) {
    return context.culprit().empty() ? failure.what()
                                     : fmt::format("{}\n  {}", failure.what(), context.culprit());
  };
  try {
    run_in_context(context, settings, work);
  } catch (const Fault& fault) {
    const Place place = fault.place();
    throw Error(static_cast<Error::Kind>(fault.kind()), message_of(fault), public_reason(fault.reason()),
                {place.file, place.line, place.column});
  } catch (const Cancelled& cancelled) {
    const bool is_late = cancelled.cause() == Cancelled::Cause::deadline;
    throw Error(Error::Kind::limit, message_of(cancelled),
                is_late ? Error::Reason::timed_out : Error::Reason::cancelled, {});
  } catch (const MemoryShortage& shortage) {
    throw Error(Error::Kind::limit, message_of(shortage), Error::Reason::out_of_memory, {});
  } catch (const std::bad_alloc&) {
    throw Error(Error::Kind::limit, "out of memory", Error::Reason::out_of_memory, {});
  } catch (const std::filesystem::filesystem_error& error) {
    const std::string file = error.path1().string();
    throw Error(Error::Kind::input, fmt::format("{}: {}", file, error.code().message()), Error::Reason::other,
                {file});
  } catch (const std::exception& failure) {
    if (!is_refused_thread(failure)) throw;
    throw Error(Error::Kind::limit, "cannot start a thread; lower --threads, or raise `ulimit -u`");
  }
}

size_t default_threads() {
  size_t threads = 0;
  with_threads(0, [&] { threads = thread_count(); });
  return threads;
}

uint64_t default_memory() { return memory_budget(); }

std::unique_ptr<TextOutput> open_output(const Output& output) {
  auto text =
      output.write ? std::make_unique<TextOutput>(output.write) : std::make_unique<TextOutput>(output.path);
  text->call_at_start(output.on_start);
  return text;
}

void write_output(const Output& output, absl::FunctionRef<void(TextOutput&)> write) {
  const std::unique_ptr<TextOutput> text = open_output(output);
  write(*text);
  text->flush();
  pass_point_of_no_return();
  text->close();
}

void write_text(std::string_view text, const Output& output) {
  run_operation({.threads = 1},
                [&](Monitor&) { write_output(output, [&](TextOutput& out) { out.write(text); }); });
}

std::string printable_text(std::string_view text) { return printable(text); }

std::vector<PhaseTime> phase_times(Monitor& monitor) {
  std::vector<PhaseTime> times;
  PhaseMeter* meter = PhaseMeter::of(monitor);
  for (const Monitor::Phase& phase : monitor.finish()) {
    const Work work = meter != nullptr ? meter->work(phase.name) : Work();
    times.push_back({phase.name, phase.seconds, phase.cpu_seconds, meter != nullptr ? thread_count() : 0,
                     work.total, work.serial, work.longest_task, work.critical_path, work.waiting});
  }
  return times;
}

}  // namespace stoa
