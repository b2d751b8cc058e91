#include <absl/container/flat_hash_map.h>
#include <absl/strings/ascii.h>
#include <fmt/core.h>
#include <serd/serd.h>

#include <memory_resource>

#include "core/iri.h"
#include "core/limits.h"
#include "core/unicode.h"
#include "loaders/callback_guard.h"
#include "loaders/rdf/readers.h"
#include "loaders/rdf/turtle_feed.h"
#include "loaders/shared_library.h"
#include "loaders/text/chunks.h"

namespace stoa {
namespace {

struct Declarations {
  std::string base;
  absl::flat_hash_map<std::string, std::string> prefixes;
};

std::string_view text_of(const SerdNode* node) {
  return {reinterpret_cast<const char*>(node->buf), node->n_bytes};
}

// One run of serd over a chunk of whole statements.
class ChunkReader {
 public:
  enum class Pass {
    exact,       // knows where it is: for faults, for flaws, and to name the nodes that serd makes up
    quick,       // does not
    directives,  // passes over statements, and notes no flaws
  };

  ChunkReader(Reading& reading, const Chunk& chunk, const TurtleScreen::Findings& findings, Pass pass,
              std::shared_ptr<const Declarations> declared, StatementSink sink)
      : reading_(reading),
        chunk_(chunk),
        pass_(pass),
        clean_iris_(findings.slips.empty() && !findings.escaped_iris),
        feed_(chunk.text, findings, reading.options().strict),
        declared_(std::move(declared)),
        batch_(reading, sink) {
    chunk.require_utf8();
    if (findings.too_deep != nullptr) {
      throw Fault(
          chunk.describe(findings.too_deep, fmt::format("nested more than {} levels deep", limits::kNesting)),
          FaultKind::limit);
    }
  }

  std::shared_ptr<const Declarations> declarations() const { return declared_; }

  bool run(bool with_graphs) {
    const std::unique_ptr<SerdReader, decltype(&serd_reader_free)> reader(
        STOA_FROM(kSerd, serd_reader_new)(with_graphs ? SERD_TRIG : SERD_TURTLE, this, nullptr, on_base,
                                          on_prefix, on_statement, nullptr),
        STOA_FROM(kSerd, serd_reader_free));
    STOA_FROM(kSerd, serd_reader_set_strict)(reader.get(), true);
    STOA_FROM(kSerd, serd_reader_set_error_sink)(reader.get(), on_error, this);
    const bool paged = pass_ == Pass::quick;
    const SerdStatus status = STOA_FROM(kSerd, serd_reader_read_source)(
        reader.get(), paged ? TurtleFeed::next_page : TurtleFeed::next_byte, [](void*) { return 0; }, &feed_,
        nullptr, paged ? TurtleFeed::kPageBytes : 1);
    guard_.rethrow();
    if (status > SERD_FAILURE || !feed_.ended()) throw fault_here("this is not a statement");
    batch_.flush();
    return batch_.wanted();
  }

 private:
  static constexpr size_t kStatementsPerArena = 250;

  uint64_t position() const { return chunk_.offset + static_cast<uint64_t>(feed_.at() - chunk_.text.data()); }

  // serd has read one byte ahead.
  Fault fault_here(std::string_view cause) const {
    const char* at = feed_.at();
    while (at != chunk_.text.data() && (at == feed_.at() || absl::ascii_isspace(*at))) --at;
    return Fault(chunk_.describe(at, cause));
  }

  std::string resolve(const SerdNode* node) {
    std::string iri(text_of(node));
    if (!clean_iris_) TurtleFeed::restore_slips(iri);
    if (valid_utf8_prefix(iri) != iri.size())
      throw fault_here("an escape in this IRI names no Unicode character");
    if (!is_clean_iri(iri)) {
      const std::string cause = fmt::format("an IRI may not contain U+{:04X}",
                                            static_cast<int>(*std::ranges::find_if_not(iri, is_iri_byte)));
      if (reading_.options().strict) throw fault_here(cause);
      if (pass_ != Pass::directives)
        reading_.note(Reading::Flaw::slip, position(), [&] { return std::string(fault_here(cause).what()); });
    }
    return is_absolute_iri(iri) ? iri : resolve_iri(declared_->base, iri);
  }

  // Valid until the batch is flushed.
  std::string_view joined_iri_key(std::string_view start, std::string_view rest = {}) {
    const size_t size = start.size() + rest.size() + 2;
    auto* key = static_cast<char*>(arena_.allocate(size, 1));
    key[0] = '<';
    *std::ranges::copy(rest, std::ranges::copy(start, key + 1).out).out = '>';
    return {key, size};
  }

  std::string_view iri_key_of(const SerdNode* node) {
    const std::string_view name = text_of(node);
    if (node->type == SERD_URI)
      return clean_iris_ && is_absolute_iri(name) ? joined_iri_key(name) : joined_iri_key(resolve(node));
    const size_t colon = name.find(':');
    const auto prefix =
        declared_->prefixes.find(absl::string_view(name.data(), std::min(colon, name.size())));
    if (colon == std::string_view::npos || prefix == declared_->prefixes.end()) {
      const bool is_bare = colon == std::string_view::npos;
      const size_t used =
          std::string_view(chunk_.text.data(), feed_.at()).rfind(is_bare ? name : name.substr(0, colon + 1));
      throw Fault(chunk_.describe(
          used == std::string_view::npos ? feed_.at() - 1 : chunk_.text.data() + used,
          is_bare ? fmt::format("'{}' is no term: a name has a prefix and a colon", printable(name))
                  : fmt::format("the prefix '{}:' is not declared", name.substr(0, colon))));
    }
    return joined_iri_key(prefix->second, name.substr(colon + 1));
  }

  // serd calls the nodes that it makes up b1, b2..., anew in each chunk, and spells a file's own such labels
  // with a capital. A made-up node is named after where it is first used, which no cutting changes.
  std::string blank_key_of(const SerdNode* node) {
    const std::string_view label = text_of(node);
    if (label.size() < 2 || label[0] != 'b' || !absl::ascii_isdigit(label[1]))
      return reading_.blank_key(label);
    std::string& key = made_up_[std::string(label)];
    if (key.empty()) key = reading_.blank_key(fmt::format("@{}.{}", position(), made_up_at(position())));
    return key;
  }

  size_t made_up_at(uint64_t position) {
    made_up_here_ = std::exchange(last_made_up_, position) == position ? made_up_here_ + 1 : 0;
    return made_up_here_;
  }

  std::string_view key_of(const SerdNode* node) {
    return node->type == SERD_BLANK ? batch_.hold(blank_key_of(node)) : iri_key_of(node);
  }

  template <class Work>
  static SerdStatus guarded(void* handle, Work work) {
    auto& self = *static_cast<ChunkReader*>(handle);
    return self.guard_.run([&] { work(self); }) ? SERD_SUCCESS : SERD_ERR_BAD_SYNTAX;
  }

  Declarations& edit_declarations() {
    if (!edited_) declared_ = edited_ = std::make_shared<Declarations>(*declared_);
    return *edited_;
  }

  static SerdStatus on_base(void* handle, const SerdNode* iri) {
    return guarded(handle, [&](ChunkReader& self) {
      const std::string base = self.resolve(iri);
      self.edit_declarations().base = base;
    });
  }

  static SerdStatus on_prefix(void* handle, const SerdNode* name, const SerdNode* iri) {
    return guarded(handle, [&](ChunkReader& self) {
      const std::string expansion = self.resolve(iri);
      self.edit_declarations().prefixes[std::string(text_of(name))] = expansion;
      self.reading_.declare_prefix(text_of(name), expansion);
    });
  }

  static SerdStatus on_statement(void* handle, SerdStatementFlags /*flags*/, const SerdNode* graph,
                                 const SerdNode* subject, const SerdNode* predicate, const SerdNode* object,
                                 const SerdNode* datatype, const SerdNode* language) {
    const auto given = [](const SerdNode* node) { return node != nullptr && node->buf != nullptr; };
    return guarded(handle, [&](ChunkReader& self) {
      if (self.pass_ == Pass::directives) return;
      const std::string_view graph_key = given(graph) ? self.key_of(graph) : "";
      const std::string_view subject_key = self.key_of(subject);
      const std::string_view predicate_key = self.key_of(predicate);
      const std::string_view object_key =
          object->type != SERD_LITERAL ? self.key_of(object)
          : given(language)            ? self.batch_.hold(language_key(text_of(object), text_of(language)))
                                       : self.batch_.hold(literal_key(
                                             text_of(object), given(datatype) ? iri_of(self.iri_key_of(datatype)) : ""));
      if (object->type == SERD_LITERAL && valid_utf8_prefix(object_key) != object_key.size()) {
        throw self.fault_here("an escape in this string names no Unicode character");
      }
      self.batch_.add(subject_key, predicate_key, object_key, graph_key);
      if (++self.statements_ % kStatementsPerArena != 0) return;
      self.batch_.flush();
      self.arena_.release();
    });
  }

  static SerdStatus on_error(void* handle, const SerdError* error) {
    std::array<char, 256> cause{};
    std::vsnprintf(cause.data(), cause.size(), error->fmt, *error->args);
    return guarded(handle, [&](ChunkReader& self) {
      throw self.fault_here(self.feed_.ended()
                                ? "the file ends in the middle of this statement"
                                : printable(std::string(absl::StripTrailingAsciiWhitespace(cause.data()))));
    });
  }

  Reading& reading_;
  const Chunk& chunk_;
  Pass pass_;
  bool clean_iris_;
  TurtleFeed feed_;
  std::shared_ptr<const Declarations> declared_;
  std::shared_ptr<Declarations> edited_;
  absl::flat_hash_map<std::string, std::string> made_up_;
  uint64_t last_made_up_ = 0;
  size_t made_up_here_ = 0;
  size_t statements_ = 0;
  Buffer<char> arena_start_{size_t{64} << 10};
  std::pmr::monotonic_buffer_resource arena_{arena_start_.data(), arena_start_.size()};
  StatementBatch batch_;
  CallbackGuard guard_;
};

class Turtle : public ChunkParser {
 public:
  Turtle(Reading& reading, bool with_graphs, StatementSink sink)
      : reading_(reading),
        with_graphs_(with_graphs),
        sink_(sink),
        declared_(std::make_shared<Declarations>(Declarations{reading.base()})) {}

  size_t whole_records(std::string_view lines) override {
    const TurtleScreen::Findings findings = screen_.scan(lines);
    if (!findings.directives.empty()) chunks_to_search_ = 2;  // one may be in what is held back for the next
    return findings.whole_statements;
  }

  Job take(const Chunk& chunk) override {
    Job job = [this, &chunk, declared = declared_] { return parse(chunk, declared); };
    if (chunks_to_search_ == 0) return job;
    --chunks_to_search_;
    try {
      read_directives(chunk);
    } catch (const Fault&) {
      job();  // throws the chunk's first fault, with its place
      throw;
    }
    return job;
  }

 private:
  using Pass = ChunkReader::Pass;

  // The next chunk needs what this one declares, but need not wait for its statements.
  void read_directives(const Chunk& chunk) {
    std::string text;
    for (const std::string_view statement : TurtleScreen().scan(chunk.text).directives)
      text.append(statement).append(1, '\n');
    if (text.empty()) return;
    const Chunk directives{text, chunk.start};
    ChunkReader reader(reading_, directives, TurtleScreen().scan(text), Pass::directives, declared_, sink_);
    reader.run(with_graphs_);
    declared_ = reader.declarations();
  }

  bool parse(const Chunk& chunk, const std::shared_ptr<const Declarations>& declared) const {
    const TurtleScreen::Findings findings = TurtleScreen().scan(chunk.text);
    const auto run = [&](Pass pass, StatementSink sink) {
      return ChunkReader(reading_, chunk, findings, pass, declared, sink).run(with_graphs_);
    };
    if (findings.unnamed_nodes || findings.escaped_iris || !findings.slips.empty() ||
        !findings.capitals.empty() || !findings.close_dots.empty())
      return run(Pass::exact, sink_);
    try {
      return run(Pass::quick, sink_);
    } catch (const Fault&) {
      run(Pass::exact, [](std::span<const Statement>) { return true; });  // throws it again, with its place
      throw;
    }
  }

  Reading& reading_;
  bool with_graphs_;
  StatementSink sink_;
  TurtleScreen screen_;
  std::shared_ptr<const Declarations> declared_;
  int chunks_to_search_ = 0;  // for directives
};

}  // namespace

void read_turtle(Reading& reading, bool with_graphs, StatementSink sink, bool in_order) {
  Turtle parser(reading, with_graphs, sink);
  parse_in_chunks(reading.input(), parser, reading.tuning(), in_order);
}

}  // namespace stoa
