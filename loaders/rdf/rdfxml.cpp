#include <absl/strings/ascii.h>
#include <fmt/core.h>
#include <raptor2.h>
#include <tbb/task_arena.h>

#include "core/unicode.h"
#include "loaders/callback_guard.h"
#include "loaders/rdf/readers.h"
#include "loaders/shared_library.h"
#include "loaders/text/scanner.h"

namespace stoa {
namespace {

std::string_view text_of(const unsigned char* text) { return reinterpret_cast<const char*>(text); }

// A world for each thread, since libxml2 keeps its error handler for each. None is ever freed: that would
// shut libxml2 down under the other threads.
raptor_world* world_of_this_thread() {
  static std::mutex starting;
  static auto& all = *new std::vector<raptor_world*>;
  thread_local raptor_world* world = nullptr;
  if (world != nullptr) return world;
  const std::lock_guard lock(starting);
  world = all.emplace_back(STOA_FROM(kRaptor, raptor_new_world_internal)(RAPTOR_VERSION));
  if (world == nullptr) throw std::bad_alloc();
  STOA_FROM(kRaptor, raptor_world_set_flag)(world, RAPTOR_WORLD_FLAG_WWW_SKIP_INIT_FINISH, 1);
  STOA_FROM(kRaptor, raptor_world_set_flag)(world, RAPTOR_WORLD_FLAG_URI_INTERNING, 0);
  STOA_FROM(kRaptor, raptor_world_open)(world);
  return world;
}

class XmlReader {
 public:
  XmlReader(Reading& reading, StatementSink sink) : reading_(reading), batch_(reading.dictionary(), sink) {
    STOA_FROM(kRaptor, raptor_world_set_log_handler)(world_, this, on_message);
    STOA_FROM(kRaptor, raptor_world_set_generate_bnodeid_handler)(world_, this, on_blank);
    parser_ = STOA_FROM(kRaptor, raptor_new_parser)(world_, "rdfxml");
    base_ = STOA_FROM(kRaptor, raptor_new_uri)(
        world_, reinterpret_cast<const unsigned char*>(reading.base().c_str()));
  }

  ~XmlReader() {
    if (parser_ != nullptr) STOA_FROM(kRaptor, raptor_free_parser)(parser_);
    if (base_ != nullptr) STOA_FROM(kRaptor, raptor_free_uri)(base_);
    STOA_FROM(kRaptor, raptor_world_set_log_handler)(world_, nullptr, nullptr);
  }

  XmlReader(const XmlReader&) = delete;
  XmlReader& operator=(const XmlReader&) = delete;

  void run() {
    if (parser_ == nullptr || base_ == nullptr)
      throw Fault(Place{reading_.input().name()}, "cannot start the RDF/XML parser");
    for (const raptor_option off : {RAPTOR_OPTION_NO_NET, RAPTOR_OPTION_NO_FILE})
      STOA_FROM(kRaptor, raptor_parser_set_option)(parser_, off, nullptr, 1);
    STOA_FROM(kRaptor, raptor_parser_set_option)(parser_, RAPTOR_OPTION_LOAD_EXTERNAL_ENTITIES, nullptr, 0);
    STOA_FROM(kRaptor, raptor_parser_set_option)
    (parser_, RAPTOR_OPTION_STRICT, nullptr, reading_.options().strict ? 1 : 0);
    STOA_FROM(kRaptor, raptor_parser_set_statement_handler)(parser_, this, on_statement);
    STOA_FROM(kRaptor, raptor_parser_set_namespace_handler)(parser_, this, on_namespace);
    int status = STOA_FROM(kRaptor, raptor_parser_parse_start)(parser_, base_);
    Buffer<char> bytes(size_t{1} << 16);
    for (size_t size = 1; size != 0 && status == 0 && batch_.wanted();) {
      size = reading_.input().bytes().read_fully(bytes.data(), bytes.size());
      status = STOA_FROM(kRaptor, raptor_parser_parse_chunk)(
          parser_, reinterpret_cast<const unsigned char*>(bytes.data()), size, size == 0 ? 1 : 0);
      guard_.rethrow();
    }
    guard_.rethrow();
    if (status != 0) throw Fault(place(nullptr), "this is not RDF/XML");
    batch_.flush();
  }

 private:
  Place place(const raptor_locator* locator) const {
    if ((locator == nullptr || locator->line <= 0) && parser_ != nullptr)
      locator = STOA_FROM(kRaptor, raptor_parser_get_locator)(parser_);
    return {reading_.input().name(),
            static_cast<uint64_t>(locator != nullptr ? std::max(locator->line, 1) : 1)};
  }

  template <class Work>
  static void guarded(void* handle, Work work) {
    auto& self = *static_cast<XmlReader*>(handle);
    self.guard_.run([&] { work(self); });
  }

  static void on_namespace(void* handle, raptor_namespace* declared) {
    guarded(handle, [&](XmlReader& self) {
      const unsigned char* prefix = STOA_FROM(kRaptor, raptor_namespace_get_prefix)(declared);
      if (raptor_uri* iri = STOA_FROM(kRaptor, raptor_namespace_get_uri)(declared)) {
        self.reading_.declare_prefix(prefix == nullptr ? "" : text_of(prefix),
                                     text_of(STOA_FROM(kRaptor, raptor_uri_as_string)(iri)));
      }
    });
  }

  static void on_message(void* handle, raptor_log_message* message) {
    guarded(handle, [&](XmlReader& self) {
      const Place place = self.place(message->locator);
      const std::string cause = printable(std::string(absl::StripTrailingAsciiWhitespace(message->text)));
      // The standard forbids rdf:aboutEach, which Raptor skips with a warning even when it is strict.
      const bool forbidden =
          self.reading_.options().strict && cause.find("has aboutEach") != std::string::npos;
      if (message->level >= RAPTOR_LOG_LEVEL_ERROR || forbidden) throw Fault(place, cause);
      self.reading_.note(Reading::Flaw::remark, place.line,
                         [&] { return fmt::format("{}: {}", to_string(place), cause); });
    });
  }

  // Raptor's own labels for unnamed nodes could be a file's labels too. No XML name starts with a digit.
  static unsigned char* on_blank(void* handle, unsigned char* given) {
    if (given != nullptr) return given;
    auto& self = *static_cast<XmlReader*>(handle);
    const std::string label = std::to_string(++self.unnamed_);
    auto* copy = static_cast<unsigned char*>(STOA_FROM(kRaptor, raptor_alloc_memory)(label.size() + 1));
    if (copy != nullptr) std::memcpy(copy, label.c_str(), label.size() + 1);
    return copy;
  }

  std::string_view key_of(const raptor_term& term) {
    const auto iri = [&](raptor_uri* uri) {
      return uri == nullptr ? "" : text_of(STOA_FROM(kRaptor, raptor_uri_as_string)(uri));
    };
    if (term.type == RAPTOR_TERM_TYPE_URI) return batch_.hold(iri_key(iri(term.value.uri)));
    if (term.type == RAPTOR_TERM_TYPE_BLANK)
      return batch_.hold(reading_.blank_key(text_of(term.value.blank.string)));
    const raptor_term_literal_value& literal = term.value.literal;
    const std::string_view lexical(reinterpret_cast<const char*>(literal.string), literal.string_len);
    if (literal.language == nullptr || *literal.language == 0)
      return batch_.hold(literal_key(lexical, iri(literal.datatype)));
    const std::string_view language = text_of(literal.language);
    if (language_tag_length(language) != language.size())
      throw Fault(place(nullptr), fmt::format("'{}' is not a language tag", printable(language)));
    return batch_.hold(language_key(lexical, language));
  }

  static void on_statement(void* handle, raptor_statement* statement) {
    guarded(handle, [&](XmlReader& self) {
      const std::string_view subject = self.key_of(*statement->subject);
      const std::string_view predicate = self.key_of(*statement->predicate);
      self.batch_.add(subject, predicate, self.key_of(*statement->object));
    });
  }

  Reading& reading_;
  StatementBatch batch_;
  raptor_world* world_ = world_of_this_thread();
  raptor_parser* parser_ = nullptr;
  raptor_uri* base_ = nullptr;
  uint64_t unnamed_ = 0;
  CallbackGuard guard_;
};

}  // namespace

void read_rdfxml(Reading& reading, StatementSink sink) {
  // Isolation keeps this thread from taking up another file while its world is in use.
  tbb::this_task_arena::isolate([&] { XmlReader(reading, sink).run(); });
}

}  // namespace stoa
