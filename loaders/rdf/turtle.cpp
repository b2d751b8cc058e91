#include <absl/container/flat_hash_map.h>
#include <absl/strings/ascii.h>
#include <fmt/core.h>
#include <serd/serd.h>

#include "core/iri.h"
#include "core/limits.h"
#include "core/unicode.h"
#include "loaders/callback_guard.h"
#include "loaders/rdf/readers.h"
#include "loaders/rdf/turtle_screen.h"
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

// Runs serd over one chunk of whole statements. It is fed a byte at a time, so that a fault found in a
// callback, which serd gives no position, still has one.
class ChunkReader {
 public:
  ChunkReader(Reading& reading, const Chunk& chunk, std::shared_ptr<const Declarations> declared,
              StatementSink sink)
      : reading_(reading),
        chunk_(chunk),
        at_(chunk.text.data()),
        end_(at_ + chunk.text.size()),
        declared_(std::move(declared)),
        batch_(reading.dictionary(), sink) {}

  std::shared_ptr<const Declarations> declarations() const { return declared_; }

  bool run(bool with_graphs) {
    chunk_.require_utf8();
    prepare();
    const std::unique_ptr<SerdReader, decltype(&serd_reader_free)> reader(
        STOA_FROM(kSerd, serd_reader_new)(with_graphs ? SERD_TRIG : SERD_TURTLE, this, nullptr, on_base,
                                          on_prefix, on_statement, nullptr),
        STOA_FROM(kSerd, serd_reader_free));
    STOA_FROM(kSerd, serd_reader_set_strict)(reader.get(), true);
    STOA_FROM(kSerd, serd_reader_set_error_sink)(reader.get(), on_error, this);
    const SerdStatus status = STOA_FROM(kSerd, serd_reader_read_source)(
        reader.get(), next_byte, [](void*) { return 0; }, this, nullptr, 1);
    guard_.rethrow();
    if (status > SERD_FAILURE || at_ != end_ || !ended_) throw fault_here("this is not a statement");
    batch_.flush();
    return batch_.wanted();
  }

 private:
  void prepare() {
    TurtleScreen::Findings findings = TurtleScreen().scan(chunk_.text);
    if (findings.too_deep != nullptr) {
      throw Fault(chunk_.describe(findings.too_deep,
                                  fmt::format("nested more than {} levels deep", limits::kNesting)),
                  FaultKind::limit);
    }
    slips_ = std::move(findings.slips);
    std::ranges::reverse(slips_);
    capitals_.assign(findings.capitals.rbegin(), findings.capitals.rend());
  }

  uint64_t position() const { return chunk_.offset + static_cast<uint64_t>(at_ - chunk_.text.data()); }

  // serd has read one byte ahead.
  Fault fault_here(std::string_view cause) const {
    const char* at = at_;
    while (at != chunk_.text.data() && (at == at_ || absl::ascii_isspace(*at))) --at;
    return Fault(chunk_.describe(at, cause));
  }

  // serd refuses a slip, written or escaped, so it gets a stand-in: U+FDD0, which is reserved for such
  // uses, and a letter for the character.
  static constexpr std::string_view kStandIn = "\xEF\xB7\x90";
  static constexpr std::string_view kSlips = " ^`{|}";

  static size_t next_byte(void* out, size_t /*size*/, size_t /*count*/, void* handle) {
    auto& self = *static_cast<ChunkReader*>(handle);
    if (!self.slips_.empty() && self.at_ == self.slips_.back() && !self.reading_.options().strict)
        [[unlikely]] {
      self.slips_.pop_back();
      self.inserted_ = std::string(kStandIn) + static_cast<char>('a' + kSlips.find(*self.at_++));
    }
    // serd respells the label b1 as B1, so a label that starts with B is given a second one.
    if (!self.capitals_.empty() && self.at_ == self.capitals_.back()) [[unlikely]] {
      self.capitals_.pop_back();
      self.inserted_ += 'B';
    }
    if (!self.inserted_.empty()) [[unlikely]] {
      *static_cast<char*>(out) = self.inserted_.front();
      self.inserted_.erase(0, 1);
      return 1;
    }
    self.ended_ = self.at_ == self.end_;
    if (self.ended_) return 0;
    *static_cast<char*>(out) = *self.at_++;
    return 1;
  }

  std::string resolve(const SerdNode* node) {
    std::string iri(text_of(node));
    for (size_t at = iri.find(kStandIn); at != std::string::npos; at = iri.find(kStandIn, at + 1)) {
      const auto slip = static_cast<size_t>(iri[at + kStandIn.size()] - 'a');
      if (slip < kSlips.size()) iri.replace(at, kStandIn.size() + 1, 1, kSlips[slip]);
    }
    if (valid_utf8_prefix(iri) != iri.size())
      throw fault_here("an escape in this IRI names no Unicode character");
    if (!is_clean_iri(iri)) {
      const std::string cause = fmt::format("an IRI may not contain U+{:04X}",
                                            static_cast<int>(*std::ranges::find_if_not(iri, is_iri_byte)));
      if (reading_.options().strict) throw fault_here(cause);
      reading_.note(Reading::Flaw::slip, position(), [&] { return std::string(fault_here(cause).what()); });
    }
    return is_absolute_iri(iri) ? iri : resolve_iri(declared_->base, iri);
  }

  std::string iri_key_of(const SerdNode* node) {
    if (node->type == SERD_URI) return iri_key(resolve(node));
    const std::string_view name = text_of(node);
    const size_t colon = name.find(':');
    const auto prefix =
        declared_->prefixes.find(absl::string_view(name.data(), std::min(colon, name.size())));
    if (colon == std::string_view::npos || prefix == declared_->prefixes.end()) {
      const size_t used = std::string_view(chunk_.text.data(), at_).rfind(name.substr(0, colon + 1));
      throw Fault(chunk_.describe(used == std::string_view::npos ? at_ - 1 : &chunk_.text[used],
                                  fmt::format("the prefix '{}:' is not declared", name.substr(0, colon))));
    }
    std::string key;
    key.reserve(prefix->second.size() + name.size() + 2);
    return key.append(1, '<').append(prefix->second).append(name.substr(colon + 1)).append(1, '>');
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
    return batch_.hold(node->type == SERD_BLANK ? blank_key_of(node) : iri_key_of(node));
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
    });
  }

  static SerdStatus on_error(void* handle, const SerdError* error) {
    std::array<char, 256> cause{};
    std::vsnprintf(cause.data(), cause.size(), error->fmt, *error->args);
    return guarded(handle, [&](ChunkReader& self) {
      throw self.fault_here(self.ended_
                                ? "the file ends in the middle of this statement"
                                : printable(std::string(absl::StripTrailingAsciiWhitespace(cause.data()))));
    });
  }

  Reading& reading_;
  const Chunk& chunk_;
  const char* at_;
  const char* end_;
  bool ended_ = false;
  std::vector<const char*> slips_;     // last first
  std::vector<const char*> capitals_;  // likewise
  std::string inserted_;
  std::shared_ptr<const Declarations> declared_;
  std::shared_ptr<Declarations> edited_;
  absl::flat_hash_map<std::string, std::string> made_up_;
  uint64_t last_made_up_ = 0;
  size_t made_up_here_ = 0;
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
    if (findings.directive) chunks_in_order_ = 2;  // the directive may be in what is held back for the next
    return findings.whole_statements;
  }

  // A chunk that may declare something is parsed before the next one starts.
  Job take(const Chunk& chunk) override {
    if (chunks_in_order_ == 0) {
      return [this, &chunk, declared = declared_] {
        return ChunkReader(reading_, chunk, declared, sink_).run(with_graphs_);
      };
    }
    --chunks_in_order_;
    ChunkReader reader(reading_, chunk, declared_, sink_);
    const bool wanted = reader.run(with_graphs_);
    declared_ = reader.declarations();
    return [wanted] { return wanted; };
  }

 private:
  Reading& reading_;
  bool with_graphs_;
  StatementSink sink_;
  TurtleScreen screen_;
  std::shared_ptr<const Declarations> declared_;
  int chunks_in_order_ = 0;
};

}  // namespace

void read_turtle(Reading& reading, bool with_graphs, StatementSink sink, bool in_order) {
  Turtle parser(reading, with_graphs, sink);
  parse_in_chunks(reading.input(), parser, reading.tuning(), in_order);
}

}  // namespace stoa
