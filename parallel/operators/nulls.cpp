#include "parallel/operators/nulls.h"

#include "core/hash.h"
#include "storage/encoding/bytes.h"

namespace stoa {
namespace {

constexpr size_t kNullHeadBytes = kNullMark.size() + kNullDigestBytes;

// All of the key that is the same in any store.
std::string_view without_ids(std::string_view key) {
  return key.starts_with(kNullMark) ? key.substr(0, kNullHeadBytes) : key;
}

}  // namespace

uint64_t digest_of(const Rule& rule, const Dictionary& dictionary) {
  std::string keys;
  const auto take_out = [&](TermId& term) { put_string(keys, dictionary.key(std::exchange(term, kNoTerm))); };
  Rule shape = rule;
  for (std::vector<Atom>* atoms : {&shape.head, &shape.body, &shape.negated}) {
    for (Atom& atom : *atoms) take_out(atom.predicate.name);
  }
  for_each_term(shape, [&](Term& term) {
    if (!term.is_variable) take_out(term.value);
  });
  return hash_bytes(identity_of(std::move(shape)) + keys);
}

void NullKeys::append(std::string& out, size_t variable, std::span<const TermId> frontier) {
  pins_.trim();
  digested_.clear();
  for (const TermId value : frontier) put_string(digested_, without_ids(dictionary_.key(value, pins_)));
  XXH128_canonical_t digest;
  XXH128_canonicalFromHash(
      &digest, XXH3_128bits_withSeed(digested_.data(), digested_.size(), origin_.rule_digest + variable));
  out.append(kNullMark).append(reinterpret_cast<const char*>(digest.digest), kNullDigestBytes);
  put_number(out, origin_.rule_hash);
  put_number(out, variable);
  for (const TermId value : frontier) put_number(out, value);
}

TermId NullKeys::find(size_t variable, std::span<const TermId> frontier) {
  std::string key;
  append(key, variable, frontier);
  const TermId null = dictionary_.find(key);
  return null != kNoTerm ? null : dictionary_.find(key.erase(1, kNullHeadBytes - 1));
}

std::optional<std::vector<TermId>> frontier_of_null(std::string_view key, uint64_t rule_hash) {
  if (!is_null(key)) return std::nullopt;
  ByteReader in(key.substr(key.starts_with(kNullMark) ? kNullHeadBytes : 1));
  if (in.number() != rule_hash) return std::nullopt;
  in.number();
  std::vector<TermId> frontier;
  while (!in.rest().empty()) frontier.push_back(static_cast<TermId>(in.number()));
  return frontier;
}

}  // namespace stoa
