#pragma once

// Noticing that files have changed, without reading them.

#include <cstdint>
#include <filesystem>
#include <span>
#include <string_view>

namespace hindsight::workspace::live {

struct Stamp {
  /// Of every file's name and `version_of`.
  std::uint64_t hash = 0;
  /// When a file was last written, or a folder last gained or lost one.
  std::filesystem::file_time_type newest = std::filesystem::file_time_type::min();

  friend bool operator==(const Stamp& left, const Stamp& right) { return left.hash == right.hash; }
};

/// Covers each path and, in a folder, every file below it that has one of the extensions. Paths may be missing.
Stamp stamp_of(std::span<const std::filesystem::path> paths, std::span<const std::string_view> extensions);

}  // namespace hindsight::workspace::live
