#include "nrql/session/session.h"

#include <absl/cleanup/cleanup.h>
#include <fmt/core.h>

#include <filesystem>

#include "core/iri.h"
#include "core/unicode.h"
#include "database/prefixes.h"
#include "loaders/text/text_input.h"
#include "nrql/session/other_forms.h"
#include "nrql/syntax/jis.h"
#include "nrql/syntax/names.h"

namespace stoa::nrql {
namespace {

constexpr size_t kMostOpenFiles = 32;

// Beside the file that has the form, or else from the current folder.
std::string path_in(const Form& form) {
  namespace fs = std::filesystem;
  const fs::path path(form.string());
  std::error_code missing;
  for (const fs::path& place :
       {fs::path(form.source->start.file).parent_path() / path, fs::path(".") / path}) {
    if (!path.empty() && fs::exists(place, missing))
      return place.lexically_normal() == "-" ? place : place.lexically_normal();
  }
  form.fail("there is no such file");
}

}  // namespace

Session::Session(Store store, std::string base, Modes standard, TextOutput& output)
    : start_(store),
      base_(std::move(base)),
      workspace_(std::move(store), output),
      prefixes_(stored_prefixes(start_)) {
  workspace_.modes = standard;
}

void Session::run(krss::Reader& reader, Monitor& monitor) {
  workspace_.monitor = &monitor;
  monitor.begin("read");
  while (const std::optional<Form> form = reader.read()) run_form(*form);
}

void Session::run_file(const std::string& path, Monitor& monitor) {
  TextInput input(path);
  std::string text = krss::with_jis_decoded(input.read_all(), input.name());
  krss::Reader reader = reader_of({{input.name(), 1}, std::move(text)});
  ++open_files_;
  const absl::Cleanup close = [this] { --open_files_; };
  run(reader, monitor);
}

void Session::run_form(const Form& form) {
  if (form.head().empty())
    form.fail("expected a form, such as (instance alice woman) or (retrieve (?x) (?x woman))");
  if (change_base(form, workspace_.base, workspace_)) return;
  if (form.head() == "TIME") {
    form.require_arguments(1, 1);
    return run_form(form[1]);
  }
  if (form.head() == "SPARQL-ANSWER-QUERY") {
    answer_sparql(form, prefixes_, workspace_);
  } else if (!workspace_.modes.change(form) && !run_query_form(form, workspace_) &&
             !run_rule_form(form, workspace_) && !run_reasoning_form(form, workspace_) &&
             !run_classic_query(form, workspace_) && !run_taxonomy_form(form, workspace_) &&
             !run_file_form(form) && !run_naming_form(form) && !is_without_effect(form)) {
    refuse_form(form);
  }
  workspace_.output.flush();
  workspace_.monitor->begin("read");
}

bool Session::run_file_form(const Form& form) {
  const std::string_view head = form.head();
  if (head == "OWL-READ-FILE") {
    form.require_arguments(1, Form::kMany);
    const krss::Options options(form, 2, {"INIT", "KB-NAME", "VERBOSE"});
    const std::string path = path_in(form[1]);
    if (options["INIT"] != nullptr) workspace_.reset(KnowledgeBase(start_));
    workspace_.base.read_owl(path, base_, *workspace_.monitor);
    prefixes_.merge(stored_prefixes(workspace_.base.version(*workspace_.monitor)->store));
  } else if (head == "RACER-READ-FILE" || head == "INCLUDE-KB") {
    form.require_arguments(1, 1);
    if (open_files_ == kMostOpenFiles)
      form.fail(fmt::format("files read each other more than {} levels deep", kMostOpenFiles),
                FaultKind::limit);
    run_file(path_in(form[1]), *workspace_.monitor);
  } else {
    return false;
  }
  return true;
}

// There is one TBox and one ABox at a time.
void Session::start_named(const Form& form) {
  form.require_arguments(1, Form::kMany);
  const bool of_abox = form.head() == "IN-ABOX";
  const bool has_second = form.items.size() > 2 && !form[2].is_keyword();
  const krss::Options options(form, has_second ? 3 : 2, {"INIT"});
  const std::string name = form[1].name_key(of_abox ? "an ABox" : "a TBox");
  std::string& current = names_[of_abox ? 1 : 0];
  if (options.is_off("INIT")) {
    if (!current.empty() && current != name)
      form[1].fail("going back to an earlier knowledge base is not supported");
  } else if (!of_abox) {
    workspace_.reset(KnowledgeBase(start_));
    names_[1].clear();
  } else if (!current.empty()) {
    const auto definitions = workspace_.dialect.definitions;
    workspace_.reset(workspace_.base.terminology(*workspace_.monitor));
    workspace_.dialect.definitions = definitions;
  }
  current = name;
}

bool Session::run_naming_form(const Form& form) {
  const std::string_view head = form.head();
  if (head == "IN-KNOWLEDGE-BASE" || head == "IN-TBOX" || head == "IN-ABOX") {
    start_named(form);
  } else if (head == "FULL-RESET") {
    form.require_arguments(0, 0);
    workspace_.reset(KnowledgeBase(start_));
    workspace_.modes.restore();
    workspace_.restart_ids();
    names_ = {};
  } else if (head == "DEFINE-PREFIX" || head == "ADD-PREFIX") {
    form.require_arguments(2, 2);
    if (!is_absolute_iri(form[2].string())) form[2].fail("expected an absolute IRI");
    prefixes_[std::string(form[1].string())] = krss::namespace_of(form[2].string());
  } else if (head == "SET-UNIQUE-NAME-ASSUMPTION") {
    form.require_arguments(1, 1);
    workspace_.base.set_unique_names({!form[1].is_nil(), workspace_.base.unique_names().some});
  } else {
    return false;
  }
  return true;
}

}  // namespace stoa::nrql
