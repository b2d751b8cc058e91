#include "database/file_versions.h"

#include <algorithm>
#include <filesystem>

#include "database/source_list.h"

namespace stoa {
namespace {

// Most new versions differ within these. Stored databases depend on it.
constexpr uint64_t kStartBytes = 1U << 20;

std::optional<uint64_t> size_of_file(const std::string& path) {
  std::error_code error;
  const uint64_t size = std::filesystem::file_size(path, error);
  return error ? std::nullopt : std::optional(size);
}

}  // namespace

std::optional<FileVersion> version_of(InputFile& file) {
  if (file.name() == kStandardInputName) return std::nullopt;
  FileVersion version{.path = source_name_of(file.name())};
  if (!file.size()) return size_of_file(version.path) == 0 ? std::optional(version) : std::nullopt;
  version.size = *file.size();
  version.stamp = file.stamp();
  version.start_fingerprint = file.fingerprint(kStartBytes);
  version.fingerprint = file.fingerprint();
  return version;
}

bool is_current(FileVersion& version) {
  if (version.stamp != 0 && version.stamp == stamp_of_file(version.path)) return true;
  if (size_of_file(version.path) != version.size) return false;
  InputFile file(version.path, nullptr);
  // The files under /proc have no size, whatever they hold.
  if (char first = 0; !file.size()) return file.read(&first, 1) == 0;
  if (file.fingerprint(kStartBytes) != version.start_fingerprint || file.fingerprint() != version.fingerprint)
    return false;
  version.stamp = file.stamp();
  return true;
}

bool have_same_bytes(const std::vector<FileVersion>& a, const std::vector<FileVersion>& b) {
  return !a.empty() && std::ranges::equal(a, b, [](const FileVersion& x, const FileVersion& y) {
    return x.size == y.size && x.fingerprint == y.fingerprint;
  });
}

}  // namespace stoa
