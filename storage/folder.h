#pragma once

#include <filesystem>

namespace stoa {

// A database's folder: what marks it as one, and the lock that admits one writer.
class Folder {
 public:
  enum class Access { read, write, create };

  // With `create`, a missing or empty folder becomes a database. Throws if the path is something else, or
  // if another writer holds it.
  Folder(std::filesystem::path path, Access access);
  // A database that this object created and that was never kept is removed again.
  ~Folder();
  Folder(const Folder&) = delete;
  Folder& operator=(const Folder&) = delete;

  void keep();

  const std::filesystem::path& path() const { return path_; }
  std::filesystem::path blocks() const { return path_ / "blocks"; }
  std::filesystem::path staging() const { return path_ / "staging"; }
  bool writable() const { return lock_ >= 0; }
  uint64_t bytes_on_disk() const;

 private:
  void lock();

  std::filesystem::path path_;
  int lock_ = -1;
  bool made_folder_ = false;
  bool made_database_ = false;
};

}  // namespace stoa
