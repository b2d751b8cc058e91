#pragma once

namespace rocksdb {
class Env;
}

namespace stoa {

// Its files start to go to the disk when they are synced, but do not wait for that. It is for SST files that
// are to be ingested: RocksDB syncs each again then, and meanwhile the thread can encode the next.
rocksdb::Env* unsynced_files();

}  // namespace stoa
