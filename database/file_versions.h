#pragma once

#include "database/state.h"
#include "loaders/text/input_file.h"

namespace stoa {

// Nothing for a stream.
std::optional<FileVersion> version_of(InputFile& file);

// Whether the file still has these bytes. It is read only if its stamp has changed, and then `version` gets
// the new one.
bool is_current(FileVersion& version);

// Whether they are of the same bytes, wherever those lie.
bool have_same_bytes(const std::vector<FileVersion>& a, const std::vector<FileVersion>& b);

}  // namespace stoa
