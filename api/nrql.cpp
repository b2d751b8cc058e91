#include "stoa/nrql.h"

#include "api/operation.h"
#include "loaders/text/text_input.h"
#include "nrql/session/session.h"
#include "storage/disk/snapshot.h"

namespace stoa {

struct NrqlSession::State {
  Settings settings;
  std::unique_ptr<Snapshot> snapshot;
  std::unique_ptr<TextOutput> output;
  std::unique_ptr<nrql::Session> session;
};

NrqlSession::NrqlSession(const Output& output, const NrqlOptions& options, Settings settings)
    : state_(std::make_unique<State>()) {
  state_->settings = std::move(settings);
  run_operation(state_->settings, [&](Monitor&) {
    if (!options.database.empty()) {
      state_->snapshot = std::make_unique<Snapshot>(
          std::make_shared<BlockStore>(options.database, Folder::Access::read), kDefaultTuning);
    }
    state_->output = open_output(output);
    nrql::Modes standard{.standard_is_injective = !options.racer2_variables};
    standard.restore();
    state_->session = std::make_unique<nrql::Session>(state_->snapshot ? state_->snapshot->store() : Store(),
                                                      options.base, standard, *state_->output);
  });
}

NrqlSession::NrqlSession(NrqlSession&&) noexcept = default;
NrqlSession& NrqlSession::operator=(NrqlSession&&) noexcept = default;
NrqlSession::~NrqlSession() = default;

Timing NrqlSession::run_file(const std::string& path) {
  Timing timing;
  run_operation(state_->settings, [&](Monitor& monitor) {
    state_->session->run_file(path, monitor);
    timing.phases = phase_times(monitor);
  });
  return timing;
}

void NrqlSession::run(std::string_view text, const Origin& origin, const ErrorHandler& on_error) {
  const Place start{origin.name, origin.line};
  try {
    run_operation({.threads = 1}, [&](Monitor&) { text = as_utf8_text(text, start); });
  } catch (const Error& error) {
    if (!on_error) throw;
    return on_error(error);
  }
  krss::Reader reader = state_->session->reader_of({start, std::string(text)});
  while (true) {
    const size_t start = reader.position();
    try {
      return run_operation(state_->settings,
                           [&](Monitor& monitor) { state_->session->run(reader, monitor); });
    } catch (const Error& error) {
      const bool is_over =
          error.reason() == Error::Reason::cancelled || error.reason() == Error::Reason::timed_out;
      if (!on_error || is_over) throw;
      on_error(error);
      // A failure before the first form would come again without end.
      if (reader.position() == start) return;
    }
  }
}

void NrqlSession::close() {
  run_operation({.threads = 1}, [&](Monitor&) { state_->output->close(); });
}

size_t NrqlSession::whole_forms_length(std::string_view text) { return krss::whole_forms_length(text); }

}  // namespace stoa
