#pragma once

#include <span>
#include <string_view>

namespace stoa::cli {

struct PageFile {
  std::string_view name;
  std::string_view content;
};

// Those of cli/page, and the editor's. cli/page/embed.cmake writes the definition.
std::span<const PageFile> page_files();

}  // namespace stoa::cli
