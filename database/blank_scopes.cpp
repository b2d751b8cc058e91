#include "database/blank_scopes.h"

#include <filesystem>

namespace stoa {

void BlankScopes::add(BlankScope scope) {
  if (scope.graph == graph_) {
    by_digest_and_path_[{scope.digest, scope.path}] = scope.scope;
    first_by_digest_.try_emplace(scope.digest, scope.scope);
  }
  all_.push_back(std::move(scope));
}

void BlankScopes::read_stored() {
  for (BlankScope& scope : read_blank_scopes(notes_)) add(std::move(scope));
  stored_count_ = all_.size();
}

std::optional<uint64_t> BlankScopes::find(uint64_t digest, const std::string& path) const {
  const auto same = by_digest_and_path_.find({digest, path});
  if (same != by_digest_and_path_.end()) return same->second;
  const auto moved = first_by_digest_.find(digest);
  if (direction_ == Direction::remove && moved != first_by_digest_.end()) return moved->second;
  return std::nullopt;
}

uint64_t BlankScopes::of(const TextInput& input, Position position, const std::string& name) {
  const std::optional<uint64_t> digest = input.digest();
  std::error_code no_path;
  const std::string path =
      name.empty() ? std::filesystem::weakly_canonical(input.name(), no_path).string() : name;
  const std::lock_guard lock(mutex_);
  if (digest) {
    if (!stored_count_) read_stored();
    if (const std::optional<uint64_t> known = find(*digest, path)) return *known;
  }
  constexpr uint64_t kMember = uint64_t{1} << 32;
  constexpr uint64_t kImport = uint64_t{1} << 48;
  uint64_t scope = first_scope_ + position.file + position.member * kMember + position.import * kImport;
  while (!new_scopes_.insert(scope).second) scope += kMember;
  catalog_.next_scope = std::max(catalog_.next_scope, first_scope_ + position.file + 1);
  if (direction_ == Direction::remove) {
    monitor_.warn(
        input.name() +
        ": its triples with blank nodes stay, since only the very file that was loaded can remove those");
  } else if (digest) {
    add({scope, *digest, graph_, path});
  }
  return scope;
}

void BlankScopes::remember(Store& store) const {
  if (stored_count_ && all_.size() != *stored_count_) write_blank_scopes(all_, store);
}

void forget_blank_scopes(const std::set<uint64_t>& scopes, Store& store) {
  if (scopes.empty()) return;
  std::vector<BlankScope> all = read_blank_scopes(store.notes);
  std::erase_if(all, [&](const BlankScope& known) { return scopes.contains(known.scope); });
  write_blank_scopes(all, store);
}

}  // namespace stoa
