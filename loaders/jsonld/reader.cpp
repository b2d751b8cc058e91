#include "loaders/jsonld/reader.h"

#include "core/iri.h"
#include "core/tasks.h"
#include "loaders/jsonld/node_statements.h"
#include "loaders/text/first_stop.h"

namespace stoa::jsonld {
namespace {

class DocumentReader {
 public:
  DocumentReader(Reading& reading, StatementSink sink)
      : reading_(reading), sink_(sink), documents_(reading) {}

  void read(bool in_order) {
    documents_.place_faults([&] {
      const std::string_view text = documents_.main().text;
      const std::string_view nodes = main_array_of(text);
      Json root = parse(text, nodes);
      const Json* local = root.find("@context");
      ContextProcessor contexts(documents_);
      const ContextPtr context =
          local != nullptr ? contexts.with_embedded(contexts.initial(), *local) : contexts.initial();
      declare_prefixes(*context);

      const bool has_only_nodes = root.is_array() || root.items.size() == (local != nullptr ? 2 : 1);
      if (!nodes.empty() && has_only_nodes) return read_nodes(nodes, context, in_order);
      if (!nodes.empty()) root = parse(text, {});
      Items items = expand_top(root, contexts.initial(), contexts, documents_);
      const bool is_default_graph = root.is_object() && items.size() == 1 && items[0].is_graph_alone;
      StatementBatch batch(reading_, sink_);
      add_statements(is_default_graph ? *items[0].graph : items, 0, reading_, documents_, batch);
      batch.flush();
    });
  }

 private:
  Json parse(std::string_view text, std::string_view left_out) {
    const auto on_repeat = [&](const Json& member) {
      // The nodes of an earlier @graph must not be taken for those of the one that counts.
      if (member.key == "@graph") fail(member, "colliding keywords", "the object has this key twice");
      documents_.note_repeated(member);
    };
    return parse_json(text, on_repeat, left_out);
  }

  void declare_prefixes(const Context& context) {
    context.for_each_term([&](const std::string& term, const auto& definition) {
      if (definition != nullptr && definition->is_prefix && is_absolute_iri(definition->iri.value_or("")))
        reading_.declare_prefix(term, *definition->iri);
    });
  }

  // Each is the text of some whole items.
  std::vector<std::string_view> cut_into_chunks(std::string_view rest) const {
    std::vector<std::string_view> chunks;
    while (rest.data() != nullptr) {
      stop_if_interrupted();
      const char* start = rest.data();
      size_t size = 0;
      while (rest.data() != nullptr && size < reading_.tuning().chunk_bytes) {
        const std::string_view item = take_item(rest);
        size = static_cast<size_t>(item.data() - start) + item.size();
      }
      chunks.emplace_back(start, size);
    }
    return chunks;
  }

  void read_nodes(std::string_view nodes, const ContextPtr& context, bool in_order) {
    const std::vector<std::string_view> chunks = cut_into_chunks(nodes);
    FirstStop stop;
    const auto read_chunk = [&](size_t number) {
      ContextProcessor contexts(documents_);
      StatementBatch batch(reading_, sink_);
      for (std::string_view rest = chunks[number]; rest.data() != nullptr && batch.wanted();) {
        const std::string_view text = take_item(rest);
        const Json node = parse(text, {});
        const auto place = static_cast<uint64_t>(text.data() - documents_.main().text.data());
        add_statements(expand_top(node, context, contexts, documents_), place, reading_, documents_, batch);
      }
      batch.flush();
      return batch.wanted();
    };
    const auto attempt_chunk = [&](size_t number) {
      stop.attempt(number, [&] { return read_chunk(number); });
    };
    for_each_task(chunks.size(), attempt_chunk, !in_order);
    stop.throw_fault();
  }

  Reading& reading_;
  StatementSink sink_;
  Documents documents_;
};

}  // namespace
}  // namespace stoa::jsonld

namespace stoa {

void read_jsonld(Reading& reading, StatementSink sink, bool in_order) {
  jsonld::DocumentReader(reading, sink).read(in_order);
}

}  // namespace stoa
