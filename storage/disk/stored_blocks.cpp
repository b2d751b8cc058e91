#include "storage/disk/stored_blocks.h"

#include <fmt/core.h>

#include <algorithm>

#include "storage/dictionary/page_codec.h"
#include "storage/disk/block_keys.h"
#include "storage/encoding/bytes.h"
#include "storage/encoding/closure_codec.h"
#include "storage/encoding/column_codec.h"
#include "storage/relation/closure_runs.h"

namespace stoa {
namespace {

std::string read_and_decode(const BlockStore& blocks, const std::string& key, const std::string& what,
                            absl::FunctionRef<void(std::string_view)> decode) {
  std::optional<std::string> bytes = blocks.get(key, what);
  if (!bytes) throw blocks.damaged(what, "it is missing");
  try {
    decode(*bytes);
  } catch (const Damage& damage) {
    throw blocks.damaged(what, damage.what());
  }
  return std::move(*bytes);
}

class StoredRun : public BlockSource {
 public:
  StoredRun(Identity identity, std::shared_ptr<BlockStore> blocks)
      : BlockSource(identity), blocks_(std::move(blocks)) {}

  void read_block(size_t block, std::span<TermId* const> columns, size_t rows) const override {
    read_run_block(*blocks_, identity().id, block, columns, rows);
  }
  void read_fences(std::span<TermId* const> columns, size_t blocks) const override {
    read_block(kFences, columns, blocks);
  }

 private:
  std::shared_ptr<BlockStore> blocks_;
};

auto run_opener(const std::shared_ptr<BlockStore>& blocks) {
  return [&blocks](BlockSource::Identity identity, uint64_t rows) -> std::unique_ptr<BlockSource> {
    if (identity.kind == BlockSource::Kind::blocks) return std::make_unique<StoredRun>(identity, blocks);
    return std::make_unique<ClosureSource>(
        identity, [blocks, identity, rows] { return read_closure(*blocks, identity, rows); });
  };
}

std::string read_blob(const BlockStore& blocks, const Blob& blob, const std::string& what) {
  std::string bytes = blob.bytes;
  for (size_t block = 0; block < blob.blocks(); ++block) bytes += read_blob_block(blocks, blob, block, what);
  return bytes;
}

}  // namespace

std::optional<std::string> read_manifest_bytes(const BlockStore& blocks) {
  std::optional<std::string> bytes = blocks.get(kManifestKey, "the manifest");
  if (!bytes && blocks.commits() != 0) throw blocks.damaged("the manifest", "it is missing");
  if (!bytes && !blocks.folder().writable()) {
    throw Fault(Place{blocks.folder().path().string()},
                "not a Stoa database yet: no load into it has finished");
  }
  return bytes;
}

Manifest open_manifest(std::string_view bytes, const std::shared_ptr<BlockStore>& blocks) {
  try {
    if (const uint64_t version = format_version_of(bytes); version == 0 || version > kFormatVersion) {
      throw Fault(
          Place{blocks->folder().path().string()},
          fmt::format("the database has storage format {}, and this Stoa reads formats 1 to {}; use a "
                      "newer Stoa",
                      version, kFormatVersion));
    }
    return decode_manifest(
        bytes, [&](const Blob& body) { return read_blob(*blocks, body, "the manifest"); },
        run_opener(blocks));
  } catch (const Damage& damage) {
    throw blocks->damaged("the manifest", damage.what());
  }
}

std::vector<TableEntry> read_directory_page(const std::shared_ptr<BlockStore>& blocks,
                                            const Manifest::Page& page, size_t number) {
  const std::string what = fmt::format("directory page {}", number);
  try {
    return decode_directory_page(read_blob(*blocks, page.tables, what), page.summary.first,
                                 run_opener(blocks));
  } catch (const Damage& damage) {
    throw blocks->damaged(what, damage.what());
  }
}

std::string read_note(const BlockStore& blocks, const Blob& note, std::string_view name) {
  return read_blob(blocks, note, fmt::format("the note '{}'", name));
}

std::shared_ptr<const Closure> read_closure(const BlockStore& blocks, const BlockSource::Identity& run,
                                            uint64_t rows) {
  const std::string what = fmt::format("the graph of run {}", run.id);
  try {
    return decode_closure(read_blob(blocks, blob_of_closure(run), what), rows);
  } catch (const Damage& damage) {
    throw blocks.damaged(what, damage.what());
  }
}

std::string read_blob_block(const BlockStore& blocks, const Blob& blob, size_t block,
                            const std::string& what) {
  const uint64_t block_bytes = blob.place.block_rows;
  const uint64_t expected = std::min(block_bytes, blob.place.bytes - block * block_bytes);
  return read_and_decode(blocks, block_key(blob.place.id, block), what, [&](std::string_view bytes) {
    if (bytes.size() != expected) throw Damage("a block has the wrong length");
  });
}

std::string read_run_block(const BlockStore& blocks, uint64_t run, size_t block,
                           std::span<TermId* const> columns, size_t rows) {
  return read_and_decode(blocks, block_key(run, block),
                         block == kFences ? fmt::format("the fences of run {}", run)
                                          : fmt::format("block {} of run {}", block, run),
                         [&](std::string_view bytes) { decode_block(bytes, columns, rows); });
}

std::string read_term_page(const BlockStore& blocks, uint32_t page, uint32_t terms,
                           std::unique_ptr<TermPage>& out) {
  return read_and_decode(blocks, page_key(page), fmt::format("term page {}", page),
                         [&](std::string_view bytes) { out = decode_page(bytes, terms); });
}

}  // namespace stoa
