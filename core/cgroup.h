#pragma once

#include <cstdint>
#include <optional>
#include <string>

// The limits that control groups put on this process: the tightest of its own group and those above it, in
// version 2 or version 1. Empty if there is none, or none can be read. Each call reads the files anew.
// `root` goes before every path, so that tests can stand in for /proc and /sys.
namespace stoa {

// In bytes.
std::optional<uint64_t> cgroup_memory_limit(const std::string& root = {});

// In cores: 1.5 for 150 ms of CPU time in every 100 ms.
std::optional<double> cgroup_cpu_quota(const std::string& root = {});

}  // namespace stoa
