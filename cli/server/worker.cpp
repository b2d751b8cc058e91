#include "cli/server/worker.h"

#include <absl/strings/str_replace.h>
#include <fmt/core.h>
#include <poll.h>
#include <sys/resource.h>
#include <unistd.h>

#include <cstdlib>
#include <thread>

#include "cli/json_reports.h"
#include "cli/server/channel.h"
#include "cli/server/lookups.h"
#include "cli/server/media_types.h"
#include "cli/server/service_description.h"
#include "stoa/database.h"

namespace stoa::cli {
namespace {

class Worker {
 public:
  Worker(std::string path, std::string base, Settings settings)
      : path_(std::move(path)), base_(std::move(base)), settings_(std::move(settings)) {
    settings_.on_progress = {};
    settings_.on_warning = [this](const std::string& warning) {
      warnings_.push_back(absl::StrReplaceAll(warning, {{path_, "DB"}}));
      channel_.send(Frame::Kind::warning, warnings_.back());
    };
  }

  void run() {
    while (const std::optional<Fields> job = channel_.receive_job()) {
      std::optional<Refusal> refusal;
      try {
        warnings_.clear();
        carry_out(*job);
      } catch (const Refusal& thrown) {
        refusal = thrown;
      } catch (const Error& error) {
        refusal = refusal_for(error);
      }
      if (is_worn() || (refusal && refusal->status >= 500)) channel_.send(Frame::Kind::last);
      refusal ? channel_.send(Frame::Kind::refusal, std::to_string(refusal->status) + refusal->what())
              : channel_.send(Frame::Kind::end);
    }
  }

 private:
  // Decoded blocks and computed terms stay for later jobs, and must not take their memory or grow without
  // end.
  bool is_worn() {
    constexpr uint64_t kMostJobs = 2000;
    rusage usage{};
    ::getrusage(RUSAGE_SELF, &usage);
    return ++jobs_ == kMostJobs || static_cast<uint64_t>(usage.ru_maxrss) * 1024 > settings_.memory / 4;
  }

  unsigned status_for(const Error& error) const {
    if (error.reason() == Error::Reason::locked) return 503;
    const bool is_ours = error.reason() == Error::Reason::damaged || error.location().file == path_;
    if (is_ours || error.kind() == Error::Kind::limit) return 500;
    return error.kind() == Error::Kind::contradiction ? 409 : 400;
  }

  Refusal refusal_for(const Error& error) const {
    // Where the database lies is not the client's business.
    return {status_for(error), absl::StrReplaceAll(error.what(), {{path_, "DB"}})};
  }

  Database& latest() {
    reader_ ? reader_->refresh() : void(reader_.emplace(path_, Database::Access::read, settings_));
    return *reader_;
  }

  Output body() {
    return {.write = [this](std::string_view piece) {
      has_sent_data_ = true;
      channel_.send(Frame::Kind::data, piece);
    }};
  }

  Output reply(std::string_view media_type) {
    channel_.send(Frame::Kind::type, media_type);
    return body();
  }

  void reply_with_json(const std::string& json) { reply("application/json").write(json); }

  static std::optional<GraphSelection> graphs_of(const Fields& job, std::string_view merged,
                                                 std::string_view named) {
    if (!job.contains(merged) && !job.contains(named)) return std::nullopt;
    return GraphSelection{values_of(job, merged), values_of(job, named)};
  }

  void count_rows(const std::string& text, const QueryOptions& options) {
    uint64_t count = 0;
    latest().for_each_row(
        text, [&](auto /*terms*/, size_t rows) { count += rows; }, options);
    reply("text/plain").write(fmt::format("{}\n", count));
  }

  void query(const std::string& text, const Fields& job) {
    QueryOptions options;
    options.base = base_;
    options.explicit_only = value_of(job, "explicit") == "true";
    options.guard_formulas = value_of(job, "formula-guard") == "true";
    options.graphs = graphs_of(job, "default-graph-uri", "named-graph-uri");
    if (value_of(job, "show") == "plan") return latest().analyze(text, reply("text/plain"), options);
    if (value_of(job, "show") == "count") return count_rows(text, options);
    std::vector<Representation> offers;
    size_t failed = 0;
    options.choose_format = [&](QueryForm form) {
      const bool is_graph = form == QueryForm::construct || form == QueryForm::describe;
      offers = negotiate(value_of(job, "accept"), is_graph ? Answer::graph : Answer::solutions);
      channel_.send(Frame::Kind::type, offers.at(failed).media_type);
      return std::string(offers.at(failed).format);
    };
    Database& database = latest();
    has_sent_data_ = false;
    while (true) {
      try {
        database.query(text, body(), options);
        return;
      } catch (const FormatError& error) {
        // Until some of the answer has left, the next format can stand in for one that cannot hold it.
        if (has_sent_data_ || ++failed == offers.size()) throw Refusal(406, error.what());
      }
    }
  }

  void update(const Fields& job) {
    UpdateOptions options;
    options.base = base_;
    options.graphs = graphs_of(job, "using-graph-uri", "using-named-graph-uri");
    options.may_read_files = false;
    const ChangeSummary summary =
        Database(path_, Database::Access::write, settings_).update(value_of(job, "update"), options);
    reply_with_json(as_json(summary, warnings_));
  }

  static bool has_graph(const std::string& iri, Database& database) {
    bool has_triple = false;
    database.for_each_row(fmt::format("ASK {{ GRAPH <{}> {{ ?s ?p ?o }} }}", iri),
                          [&](auto /*terms*/, size_t /*rows*/) { has_triple = true; });
    return has_triple;
  }

  void read_graph(const Fields& job) {
    const std::string target = value_of(job, "target");
    if (target == "default") return query("CONSTRUCT WHERE { ?s ?p ?o }", job);
    if (target != "all") {
      if (!has_graph(target, latest())) throw Refusal(404, "there is no such graph");
      return query(fmt::format("CONSTRUCT {{ ?s ?p ?o }} WHERE {{ GRAPH <{}> {{ ?s ?p ?o }} }}", target),
                   job);
    }
    const Representation chosen = negotiate(value_of(job, "accept"), Answer::dataset).front();
    const ExportOptions options{.facts = value_of(job, "explicit") == "true" ? ExportOptions::Facts::loaded
                                                                             : ExportOptions::Facts::all,
                                .format = std::string(chosen.format)};
    latest().export_facts(reply(chosen.media_type), options);
  }

  void change_graph(const Fields& job) {
    const std::string target = value_of(job, "target");
    const std::string method = value_of(job, "method");
    const std::string graph = target == "default" || target == "all" ? "" : target;
    Database database(path_, Database::Access::write, settings_);
    const bool is_new = !graph.empty() && !has_graph(graph, database);
    if (is_new && method == "DELETE") throw Refusal(404, "there is no such graph");

    // Without a base, a relative IRI would show the server's folder.
    const ChangeOptions options{.format = method == "DELETE" ? "nt" : value_of(job, "format"),
                                .base = !graph.empty()   ? graph
                                        : !base_.empty() ? base_
                                                         : value_of(job, "address"),
                                .graph = graph,
                                .source = "body"};
    const TextTarget how = method != "POST"  ? TextTarget::replaced_graph
                           : target == "all" ? TextTarget::any_graphs
                                             : TextTarget::one_graph;
    warnings_.clear();
    const ChangeSummary summary = database.load_text(value_of(job, "body"), options, how);
    if (is_new && summary.facts_added != 0) channel_.send(Frame::Kind::created);
    reply_with_json(as_json(summary, warnings_));
  }

  void describe_service(const Fields& job) {
    query(service_description_query(value_of(job, "address"), value_of(job, "updates") == "true",
                                    latest().statistics()),
          job);
  }

  void validate(const Fields& job) {
    const Representation chosen = negotiate(value_of(job, "accept"), Answer::solutions).front();
    latest().validate({}, reply(chosen.media_type), {.format = std::string(chosen.format)});
  }

  void carry_out(const Fields& job) {
    const std::string kind = value_of(job, "job");
    if (kind == "query") return query(value_of(job, "query"), job);
    if (kind == "graph") return read_graph(job);
    if (kind == "change-graph") return change_graph(job);
    if (kind == "service") return describe_service(job);
    if (kind == "update") return update(job);
    if (kind == "validation") return validate(job);
    if (kind == "explain")
      return latest().explain(value_of(job, "fact"), reply("application/json"), {base_, "json"});
    reply_with_json(look_up(kind, job, latest()));
  }

  Channel channel_{STDIN_FILENO};
  std::string path_;
  std::string base_;
  Settings settings_;
  std::optional<Database> reader_;
  std::vector<std::string> warnings_;
  uint64_t jobs_ = 0;
  bool has_sent_data_ = false;
};

}  // namespace

void run_worker(const std::string& database, const std::string& base, Settings settings) {
  // A server that is killed cannot stop its workers.
  std::thread([] {
    pollfd server{STDIN_FILENO, POLLRDHUP, 0};
    while (::poll(&server, 1, -1) < 0) {
    }
    std::_Exit(0);
  }).detach();
  Worker(database, base, std::move(settings)).run();
}

}  // namespace stoa::cli
