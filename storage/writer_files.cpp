#include "storage/writer_files.h"

#include <rocksdb/env.h>
#include <rocksdb/file_system.h>

namespace stoa {
namespace {

class UnsyncedFile : public rocksdb::FSWritableFileOwnerWrapper {
 public:
  using FSWritableFileOwnerWrapper::FSWritableFileOwnerWrapper;

  rocksdb::IOStatus Sync(const rocksdb::IOOptions& /*options*/,
                         rocksdb::IODebugContext* /*context*/) override {
    return rocksdb::IOStatus::OK();
  }
};

class UnsyncedFileSystem : public rocksdb::FileSystemWrapper {
 public:
  UnsyncedFileSystem() : FileSystemWrapper(rocksdb::FileSystem::Default()) {}

  const char* Name() const override { return "UnsyncedFileSystem"; }

  rocksdb::IOStatus NewWritableFile(const std::string& path, const rocksdb::FileOptions& options,
                                    std::unique_ptr<rocksdb::FSWritableFile>* file,
                                    rocksdb::IODebugContext* context) override {
    rocksdb::IOStatus status = target()->NewWritableFile(path, options, file, context);
    if (status.ok()) *file = std::make_unique<UnsyncedFile>(std::move(*file));
    return status;
  }
};

thread_local bool keeps_tables = false;

class KeepingFileSystem : public rocksdb::FileSystemWrapper {
 public:
  KeepingFileSystem() : FileSystemWrapper(rocksdb::FileSystem::Default()) {}

  const char* Name() const override { return "KeepingFileSystem"; }

  rocksdb::IOStatus DeleteFile(const std::string& path, const rocksdb::IOOptions& options,
                               rocksdb::IODebugContext* context) override {
    return keeps_tables && path.ends_with(".sst") ? rocksdb::IOStatus::OK()
                                                  : target()->DeleteFile(path, options, context);
  }
};

// Never deleted: a database may outlive statics.
template <class FileSystem>
rocksdb::Env* environment_with() {
  static rocksdb::Env* const kEnvironment =
      rocksdb::NewCompositeEnv(std::make_shared<FileSystem>()).release();
  return kEnvironment;
}

}  // namespace

rocksdb::Env* staging_files() { return environment_with<UnsyncedFileSystem>(); }
rocksdb::Env* database_files() { return environment_with<KeepingFileSystem>(); }

KeptTables::KeptTables() { keeps_tables = true; }
KeptTables::~KeptTables() { keeps_tables = false; }

}  // namespace stoa
